import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';

// A peer's token is `peer.NAME.NONCE.PROOF`, all in base64url. The proof is the HMAC-SHA256, under the shared secret, of
// what stands before it. So the secret itself never travels, and what one side is shown is no use under another name.

const proofOf = (claim: string, secret: string) => createHmac('sha256', secret).update(claim).digest('base64url');

/** Makes what this process gives to other installs in place of a user's token. */
export class PeerTokens {
  readonly #nonce = randomBytes(12).toString('base64url');

  /** `ownName` is that under which the other install has registered this one. */
  issue(ownName: string, secret: string): string {
    const claim = `peer.${Buffer.from(ownName).toString('base64url')}.${this.#nonce}`;
    return `${claim}.${proofOf(claim, secret)}`;
  }
}

export interface PeerClaim {
  readonly name: string;
  /** Takes the same time whatever the answer. */
  isSignedWith(secret: string): boolean;
}

export function readPeerToken(token: string): PeerClaim | undefined {
  const [, claim, name, proof] = /^(peer\.([\w-]{1,1400})\.[\w-]{1,64})\.([\w-]{43})$/.exec(token) ?? [];
  if (!claim || !name || !proof) return undefined;
  return {
    name: Buffer.from(name, 'base64url').toString(),
    isSignedWith: (secret) => timingSafeEqual(Buffer.from(proof), Buffer.from(proofOf(claim, secret))),
  };
}
