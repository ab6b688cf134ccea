import { internalServices } from '@redress/api';
import {
  limits,
  messageNumbers,
  quote,
  Refusal,
  refusal,
  serverKey,
  type CallContext,
  type PeerAnswer,
  type PeerQuery,
  type PeerRelayCalls,
} from '@redress/model';
import { InternalClient, type ClusterKey } from '@redress/service-kit';

/** The relay gives up this much sooner, so that its account of why arrives. */
const allowance = 1000;
const slowFailure = 2000;

/** Reads from other installs, through the distributed server. */
export class Peers {
  readonly #relay: InternalClient<PeerRelayCalls> | undefined;
  /** The peers whose last query took long to fail, and whether another is on its way to each. */
  readonly #silent = new Map<string, { readonly failure: Refusal; isAsked: boolean }>();

  constructor(addresses: readonly string[] | undefined, key: ClusterKey) {
    this.#relay = addresses && new InternalClient(internalServices.PeerRelayService, addresses, key);
  }

  /** Callers may hold locks and connections. So only one at a time waits for a silent peer, and the rest fail at once. */
  async ask(server: string, query: PeerQuery, context: CallContext): Promise<PeerAnswer> {
    const key = serverKey(server);
    const silence = this.#silent.get(key);
    if (silence?.isAsked) throw silence.failure;
    if (silence) silence.isAsked = true;

    const began = Date.now();
    try {
      const answer = await this.#relayed(server, query, context);
      this.#silent.delete(key);
      return answer;
    } catch (thrown) {
      const isSilent = thrown instanceof Refusal && thrown.number === messageNumbers.peerUnreachable;
      if (isSilent && Date.now() - began > slowFailure) this.#silent.set(key, { failure: thrown, isAsked: false });
      else if (silence && context.signal.aborted) silence.isAsked = false;
      else this.#silent.delete(key);
      throw thrown;
    }
  }

  onApplicationShutdown(): void {
    this.#relay?.onApplicationShutdown();
  }

  async #relayed(peer: string, query: PeerQuery, { signal }: CallContext): Promise<PeerAnswer> {
    const unreachable = (reason: string) =>
      refusal('peerUnreachable', `The peer ${quote(peer)} cannot be reached: ${reason}.`);
    if (!this.#relay) throw unreachable('the entry server has no REDRESS_DSO_SERVERS');
    const deadline = Date.now() + limits.peerQuerySeconds * 1000 + allowance;
    try {
      return (await this.#relay.calls.relayPeerQuery({ peer, query }, { deadline, signal })).answer;
    } catch (thrown) {
      const number = thrown instanceof Refusal ? thrown.number : undefined;
      if (number !== messageNumbers.cannotConnect && number !== messageNumbers.timedOut) throw thrown;
      throw unreachable("this install's dso-server does not answer");
    }
  }
}
