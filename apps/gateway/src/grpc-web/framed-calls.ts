import {
  allServices,
  detailsKey,
  framesIn,
  messageFrame,
  toGrpcError,
  trailerFrame,
  type Codec,
  type Method,
  type Service,
} from '@redress/api';
import type { OutgoingContext } from '@redress/client';
import { limits, refusal, Refusal } from '@redress/model';
import { asRefusal, type Logger } from '@redress/service-kit';
import type { Backends } from '../backends/backends.js';

/** An RPC whose requests are bytes, and whose responses are frames. */
export interface FramedMethod {
  readonly service: Service;
  readonly method: Method;
}

const framing: Codec<unknown> = { encode: (bytes: Uint8Array) => bytes, decode: messageFrame };

/** Every public RPC, by its path. */
export const framedMethods: ReadonlyMap<string, FramedMethod> = new Map(
  allServices.flatMap((service) =>
    Object.values(service.methods).map((rpc) => [
      rpc.path,
      { service, method: { ...rpc, request: framing, response: framing } },
    ]),
  ),
);

type Body = Parameters<typeof framesIn>[0];

async function* requestsIn(body: Body): AsyncGenerator<Uint8Array> {
  for await (const frame of framesIn(body, limits.requestBytes)) if (frame.kind === 'message') yield frame.bytes;
}

async function onlyRequestIn(body: Body): Promise<Uint8Array> {
  const requests = requestsIn(body);
  const [first, second] = [await requests.next(), await requests.next()];
  if (first.done || !second.done) throw refusal('badRequest', 'This call takes exactly one request.');
  return first.value;
}

export interface FramedCall extends FramedMethod {
  /** What it throws is answered like any other refusal. */
  context(): OutgoingContext;
  readonly body: Body;
}

/** The frames of an answer. It always ends in trailers, which say whether the call failed. */
export async function* answerTo(call: FramedCall, backends: Backends, logger: Logger): AsyncGenerator<Uint8Array> {
  const { service, method, body } = call;
  let context: OutgoingContext | undefined;
  try {
    context = call.context();
    const input = method.kind === 'clientStream' ? requestsIn(body) : await onlyRequestIn(body);
    const output = backends.for(service).connection.call(method, context, input);
    for await (const frame of Symbol.asyncIterator in output ? output : [await output]) {
      if (frame instanceof Uint8Array) yield frame;
    }
    yield trailerFrame({ 'grpc-status': '0' });
  } catch (thrown) {
    // The caller has hung up, perhaps within the body, which then fails in a way of its own.
    if (context?.signal?.aborted && !(thrown instanceof Refusal)) return;
    const { code, details, metadata } = toGrpcError(asRefusal(thrown, logger, { call: method.path }));
    yield trailerFrame({
      'grpc-status': String(code),
      'grpc-message': encodeURIComponent(details),
      [detailsKey]: metadata.get(detailsKey)[0]?.toString('base64') ?? '',
    });
  }
}
