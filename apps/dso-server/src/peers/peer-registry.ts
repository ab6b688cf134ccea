import { Injectable } from '@nestjs/common';
import { error, quote, serverKey, type Catalog, type Peer, type PeerCredentials } from '@redress/model';
import { Store } from '@redress/store';
import { PeerFailure, peerFailure } from './peer-failure.js';

interface Found extends PeerCredentials {
  readonly peer: Peer | undefined;
  readonly catalog: Catalog;
}

interface Callable extends PeerCredentials {
  readonly peer: Peer;
  readonly secret: string;
  /** The name under which the peer has registered this install. */
  readonly ownName: string;
}

/** Peers and their credentials, as the database has them now. */
@Injectable()
export class PeerRegistry {
  /** A change of credentials makes a new object of the definition. */
  readonly #credentials = new WeakMap<Peer, PeerCredentials>();

  constructor(private readonly store: Store) {}

  async find(name: string): Promise<Found> {
    const catalog = await this.store.catalogs.latest();
    const peer = catalog.named('peer').find(name);
    if (!peer) return { peer, catalog };
    const credentials = this.#credentials.get(peer) ?? (await this.store.secrets.ofPeer(catalog, name));
    this.#credentials.set(peer, credentials);
    return { ...credentials, peer, catalog };
  }

  /** Rejects with a `PeerFailure` unless this install has all that it takes to call the peer. */
  async callable(name: string): Promise<Callable> {
    const { peer, catalog, secret, clientKey } = await this.find(name);
    const { serverName } = catalog.settings;
    if (!peer) {
      const own = serverKey(name) === serverKey(serverName) ? " It is this install's own name." : '';
      const text = `The server ${quote(name)} is not a registered peer.${own}`;
      throw new PeerFailure('unsent', 'notRegistered', [error('peerNotUsable', text)]);
    }
    if (!peer.enabled) throw peerFailure(peer.name, 'unsent', 'disabled', 'is disabled');
    if (peer.address === '') throw peerFailure(peer.name, 'unsent', 'noAddress', 'has no address');
    if (secret === undefined) throw peerFailure(peer.name, 'unsent', 'noSecret', 'has no secret in this install');
    return { peer, secret, clientKey, ownName: peer.knownAs || serverName };
  }
}
