import { coreFields, type Schema } from '@redress/model';
import { isAttachment, recordUses } from '../attachments/uses.js';
import type { Work } from '../connections/work.js';
import { feedJson } from '../feed/feed-rows.js';
import { columnFields, columnName, tablesOf, writeSql } from '../tables/schema-tables.js';
import { cellOf } from './cells.js';
import { nextEntryIdSql } from './entry-ids.js';
import type { EntryWrite } from './entry-table.js';
import { historyJson } from './history.js';

/** Those of the ids that an entry has. */
export async function takenEntryIds(work: Work, schema: Schema, ids: readonly string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  // A lateral subquery with a limit is one probe of the index for each id, whatever the statistics say during an import.
  const text = `SELECT id FROM json_array_elements_text($1::json) id,
    LATERAL (SELECT FROM ${tablesOf(schema.id).entries} WHERE c1 = id LIMIT 1) e`;
  return (await work.query<[string]>({ text }, [JSON.stringify(ids)])).flat();
}

function notesOf({ diaryItems }: EntryWrite): object[] | null {
  const items = [...diaryItems].flatMap(([field, added]) => added.map((item) => ({ field, ...item })));
  return items.length > 0 ? items : null;
}

/**
 * Adds new entries with their diaries, history and feed in one statement, and returns their ids in order. If the
 * database refuses one, it refuses all, and does not say which.
 */
export async function insertEntries(work: Work, schema: Schema, writes: readonly EntryWrite[]): Promise<string[]> {
  if (writes.length === 0) return [];
  const tables = tablesOf(schema.id);
  const fields = columnFields(schema).filter(
    ({ id }) => id !== coreFields.entryId && writes.some(({ values }) => values.has(id)),
  );
  const each = (cell: (write: EntryWrite) => unknown) => JSON.stringify(writes.map(cell));
  const eachJson = (cell: (write: EntryWrite) => string) => `[${writes.map(cell).join()}]`;

  // One JSON array for each column.
  const arrays = new Map([
    ['given_id', each(({ entryId }) => entryId)],
    ['login', each(({ user }) => user)],
    ['seconds', each(({ time }) => time)],
    ['operation', each(({ operation }) => operation)],
    ['notes', each(notesOf)],
    ['changes', eachJson(({ history }) => (history.length > 0 ? historyJson(history) : 'null'))],
    ['cells', eachJson(({ values, diaryItems }) => feedJson(schema, undefined, values, diaryItems))],
    ...fields.map(({ id }) => [columnName(id), each(({ values }) => cellOf(values.get(id) ?? null))] as const),
  ]);
  const names = [...arrays.keys()];

  const text = `WITH r AS MATERIALIZED (
      SELECT coalesce(given_id, ${nextEntryIdSql(schema)}) AS id, to_timestamp(seconds::float8) AS time, *
      FROM ROWS FROM (${names.map((_, at) => `json_array_elements_text($${at + 1}::json)`).join()})
      WITH ORDINALITY AS given (${names.join()}, place)),
    e AS (INSERT INTO ${tables.entries} (${['c1', 'version', ...fields.map(({ id }) => columnName(id))].join()})
      SELECT ${['id', '1', ...fields.map((field) => writeSql(field, columnName(field.id)))].join()} FROM r),
    h AS (INSERT INTO ${tables.history} (entry_id, version, login, time, operation, changes)
      SELECT id, 1, login, time, operation, changes::jsonb FROM r WHERE changes IS NOT NULL),
    f AS (INSERT INTO ${tables.feed} (entry_id, version, login, time, operation, cells)
      SELECT id, 1, login, time, 'create', cells::json FROM r),
    d AS (INSERT INTO ${tables.diary} (entry_id, field_id, login, time, text)
      SELECT id, n.field, n.user, to_timestamp(n.time), n.text
      FROM r, ROWS FROM (json_to_recordset(notes::json) AS (field int, "user" text, time float8, text text))
      WITH ORDINALITY n WHERE notes IS NOT NULL ORDER BY place, n.ordinality)
    SELECT json_agg(id ORDER BY place) FROM r`;
  const attachments = fields.filter(isAttachment);
  if (attachments.length > 0) work.begin();
  const [row] = await work.query<[string[]]>({ text }, [...arrays.values()]);
  const ids = row?.[0] ?? [];

  for (const [at, id] of attachments.length > 0 ? ids.entries() : []) {
    const values = writes[at]?.values;
    const attached = attachments.filter((field) => values?.get(field.id));
    if (attached.length > 0) await recordUses(work, schema.id, id, attached, values);
  }
  return ids;
}
