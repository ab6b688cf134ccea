import { once } from 'node:events';
import {
  Client,
  credentials,
  status as statusCodes,
  type CallOptions,
  type ChannelOptions,
  type StatusObject,
} from '@grpc/grpc-js';
import {
  allServices,
  asBuffer,
  fromGrpcError,
  toMetadata,
  webAddressTrailer,
  type CallHeaders,
  type Calls,
  type Method,
} from '@redress/api';
import { limits, quote, refusal, Refusal, type CallContext } from '@redress/model';

/** Every `CallContext` is one. */
export type OutgoingContext = CallHeaders & Partial<Pick<CallContext, 'deadline' | 'signal'>>;

export type ContextCalls = {
  readonly [Name in keyof Calls]: (
    context: OutgoingContext,
    request: Parameters<Calls[Name]>[1],
  ) => ReturnType<Calls[Name]>;
};

interface Answer {
  readonly failure: StatusObject | null;
  readonly reply: Buffer | undefined;
}

const channelOptions: ChannelOptions = {
  // A page of entries has no limit in bytes.
  'grpc.max_receive_message_length': -1,
  // A server that restarts is found again at once, and one connection's wait never holds up another.
  'grpc.initial_reconnect_backoff_ms': 100,
  'grpc.max_reconnect_backoff_ms': 1000,
  'grpc.use_local_subchannel_pool': 1,
  'grpc.service_config_disable_resolution': 1,
  'grpc.enable_channelz': 0,
};

const untouched = (bytes: Buffer) => bytes;

export const methods: readonly Method[] = allServices.flatMap((service) => Object.values(service.methods));

function checkedAddress(server: string): string {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d{1,5})$/i.exec(server)?.[1]);
  if (port > 0 && port < 65_536) return server;
  throw refusal(
    'badRequest',
    `The server's address must be a host and a port, such as 127.0.0.1:8009, not ${quote(server)}.`,
  );
}

function encode(method: Method, request: unknown): Buffer {
  const bytes = method.request.encode(request);
  if (bytes.length <= limits.requestBytes) return asBuffer(bytes);
  throw refusal('pastLimit', `A request can hold ${limits.requestBytes} bytes, and this one has ${bytes.length}.`);
}

const optionsOf = ({ deadline }: OutgoingContext): CallOptions => (deadline === undefined ? {} : { deadline });

/** Returns what stops listening. */
function cancelOnAbort(call: { cancel(): void }, signal: AbortSignal | undefined): () => void {
  const cancel = () => call.cancel();
  signal?.addEventListener('abort', cancel);
  return () => signal?.removeEventListener('abort', cancel);
}

/**
 * A channel to one server, for any number of callers. Calls reject with a `Refusal`, or with the reason of the
 * context's signal once that is aborted.
 */
export class Connection {
  readonly calls: ContextCalls;
  readonly #grpc: Client;
  readonly #closed = new AbortController();
  /** Aborted by `close`, for work that would otherwise go on for ever. */
  readonly closing = this.#closed.signal;

