import * as protobuf from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { allServices, fileDescriptorSet, type Codec, type Method, type Service } from '@redress/api';
import { excerpt, refusal } from '@redress/model';
import { deepestJson, parseJson } from '../http/json.js';

/** An RPC whose requests are JSON in bytes, and whose responses are JSON in strings. */
export interface JsonMethod {
  readonly service: Service;
  readonly method: Method;
}

/** Proto3 JSON takes any number as a string too, which keeps the digits of a 64-bit one. */
function numberFrom(digits: string): number | string {
  const number = Number(digits);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : digits;
}

function jsonCodec(type: protobuf.DescMessage): Codec<unknown> {
  const options = { recursionLimit: deepestJson };
  return {
    encode(body: Buffer) {
      const json = body.length === 0 ? {} : parseJson(body, numberFrom);
      try {
        return Buffer.from(protobuf.toBinary(type, protobuf.fromJson(type, json, options)));
      } catch (thrown) {
        const reason = excerpt(thrown instanceof Error ? thrown.message : String(thrown));
        throw refusal('badRequest', `The body is not a ${type.name}: ${reason}.`);
      }
    },
    decode: (bytes) => protobuf.toJsonString(type, protobuf.fromBinary(type, bytes, options)),
  };
}

/** Every public RPC, with its descriptor. */
export function describedMethods() {
  const registry = protobuf.createFileRegistry(protobuf.fromBinary(FileDescriptorSetSchema, fileDescriptorSet()));
  return allServices.flatMap((service) =>
    Object.values(service.methods).map((rpc) => {
      const described = registry.getService(service.fullName)?.methods.find(({ name }) => name === rpc.rpcName);
      if (!described) throw new Error(`The descriptors lack ${rpc.path}.`);
      return { service, rpc, described };
    }),
  );
}

/** Every public RPC, under `SERVICE/METHOD` with the short and with the full name of its service. */
export function jsonMethods(): ReadonlyMap<string, JsonMethod> {
  const found = new Map<string, JsonMethod>();
  for (const { service, rpc, described } of describedMethods()) {
    const method = { ...rpc, request: jsonCodec(described.input), response: jsonCodec(described.output) };
    for (const name of [service.name, service.fullName]) found.set(`${name}/${rpc.rpcName}`, { service, method });
  }
  return found;
}
