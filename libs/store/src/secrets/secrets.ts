import type { Catalog, PeerCredentials } from '@redress/model';
import type { Database } from '../connections/database.js';
import { prepared } from '../connections/statement.js';
import { Seal } from './seal.js';
import type { SealedSecret } from './secret-table.js';

const selectSecrets = prepared('SELECT definition_id, name, sealed FROM redress.secrets WHERE definition_id = ANY($1)');

/** Ties a secret to its row, so that it cannot be opened in another. */
const placeOf = (definitionId: number, name: string) => `${definitionId} ${name}`;

/**
 * What definitions need and must never show, sealed under a key that is derived from the cluster secret. They are
 * written through a `SecretsDraft`, together with their definition: a copy is good for as long as that is the same object.
 */
export class Secrets {
  readonly #seal: Seal;

  constructor(
    private readonly database: Database,
    clusterSecret: string,
  ) {
    this.#seal = new Seal(clusterSecret, 'sealed secrets');
  }

  seal(definitionId: number, name: string, text: string): SealedSecret {
    return { definitionId, name, sealed: this.#seal.close(placeOf(definitionId, name), Buffer.from(text)) };
  }

  /** By definition, then by name. One that was sealed under another cluster secret counts as not set. */
  async read(definitionIds: readonly number[]): Promise<Map<number, Record<string, string>>> {
    const rows = await this.database.work((work) =>
      work.query<[number, string, Buffer]>(selectSecrets, [definitionIds]),
    );
    const found = new Map<number, Record<string, string>>();
    for (const [definitionId, name, sealed] of rows) {
      const text = this.#seal.open(placeOf(definitionId, name), sealed)?.toString();
      if (text !== undefined) found.set(definitionId, { ...found.get(definitionId), [name]: text });
    }
    return found;
  }

  async ofPeer(catalog: Catalog, name: string): Promise<PeerCredentials> {
    const id = catalog.named('peer').idOf(name);
    return id === undefined ? {} : ((await this.read([id])).get(id) ?? {});
  }
}
