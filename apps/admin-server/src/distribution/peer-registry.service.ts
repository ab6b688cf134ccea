import { Injectable } from '@nestjs/common';
import { services } from '@redress/api';
import {
  refuseOnError,
  type CallContext,
  type Outcome,
  type Peer,
  type PeerCredentials,
  type PeerRegistryCalls,
  type RegisteredPeer,
} from '@redress/model';
import { serving } from '@redress/service-kit';
import { Store } from '@redress/store';
import { definitionCalls } from '../definitions/definition-calls.js';
import { Editor } from '../definitions/editor.js';
import { describedAfter } from '../definitions/lifecycle.js';
import { NamedDefinitions, owned } from '../definitions/named-definitions.js';
import { credentialFaults } from './credentials.js';
import { peerRules } from './peers.js';

const registered = (peer: Peer, { secret, clientKey }: PeerCredentials = {}): RegisteredPeer => ({
  ...peer,
  hasSecret: secret !== undefined,
  hasClientKey: clientKey !== undefined,
});

@Injectable()
export class PeerRegistry {
  constructor(
    private readonly definitions: NamedDefinitions,
    private readonly editor: Editor,
    private readonly store: Store,
  ) {}

  calls(): PeerRegistryCalls {
    const five = definitionCalls(this.definitions, peerRules);
    const completed = async ({ peer, messages }: { peer: Peer } & Outcome) => {
      const credentials = await this.store.secrets.ofPeer(await this.store.catalogs.latest(), peer.name);
      return { peer: registered(peer, credentials), messages };
    };
    return {
      createPeer: (context, request) => five.createPeer(context, request).then(completed),
      getPeer: (context, request) => five.getPeer(context, request).then(completed),
      setPeer: (context, request) => five.setPeer(context, request).then(completed),
      deletePeer: five.deletePeer,
      listPeers: async (context, request) => {
        const page = await five.listPeers(context, request);
        return { ...page, peers: await this.#allRegistered(page.peers) };
      },
      setPeerCredentials: (context, { name, ...credentials }) =>
        this.#setCredentials(context, name, credentials).then(completed),
    };
  }

  async #allRegistered(peers: readonly Peer[]): Promise<RegisteredPeer[]> {
    const shelf = this.store.catalogs.current.named('peer');
    const idOf = ({ name }: Peer) => shelf.idOf(name) ?? -1;
    const held = await this.store.secrets.read(peers.map(idOf));
    return peers.map((peer) => registered(peer, held.get(idOf(peer))));
  }

  /** It counts as a change to the peer: the history says who made it, and every server takes it up at once. */
  #setCredentials(context: CallContext, name: string, credentials: PeerCredentials) {
    return this.editor.edit(context, {}, (edit) => {
      const before = owned(edit, peerRules, name);
      refuseOnError(credentialFaults(before, credentials));
      const peer = { ...before, ...describedAfter(edit, before, {}) };
      const id = edit.draft.put('peer', name, peer);
      for (const part of ['secret', 'clientKey'] as const) {
        const text = credentials[part];
        if (text) edit.secrets.put(this.store.secrets.seal(id, part, text));
        else if (text === '') edit.secrets.remove(id, part);
      }
      return { peer };
    });
  }
}

export const peerRegistryService = serving(services.PeerRegistryService, PeerRegistry, (registry) => registry.calls());
