import { internalServices, services } from '@redress/api';
import { limits, messageNumbers, refusal, type CallContext, type PeerQuery, type PeerRelayCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { PeerConnections } from '../peers/peer-connections.js';
import { PeerFailure } from '../peers/peer-failure.js';

/** Takes this install's look-ups and menus to the peers that they name. */
@Serves(internalServices.PeerRelayService)
export class PeerRelayService implements PeerRelayCalls {
  constructor(private readonly connections: PeerConnections) {}

  async relayPeerQuery({ signal }: CallContext, { peer, query }: { peer: string; query: PeerQuery }) {
    const options = { signal, deadline: Date.now() + limits.peerQuerySeconds * 1000 };
    try {
      const { answer } = await this.connections
        .to(peer, services.PeerLookupService)
        .answerPeerQuery({ query }, options);
      return { answer, messages: [] };
    } catch (thrown) {
      // Under the peer's own number, a client would take the refusal to be about its call to this install.
      const isForeign = thrown instanceof PeerFailure && thrown.problem === 'refused';
      if (!isForeign || thrown.number === messageNumbers.notOpenToPeer) throw thrown;
      throw refusal('peerRefusedQuery', thrown.message);
    }
  }
}
