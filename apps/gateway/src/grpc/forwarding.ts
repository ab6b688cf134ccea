import type { EventEmitter } from 'node:events';
import type { Writable } from 'node:stream';
import * as grpc from '@grpc/grpc-js';
import { toGrpcError, type Method } from '@redress/api';
import { refusal, Refusal } from '@redress/model';
import { send, shuttingDown, untilCleanEnd, type Shutdown } from '@redress/service-kit';

/** Where one RPC goes. */
export interface Route {
  readonly path: string;
  readonly app: string;
  /** Set for a stream that never ends by itself. */
  readonly endedBy: Shutdown | undefined;
  /** Added to the server's own, whether the call succeeds or not. */
  readonly trailers?: Readonly<Record<string, string>>;
  /** Throws a `Refusal` if there is no server to call. */
  client(): grpc.Client;
  count(status: string, milliseconds: number): void;
}

type Incoming = grpc.ServerUnaryCall<Buffer, Buffer> | grpc.ServerReadableStream<Buffer, Buffer>;

const untouched = (bytes: Buffer) => bytes;
const optionsOf = (call: Incoming): grpc.CallOptions => ({ deadline: call.getDeadline() });

/** Our own server adds these again. */
function withoutHttpHeaders(metadata: grpc.Metadata): grpc.Metadata {
  metadata.remove('content-type');
  metadata.remove('date');
  return metadata;
}

/** A bare "unavailable" would make the caller think that the gateway itself is down. */
function explained(status: grpc.StatusObject, { app }: Route): grpc.StatusObject {
  const bare = status.code === grpc.status.UNAVAILABLE && status.metadata.get('grpc-status-details-bin').length === 0;
  if (bare) return toGrpcError(refusal('cannotConnect', `The gateway cannot reach the ${app}.`));
  return { ...status, metadata: withoutHttpHeaders(status.metadata) };
}

/** Passes headers and cancellation between the two calls, and gives the server's verdict to `finish`. */
function link(route: Route, call: Incoming, onward: grpc.ClientUnaryCall, finish: (end: grpc.StatusObject) => void) {
  const began = performance.now();
  const cancel = () => onward.cancel();
  call.once('cancelled', cancel);
  onward.once('metadata', (headers: grpc.Metadata) => call.sendMetadata(withoutHttpHeaders(headers)));
  onward.once('status', (status: grpc.StatusObject) => {
    call.off('cancelled', cancel);
    route.count(grpc.status[status.code], performance.now() - began);
    const verdict = explained(status, route);
    for (const [name, value] of Object.entries(route.trailers ?? {})) verdict.metadata.set(name, value);
    finish(verdict);
  });
}

/** grpc-js gives a single reply before the status, and only the status has the trailers. */
function singleReply(answer: grpc.sendUnaryData<Buffer>) {
  let result: Parameters<grpc.requestCallback<Buffer>> = [null];
  return {
    keep: (...given: typeof result) => void (result = given),
    finish(status: grpc.StatusObject) {
      const [failure, reply] = result;
      if (status.code === grpc.status.OK) answer(failure, reply, status.metadata);
      else answer(status);
    },
  };
}

const unary =
  (route: Route): grpc.handleUnaryCall<Buffer, Buffer> =>
  (call, answer) => {
    const reply = singleReply(answer);
    const onward = route
      .client()
      .makeUnaryRequest(route.path, untouched, untouched, call.request, call.metadata, optionsOf(call), reply.keep);
    link(route, call, onward, (status) => reply.finish(status));
  };

const clientStream =
  (route: Route): grpc.handleClientStreamingCall<Buffer, Buffer> =>
  (call, answer) => {
    const reply = singleReply(answer);
    const onward = route
      .client()
      .makeClientStreamRequest(route.path, untouched, untouched, call.metadata, optionsOf(call), reply.keep);
    link(route, call, onward, (status) => {
      reply.finish(status);
      onward.destroy();
    });

    const pump = async () => {
      for await (const request of untilCleanEnd(call)) if (!(await send(onward, request))) return;
      onward.end();
    };
    pump().catch(() => onward.cancel());
  };

const serverStream =
  (route: Route): grpc.handleServerStreamingCall<Buffer, Buffer> =>
  (call) => {
    const onward = route
      .client()
      .makeServerStreamRequest(route.path, untouched, untouched, call.request, call.metadata, optionsOf(call));
    // The status says the same as the error, and must wait for the replies that came before it.
    onward.on('error', () => undefined).pipe(call as Writable, { end: false });
    let stopping = false;
    const forget = route.endedBy?.onBegin(() => {
      stopping = true;
      onward.cancel();
    });
    link(route, call, onward, (verdict) => {
      forget?.();
      const status = stopping ? toGrpcError(shuttingDown()) : verdict;
      const end = () => (status.code === grpc.status.OK ? call.end(status.metadata) : call.emit('error', status));
      if (onward.readableEnded) end();
      else onward.once('end', end);
    });
  };

const forwarders = { unary, clientStream, serverStream };

/** A handler that passes bytes on without decoding them. */
export function forward(kind: Method['kind'], route: Route): grpc.UntypedHandleCall {
  const handler = forwarders[kind](route) as (call: EventEmitter, answer?: grpc.sendUnaryData<Buffer>) => void;
  return (call: EventEmitter, answer?: grpc.sendUnaryData<Buffer>) => {
    try {
      handler(call, answer);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      if (answer) answer(toGrpcError(thrown));
      else call.emit('error', toGrpcError(thrown));
    }
  };
}