  constructor(
    readonly server: string,
    options?: ChannelOptions,
  ) {
    // Without the scheme, a host called `unix` would be read as one.
    this.#grpc = new Client(`dns:${checkedAddress(server)}`, credentials.createInsecure(), {
      ...channelOptions,
      // A proxy from the environment cannot reach this machine's loopback, and must not see its passwords.
      'grpc.enable_http_proxy': /^(localhost|127\.[\d.]+|\[::1\]):/i.test(server) ? 0 : 1,
      ...options,
    });
    const bound = methods.map((method) => [
      method.name,
      (context: OutgoingContext, request: unknown) => this.call(method, context, request),
    ]);
    this.calls = Object.fromEntries(bound) as ContextCalls;
  }

  /** The untyped form of `calls`. */
  call(method: Method, context: OutgoingContext, request: unknown): Promise<unknown> | AsyncIterable<unknown> {
    switch (method.kind) {
      case 'unary':
        return this.#unary(method, context, request);
      case 'serverStream':
        return this.#serverStream(method, context, request);
      case 'clientStream':
        return this.#clientStream(method, context, request as AsyncIterable<unknown>);
    }
  }

  /** The origin of the install's web app, which the gateway tells without a login. */
  async webAddress(context: OutgoingContext = { token: undefined, locale: {} }): Promise<string> {
    const { path = '' } = methods.find(({ name }) => name === 'verifyUser') ?? {};
    const metadata = this.#begin(context);
    const status = await new Promise<StatusObject>((resolve) => {
      this.#grpc
        .makeUnaryRequest(path, untouched, untouched, Buffer.alloc(0), metadata, optionsOf(context), () => undefined)
        .on('status', resolve);
    });
    const told = status.metadata.get(webAddressTrailer)[0]?.toString();
    if (told === undefined && [statusCodes.UNAVAILABLE, statusCodes.DEADLINE_EXCEEDED].includes(status.code))
      this.#fail(status, context);
    const url = told?.startsWith(':') ? `http://${this.server.replace(/:\d+$/, '')}${told}` : (told ?? '');
    if (/^https?:/.test(url) && URL.canParse(url)) return new URL(url).origin;
    throw refusal('notAvailable', `${this.server} does not tell where its web app is. Only a gateway does.`);
  }

  /** Calls that have started run to their end. */
  close(): void {
    this.#closed.abort();
    this.#grpc.close();
  }

  #begin(context: OutgoingContext) {
    context.signal?.throwIfAborted();
    if (this.closing.aborted) throw refusal('cannotConnect', `The connection to ${this.server} has been closed.`);
    return toMetadata(context);
  }

  #fail(failure: Partial<StatusObject>, { signal }: OutgoingContext): never {
    signal?.throwIfAborted();
    throw fromGrpcError(failure, this.server);
  }

  async #unary(method: Method, context: OutgoingContext, request: unknown): Promise<unknown> {
    const metadata = this.#begin(context);
    const bytes = encode(method, request);
    const answer = await new Promise<Answer>((resolve) => {
      const call = this.#grpc.makeUnaryRequest(
        method.path,
        untouched,
        untouched,
        bytes,
        metadata,
        optionsOf(context),
        (failure, reply) => {
          release();
          resolve({ failure, reply });
        },
      );
      const release = cancelOnAbort(call, context.signal);
    });
    return this.#read(method, answer, context);
  }

  #read(method: Method, { failure, reply }: Answer, context: OutgoingContext): unknown {
    return reply && !failure ? method.response.decode(reply) : this.#fail(failure ?? {}, context);
  }

  async *#serverStream(method: Method, context: OutgoingContext, request: unknown): AsyncGenerator {
    const metadata = this.#begin(context);
    const bytes = encode(method, request);
    const call = this.#grpc.makeServerStreamRequest(
      method.path,
      untouched,
      untouched,
      bytes,
      metadata,
      optionsOf(context),
    );
    const release = cancelOnAbort(call, context.signal);
    // The iterator reports failures. This takes the one that cancelling causes after it has gone.
    call.on('error', () => undefined);
    try {
      for await (const reply of call as AsyncIterable<Buffer>) yield method.response.decode(reply);
    } catch (thrown) {
      if (thrown instanceof Refusal) throw thrown;
      this.#fail(thrown as StatusObject, context);
    } finally {
      release();
      call.cancel();
    }
  }

  async #clientStream(method: Method, context: OutgoingContext, requests: AsyncIterable<unknown>): Promise<unknown> {
    const metadata = this.#begin(context);
    const answered = new AbortController();
    let settle: (answer: Answer) => void;
    const answer = new Promise<Answer>((resolve) => (settle = resolve));
    const call = this.#grpc.makeClientStreamRequest(
      method.path,
      untouched,
      untouched,
      metadata,
      optionsOf(context),
      (failure, reply) => {
        settle({ failure, reply });
        answered.abort();
      },
    );
    const release = cancelOnAbort(call, context.signal);

    const send = async () => {
      for await (const request of requests) {
        if (answered.signal.aborted) return answer;
        if (!call.write(encode(method, request))) await once(call, 'drain', answered).catch(() => undefined);
      }
      call.end();
      return answer;
    };
    try {
      // A refusal can come before the last request has gone.
      return this.#read(method, await Promise.race([answer, send()]), context);
    } finally {
      release();
      // If the source failed, the server must not take what it has got for the whole.
      call.cancel();
    }
  }
}
