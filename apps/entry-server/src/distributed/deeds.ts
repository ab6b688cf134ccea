import { createPrivateKey, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';
import type { Custody, Delivery } from '@redress/model';

// Every copy knows its lineage, which is a public key. Only owners have had the private one, so the holder of a mere
// copy cannot pass for the master at a third install.

const secret = { type: 'pkcs8', format: 'der' } as const;
const open = { type: 'spki', format: 'der' } as const;

const deedKey = (deed: string) => createPrivateKey({ key: Buffer.from(deed, 'base64'), ...secret });
const signed = (id: string, install: string) => Buffer.from(`${id} ${install}`);

export function newLineage(): Pick<Custody, 'lineage' | 'deed'> {
  const keys = generateKeyPairSync('ed25519', { publicKeyEncoding: open, privateKeyEncoding: secret });
  return { lineage: keys.publicKey.toString('base64'), deed: keys.privateKey.toString('base64') };
}

export const proofOf = (deed: string, deliveryId: string, toInstall: string): string =>
  sign(null, signed(deliveryId, toInstall), deedKey(deed)).toString('base64');

/** Whether a delivery has the deed of its lineage, or is signed with it. */
export function comesFromOwner({ id, target, lineage = '', deed, proof = '' }: Delivery): boolean {
  try {
    if (deed !== undefined) return createPublicKey(deedKey(deed)).export(open).toString('base64') === lineage;
    const key = createPublicKey({ key: Buffer.from(lineage, 'base64'), ...open });
    return verify(null, signed(id, target.install), key, Buffer.from(proof, 'base64'));
  } catch {
    return false;
  }
}
