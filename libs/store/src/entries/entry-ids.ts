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

/** Makes the ids that the schema hands out from now on follow one that was brought in. */
export async function moveIdsPast(work: Work, schema: Schema, entryId: string): Promise<void> {
  const { prefix } = entryIdFormat(schema);
  const digits = /\d+$/.exec(entryId.startsWith(prefix) ? entryId.slice(prefix.length) : entryId)?.[0];
  if (digits === undefined) return;
  const { ids } = tablesOf(schema.id);
  const text = `SELECT setval('${ids}', $1::bigint) FROM ${ids} WHERE $1::bigint >= last_value`;
  await work.query({ text }, [digits]);
}
