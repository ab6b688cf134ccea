import { coreFields, limits, textIn, type Schema } from '@redress/model';
import pg from 'pg';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';

export function entryIdFormat(schema: Schema): { prefix: string; length: number } {
  const { type, default: preset } = schema.field(coreFields.entryId);
  return {
    prefix: (preset?.kind === 'value' ? textIn(preset.value) : undefined) ?? '',
    length: (type.kind === 'character' ? type.maxLength : undefined) ?? limits.entryIdLength,
  };
}

export function nextEntryIdSql(schema: Schema): string {
  const { prefix, length } = entryIdFormat(schema);
  return `redress.entry_id(${pg.escapeLiteral(prefix)}, ${length}, nextval('${tablesOf(schema.id).ids}'))`;
}

/** Makes the ids that the schema hands out from now on follow those that were brought in. */
export async function moveIdsPast(work: Work, schema: Schema, ...entryIds: readonly string[]): Promise<void> {
  const { prefix, length } = entryIdFormat(schema);
  const numbers = entryIds
    .map((id) => Number(/\d+$/.exec(id.startsWith(prefix) ? id.slice(prefix.length) : id)?.[0]))
    // A number that no later id could follow is left alone, or the schema would take no new entry.
    .filter((number) => number < 10 ** length - 1);
  if (numbers.length === 0) return;
  const { ids } = tablesOf(schema.id);
  const text = `SELECT setval('${ids}', $1::bigint) FROM ${ids} WHERE $1::bigint >= last_value`;
  await work.query({ text }, [Math.max(...numbers)]);
}

/** The id that an entry would get after `ahead` others, without using it up. */
export async function peekEntryId(work: Work, schema: Schema, ahead: number): Promise<string | undefined> {
  const { prefix, length } = entryIdFormat(schema);
  const text = `SELECT redress.entry_id($1, $2, last_value + is_called::int + $3::int) FROM ${tablesOf(schema.id).ids}`;
  return (await work.query<[string]>({ text }, [prefix, length, ahead]))[0]?.[0];
}
