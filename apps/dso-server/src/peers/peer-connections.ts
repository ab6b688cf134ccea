import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Method, MethodsOf, Service } from '@redress/api';
import type { OutgoingContext } from '@redress/client';
import { limits, quote, refusal, Refusal, serverKey, type CallContext, type Peer } from '@redress/model';
import { PeerTokens } from '@redress/service-kit';
import { PeerChannel } from './peer-channel.js';
import { failureOfCall, PeerFailure, peerFailure, refusedWith } from './peer-failure.js';
import { PeerRegistry } from './peer-registry.js';

export type PeerCallOptions = Partial<Pick<CallContext, 'deadline' | 'signal'>>;

export type PeerClient<Calls> = {
  readonly [Name in keyof Calls]: Calls[Name] extends (context: CallContext, request: infer Request) => infer Response
    ? (request: Request, options?: PeerCallOptions) => Response
    : never;
};

const usualPatience = 30_000;

interface Link {
  readonly peer: Peer;
  readonly channel: PeerChannel;
  readonly context: OutgoingContext;
}

/** What the caller's own stream of requests threw, on its way through the connection. */
class OwnFailure extends Error {}

/**
 * Makes the calls to other installs: `connections.to('Paris', services.PeerService).someCall(request, { deadline })`.
 * Each call goes by the peer's definition and credentials as they are at that moment, and has 30 s unless it is given a
 * deadline. It rejects with a `PeerFailure`, or with the reason of its signal, or with what its stream of requests threw.
 */
@Injectable()
export class PeerConnections implements OnApplicationShutdown {
  readonly #tokens = new PeerTokens();
  readonly #channels = new Map<string, { readonly settings: string; readonly channel: PeerChannel }>();

  constructor(private readonly registry: PeerRegistry) {}

  to<Calls>(name: string, service: Service<MethodsOf<Calls>>): PeerClient<Calls> {
    const calls = Object.values<Method>(service.methods).map((method) => [
      method.name,
      (request: unknown, options: PeerCallOptions = {}) =>
        method.kind === 'serverStream'
          ? this.#stream(name, method, request, options)
          : this.#call(name, method, request, options),
    ]);
    return Object.fromEntries(calls) as PeerClient<Calls>;
  }

  onApplicationShutdown(): void {
    for (const { channel } of this.#channels.values()) channel.close();
  }

  async #call(name: string, method: Method, request: unknown, options: PeerCallOptions): Promise<unknown> {
    const link = await this.#link(name, options);
    const sent = method.kind === 'clientStream' ? ownFailuresMarked(request as AsyncIterable<unknown>) : request;
    try {
      return await link.channel.connection.call(blaming(link.peer, method), link.context, sent);
    } catch (thrown) {
      throw this.#explained(link, thrown);
    }
  }

  async *#stream(name: string, method: Method, request: unknown, options: PeerCallOptions): AsyncGenerator {
    const link = await this.#link(name, options);
    try {
      yield* link.channel.connection.call(blaming(link.peer, method), link.context, request) as AsyncIterable<unknown>;
    } catch (thrown) {
      throw this.#explained(link, thrown);
    }
  }

  async #link(name: string, { signal, deadline = Date.now() + usualPatience }: PeerCallOptions): Promise<Link> {
    const { peer, ownName, secret, clientKey } = await this.registry.callable(name).catch((thrown: unknown) => {
      if (thrown instanceof PeerFailure) this.#forget(name);
      throw thrown;
    });
    const channel = this.#channelTo(peer, clientKey);
    await untilOpen(peer, channel, deadline, signal);
    return { peer, channel, context: { token: this.#tokens.issue(ownName, secret), locale: {}, deadline, signal } };
  }

  #channelTo(peer: Peer, clientKey: string | undefined): PeerChannel {
    const settings = JSON.stringify([peer.address, peer.tls, clientKey]);
    const known = this.#channels.get(serverKey(peer.name));
    if (known?.settings === settings && known.channel.isUsable) return known.channel;
    this.#forget(peer.name);
    const channel = new PeerChannel(peer, clientKey);
    this.#channels.set(serverKey(peer.name), { settings, channel });
    return channel;
  }

  #forget(name: string): void {
    this.#channels.get(serverKey(name))?.channel.retire();
    this.#channels.delete(serverKey(name));
  }

  #explained({ peer, channel, context }: Link, thrown: unknown): unknown {
    if (thrown instanceof OwnFailure) return thrown.cause;
    if (!(thrown instanceof Refusal) || thrown instanceof PeerFailure || context.signal?.aborted) return thrown;
    // A link that was cut without a word still looks connected, so the next call starts afresh.
    if (thrown.cause && this.#channels.get(serverKey(peer.name))?.channel === channel) this.#forget(peer.name);
    return failureOfCall(peer.name, thrown);
  }
}

/** The attempt to connect is shared, and goes on when one caller gives up. */
async function untilOpen({ name }: Peer, channel: PeerChannel, deadline: number, signal?: AbortSignal): Promise<void> {
  const over = new AbortController();
  const wait = Math.max(0, Math.min(deadline - Date.now(), usualPatience));
  const late = sleep(wait, undefined, { signal: over.signal }).then(() => {
    throw peerFailure(name, 'unsent', 'unreachable', 'cannot be reached: no connection in time');
  });
  const abort = () => over.abort();
  signal?.addEventListener('abort', abort);
  try {
    await Promise.race([channel.opened, late]);
  } catch (thrown) {
    signal?.throwIfAborted();
    throw thrown;
  } finally {
    signal?.removeEventListener('abort', abort);
    abort();
  }
}

async function* ownFailuresMarked(requests: AsyncIterable<unknown>): AsyncGenerator {
  try {
    yield* requests;
  } catch (cause) {
    throw new OwnFailure('The requests could not be read.', { cause });
  }
}

/** A message that cannot be written or read must not pass for the peer's refusal. */
function blaming({ name }: Peer, method: Method): Method {
  const { request, response } = method;
  const encode = (model: unknown) => {
    try {
      const bytes = request.encode(model);
      if (bytes.length <= limits.requestBytes) return bytes;
      throw refusal('pastLimit', `A request can hold ${limits.requestBytes} bytes, and this one has ${bytes.length}.`);
    } catch (thrown) {
      throw thrown instanceof Refusal ? refusedWith(`The call cannot go to the peer ${quote(name)}.`, thrown) : thrown;
    }
  };
  const decode = (bytes: Uint8Array) => {
    try {
      return response.decode(bytes);
    } catch {
      throw peerFailure(name, 'unknown', 'noAnswer', 'gave an answer that cannot be read');
    }
  };
  return { ...method, request: { ...request, encode }, response: { ...response, decode } };
}
