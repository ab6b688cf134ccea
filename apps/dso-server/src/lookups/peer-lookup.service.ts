import { services } from '@redress/api';
import {
  limits,
  productVersion,
  type CallContext,
  type PeerLookupCalls,
  type PeerQuery,
  type PeerReadCalls,
} from '@redress/model';
import { InternalClient, Serves } from '@redress/service-kit';
import { CallingPeers } from '../peers/calling-peers.js';
import { withoutAddress } from '../peers/inner-failures.js';

export class EntryReaders extends InternalClient<PeerReadCalls> {}

/** Answers what other installs ask. */
@Serves(services.PeerLookupService)
export class PeerLookupService implements PeerLookupCalls {
  constructor(
    private readonly peers: CallingPeers,
    private readonly entryServers: EntryReaders,
  ) {}

  async greetPeer(context: CallContext) {
    const { peer, catalog } = await this.peers.identify(context);
    const openSchemas = peer.openSchemas.filter(({ schema }) => catalog.findSchema(schema));
    return {
      greeting: { serverName: catalog.settings.serverName, version: productVersion, openSchemas },
      messages: [],
    };
  }

  async answerPeerQuery(context: CallContext, { query }: { query: PeerQuery }) {
    const caller = await this.peers.identify(context);
    caller.readable(query.schema);
    const deadline = Math.min(context.deadline ?? Infinity, Date.now() + limits.peerQuerySeconds * 1000);
    const options = { deadline, signal: context.signal };
    return this.entryServers.calls.readForPeer({ peer: caller.peer.name, query }, options).catch(withoutAddress);
  }
}
