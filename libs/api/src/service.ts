import type { MethodDefinition } from '@grpc/grpc-js';
import type { CallContext } from '@redress/model';
import { codec, type Codec, type GeneratedType } from './codec.js';
import type { Mapping } from './mapping/index.js';

export type App =
  | 'entry-server'
  | 'admin-server'
  | 'filter-worker'
  | 'ntserverd'
  | 'escalation-daemon'
  | 'fulltext-indexer'
  | 'dso-server'
  | 'mail-daemon'
  | 'event-daemon';

export interface Method<Request = unknown, Response = unknown> {
  /** As in the model: `createEntry`. */
  readonly name: string;
  /** As in the proto: `CreateEntry`. */
  readonly rpcName: string;
  /** `/redress.v1.EntryService/CreateEntry`. */
  readonly path: string;
  readonly kind: 'unary' | 'serverStream' | 'clientStream';
  /** A server stream that never ends by itself. A server that stops ends it at once, with UNAVAILABLE. */
  readonly endless: boolean;
  /** For a stream, the codec is that of one message. */
  readonly request: Codec<Request>;
  readonly response: Codec<Response>;
}

type Item<Streamed> = Streamed extends AsyncIterable<infer Each> ? Each : Streamed;

/** One message of what a call takes, and of what it gives. */
export type RequestOf<Call> = Call extends (context: CallContext, request: infer Request) => unknown
  ? Item<Request>
  : never;
export type ResponseOf<Call> = Call extends (...parameters: never[]) => infer Response
  ? Item<Awaited<Response>>
  : never;

export type MethodsOf<Calls> = {
  readonly [Name in keyof Calls]: Method<RequestOf<Calls[Name]>, ResponseOf<Calls[Name]>>;
};

export interface Service<Methods = Readonly<Record<string, Method>>> {
  /** `EntryService`. */
  readonly name: string;
  /** `redress.v1.EntryService`. */
  readonly fullName: string;
  readonly app: App;
  /** Its proto is in the package `redress.internal.v1`, and its calls need the cluster's secret. */
  readonly internal: boolean;
  /**
   * For grpc-js, by method name. It passes bytes through untouched: a proxy needs no more, and a handler uses the
   * method's codecs, because grpc-js would report a failed decoding as INTERNAL.
   */
  readonly definition: Readonly<Record<string, MethodDefinition<Buffer, Buffer>>>;
  readonly methods: Methods;
}

interface GeneratedMethod {
  readonly name: string;
  readonly requestType: GeneratedType<unknown>;
  readonly requestStream: boolean;
  readonly responseType: GeneratedType<unknown>;
  readonly responseStream: boolean;
}

interface GeneratedService {
  readonly name: string;
  readonly fullName: string;
  readonly methods: Readonly<Record<string, GeneratedMethod>>;
}

type WireOf<Type extends GeneratedType<unknown>> = ReturnType<Type['decode']>;

/** A call with no RPC, or an RPC with no call, does not compile. */
type Mappings<Calls, Methods extends GeneratedService['methods']> = {
  readonly [Name in keyof Calls | keyof Methods]: Name extends keyof Calls & keyof Methods
    ? {
        readonly request: Mapping<RequestOf<Calls[Name]>, WireOf<Methods[Name]['requestType']>>;
        readonly response: Mapping<ResponseOf<Calls[Name]>, WireOf<Methods[Name]['responseType']>>;
        readonly endless?: true;
      }
    : never;
};

const untouched = (bytes: Buffer) => bytes;

export function service<Calls, Generated extends GeneratedService>(
  generated: Generated,
  app: App,
  mappings: Mappings<Calls, Generated['methods']>,
): Service<MethodsOf<Calls>> {
  const { name, fullName } = generated;
  const methods: Record<string, Method> = {};
  const definition: Record<string, MethodDefinition<Buffer, Buffer>> = {};

  for (const [key, rpc] of Object.entries(generated.methods)) {
    const mapping = mappings[key] as Record<'request' | 'response', Mapping<unknown, unknown>> & { endless?: true };
    const { requestStream, responseStream } = rpc;
    const path = `/${fullName}/${rpc.name}`;
    methods[key] = {
      name: key,
      rpcName: rpc.name,
      path,
      kind: requestStream ? 'clientStream' : responseStream ? 'serverStream' : 'unary',
      endless: mapping.endless ?? false,
      request: codec(rpc.requestType, mapping.request, 'request'),
      response: codec(rpc.responseType, mapping.response, 'response'),
    };
    definition[key] = {
      path,
      requestStream,
      responseStream,
      requestSerialize: untouched,
      requestDeserialize: untouched,
      responseSerialize: untouched,
      responseDeserialize: untouched,
    };
  }
  const internal = fullName.startsWith('redress.internal.');
  return { name, fullName, app, internal, definition, methods: methods as MethodsOf<Calls> };
}
