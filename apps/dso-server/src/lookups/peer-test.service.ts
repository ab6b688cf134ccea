import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import { limits, quote, type CallContext, type PeerTest, type PeerTestCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { PeerConnections } from '../peers/peer-connections.js';
import { PeerFailure } from '../peers/peer-failure.js';

@Serves(services.PeerTestService)
export class PeerTestService implements PeerTestCalls {
  constructor(
    private readonly store: Store,
    private readonly connections: PeerConnections,
  ) {}

  async testPeer(context: CallContext, { name }: { name: string }) {
    const { principal } = await this.store.callers.identify(context);
    assertAdministrator(principal, 'test a peer');
    const began = performance.now();
    const found = await this.#greet(name, context);
    return { test: { ...found, milliseconds: Math.round(performance.now() - began) }, messages: [] };
  }

  async #greet(name: string, { signal }: CallContext): Promise<Omit<PeerTest, 'milliseconds'>> {
    const options = { signal, deadline: Date.now() + limits.peerQuerySeconds * 1000 };
    try {
      const { greeting } = await this.connections.to(name, services.PeerLookupService).greetPeer({}, options);
      return { greeting, text: `The peer ${quote(name)} answers, and accepts this install's credentials.` };
    } catch (thrown) {
      if (!(thrown instanceof PeerFailure)) throw thrown;
      return { problem: thrown.problem, text: thrown.message };
    }
  }
}
