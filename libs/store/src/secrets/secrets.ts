import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import type { Catalog, PeerCredentials } from '@redress/model';
import type { Database } from '../connections/database.js';
import { prepared } from '../connections/statement.js';
import type { SealedSecret } from './secret-table.js';

const algorithm = 'aes-256-gcm';
const nonceBytes = 12;
const tagBytes = 16;

const selectSecrets = prepared('SELECT definition_id, name, sealed FROM redress.secrets WHERE definition_id = ANY($1)');

/** Ties a secret to its row, so that it cannot be opened in another. */
const placeOf = (definitionId: number, name: string) => Buffer.from(`${definitionId} ${name}`);

/**
 * What definitions need and must never show, sealed under a key that is derived from the cluster secret. They are
 * written through a `SecretsDraft`, together with their definition: a copy is good for as long as that is the same object.
 */
export class Secrets {
  readonly #key: Uint8Array;

  constructor(
    private readonly database: Database,
    clusterSecret: string,
  ) {
    this.#key = new Uint8Array(hkdfSync('sha256', clusterSecret, '', 'sealed secrets', 32));
  }

  seal(definitionId: number, name: string, text: string): SealedSecret {
    const nonce = randomBytes(nonceBytes);
    const cipher = createCipheriv(algorithm, this.#key, nonce).setAAD(placeOf(definitionId, name));
    const content = Buffer.concat([cipher.update(text), cipher.final()]);
    return { definitionId, name, sealed: Buffer.concat([nonce, cipher.getAuthTag(), content]) };
  }

  /** By definition, then by name. One that was sealed under another cluster secret counts as not set. */
  async read(definitionIds: readonly number[]): Promise<Map<number, Record<string, string>>> {
    const rows = await this.database.work((work) =>
      work.query<[number, string, Buffer]>(selectSecrets, [definitionIds]),
    );
    const found = new Map<number, Record<string, string>>();
    for (const [definitionId, name, sealed] of rows) {
      const text = this.#open({ definitionId, name, sealed });
      if (text !== undefined) found.set(definitionId, { ...found.get(definitionId), [name]: text });
    }
    return found;
  }

  async ofPeer(catalog: Catalog, name: string): Promise<PeerCredentials> {
    const id = catalog.named('peer').idOf(name);
    return id === undefined ? {} : ((await this.read([id])).get(id) ?? {});
  }

  #open({ definitionId, name, sealed }: SealedSecret): string | undefined {
    try {
      const decipher = createDecipheriv(algorithm, this.#key, sealed.subarray(0, nonceBytes), {
        authTagLength: tagBytes,
      });
      decipher.setAAD(placeOf(definitionId, name)).setAuthTag(sealed.subarray(nonceBytes, nonceBytes + tagBytes));
      return Buffer.concat([decipher.update(sealed.subarray(nonceBytes + tagBytes)), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}
