import { Injectable } from '@nestjs/common';
import { assertOpenTo } from '@redress/access';
import { refusal, type CallContext, type Catalog, type Peer, type Schema } from '@redress/model';
import { Logger, readPeerToken } from '@redress/service-kit';
import { Guesses } from './guesses.js';
import { PeerRegistry } from './peer-registry.js';

/** Another install that has proved who it is. */
export class CallingPeer {
  constructor(
    readonly peer: Peer,
    /** The latest definitions, as of its call. */
    readonly catalog: Catalog,
  ) {}

  /** Refuses alike a schema that is not open to it and one that does not exist. Write access includes reading. */
  readable(schema: string): Schema {
    return assertOpenTo(this.peer, this.catalog, schema, 'read');
  }

  writable(schema: string): Schema {
    return assertOpenTo(this.peer, this.catalog, schema, 'write');
  }
}

/** Checks the credentials that other installs give in place of a user's token. */
@Injectable()
export class CallingPeers {
  readonly #guesses = new Guesses();

  constructor(
    private readonly registry: PeerRegistry,
    private readonly logger: Logger,
  ) {}

  /** Every failure has the same answer. The log tells them apart. */
  async identify({ token = '' }: Pick<CallContext, 'token'>): Promise<CallingPeer> {
    const claim = readPeerToken(token);
    if (claim) {
      const { peer, catalog, secret } = await this.registry.find(claim.name);
      const isRight = claim.isSignedWith(secret ?? '') && secret !== undefined;
      if (peer && this.#guesses.admits(peer.name, token, isRight) && peer.enabled)
        return new CallingPeer(peer, catalog);
      const reason = !peer ? 'not registered' : !peer.enabled ? 'disabled' : isRight ? 'throttled' : 'wrong secret';
      this.logger.info({ peer: peer?.name, reason }, 'Refused the credentials of a peer');
    }
    throw refusal(
      'authenticationFailed',
      'This call is for registered peers, and the credentials are not those of one.',
    );
  }
}
