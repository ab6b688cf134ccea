import { Catalog, type DefinitionRecord } from '@redress/model';
import type { Database } from '../connections/database.js';
import { prepared } from '../connections/statement.js';

// In the order of their making, so that every process lists definitions alike.
const changesSince = prepared(`
  SELECT s.version::float8, CASE WHEN d.kind IS NOT NULL THEN
    jsonb_build_object('kind', d.kind, 'id', d.id, 'fieldId', d.field_id, 'body', d.body) END
  FROM redress.catalog_state s LEFT JOIN redress.definitions d ON d.version > $1 ORDER BY d.id, d.field_id`);

/** This process's copy of the definitions. */
export class CatalogCache {
  #catalog = new Catalog();
  #loading: Promise<void> | undefined;

  constructor(private readonly database: Database) {}

  /** Possibly outdated: a call that uses it has the database confirm its version. */
  get current(): Catalog {
    return this.#catalog;
  }

  async atLeast(version: number): Promise<Catalog> {
    while (this.#catalog.version < version) await this.#load();
    return this.#catalog;
  }

  async latest(): Promise<Catalog> {
    // A load that is under way may have started before the newest change.
    await this.#loading;
    await this.#load();
    return this.#catalog;
  }

  #load(): Promise<void> {
    this.#loading ??= this.#loadChanges().finally(() => (this.#loading = undefined));
    return this.#loading;
  }

  async #loadChanges(): Promise<void> {
    const known = this.#catalog;
    const began = performance.now();
    const rows = await this.database.work((work) =>
      work.query<[number, DefinitionRecord | null]>(changesSince, [known.version]),
    );
    const version = rows[0]?.[0] ?? 0;
    if (version <= known.version) return;
    const records = rows.flatMap(([, record]) => record ?? []);
    this.#catalog = known.with(version, records);
    this.database.meter.counts.CACHE_TIME += performance.now() - began;
  }
}
