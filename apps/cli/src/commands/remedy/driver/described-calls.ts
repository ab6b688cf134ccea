import * as protobuf from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { allServices, fileDescriptorSet, type Method } from '@redress/api';
import type { Client } from '@redress/client';
import { excerpt, refusal } from '@redress/model';

/** An RPC, with what the protos say about it. */
export interface DescribedCall {
  readonly method: Method;
  readonly rpc: protobuf.DescMethod;
}

export const registry = protobuf.createFileRegistry(protobuf.fromBinary(FileDescriptorSetSchema, fileDescriptorSet()));

export const calls: readonly DescribedCall[] = allServices.flatMap(({ fullName, methods }) =>
  Object.values(methods).map((method) => {
    const rpc = registry.getService(fullName)?.methods.find(({ name }) => name === method.rpcName);
    if (!rpc) throw new Error(`The descriptors lack ${method.path}.`);
    return { method, rpc };
  }),
);

/** In any letter case, and with or without its service. */
export function callNamed(word: string): DescribedCall | undefined {
  const wanted = word.toLowerCase().replace('/', '.');
  return calls.find(({ rpc }) =>
    [rpc.name, `${rpc.parent.name}.${rpc.name}`].some((it) => it.toLowerCase() === wanted),
  );
}

// A trace or a qualification can be deeper than the usual limit of 100.
const depth = { recursionLimit: 500 };

function requestOf({ method, rpc }: DescribedCall, json: protobuf.JsonValue): unknown {
  let bytes: Uint8Array;
  try {
    bytes = protobuf.toBinary(rpc.input, protobuf.fromJson(rpc.input, json, depth));
  } catch (thrown) {
    const reason = excerpt(thrown instanceof Error ? thrown.message : String(thrown), 200);
    throw refusal('badRequest', `That is not a ${rpc.input.name}: ${reason}. See "help ${rpc.name}".`);
  }
  return method.request.decode(bytes);
}

type AnyCall = (request: unknown, options: { signal: AbortSignal }) => Promise<unknown> | AsyncIterable<unknown>;

/** Makes a call in proto3 JSON. One that takes a stream takes an array. */
export async function* answersTo(
  client: Client,
  call: DescribedCall,
  json: protobuf.JsonValue,
  signal: AbortSignal,
): AsyncGenerator<protobuf.JsonValue> {
  const { method, rpc } = call;
  const request =
    method.kind === 'clientStream'
      ? (Array.isArray(json) ? json : [json]).map((item) => requestOf(call, item))
      : requestOf(call, json);
  const answer = (client.calls[method.name as keyof Client['calls']] as AnyCall)(request, { signal });

  for await (const response of Symbol.asyncIterator in answer ? answer : [await answer]) {
    yield protobuf.toJson(rpc.output, protobuf.fromBinary(rpc.output, method.response.encode(response), depth));
  }
}
