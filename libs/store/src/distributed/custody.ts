import type { Custody, Schema } from '@redress/model';
import type { Database } from '../connections/database.js';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';

/** The entry must be locked. Its version stays. */
export async function writeCustody(work: Work, schema: Schema, entryId: string, custody: Custody | undefined) {
  const text = `UPDATE ${tablesOf(schema.id).entries} SET custody = $2 WHERE c1 = $1`;
  await work.query({ text }, [entryId, custody ? JSON.stringify(custody) : null]);
}

/** The id of the schema's entry of a lineage. Nobody else can ask until the commit, so it gets no second one. */
export async function findLineage(work: Work, schema: Schema, lineage: string): Promise<string | undefined> {
  work.begin();
  await work.query({ text: `SELECT pg_advisory_xact_lock(hashtext('redress lineage'), hashtext($1))` }, [lineage]);
  const text = `SELECT c1 FROM ${tablesOf(schema.id).entries} WHERE custody IS NOT NULL AND custody ->> 'lineage' = $1`;
  return (await work.query<[string]>({ text }, [lineage]))[0]?.[0];
}

/** The next distributed entries of a schema, by id. */
export function pageOfCustodies(work: Work, schema: Schema, after: string, size: number) {
  const text = `SELECT c1, custody FROM ${tablesOf(schema.id).entries}
    WHERE custody IS NOT NULL AND c1 > $1 ORDER BY c1 LIMIT $2`;
  return work.query<[entryId: string, custody: Custody]>({ text }, [after, size]);
}

const installIds = new WeakMap<Database, string>();

/** The random id by which other installs know this one. */
export async function installIdOf(database: Database): Promise<string> {
  const id = installIds.get(database) ?? (await database.unmetered<[string]>('SELECT id FROM redress.install'))[0]?.[0];
  if (id === undefined) throw new Error('The table redress.install is empty');
  installIds.set(database, id);
  return id;
}
