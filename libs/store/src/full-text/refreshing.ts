import type { Work } from '../connections/work.js';
import { columnName, tablesOf } from '../tables/schema-tables.js';
import { addRows } from './index-rows.js';
import type { IndexState } from './index-state.js';
import { fullTextTablesOf } from './index-tables.js';

// `OFFSET 0` keeps a subquery to one probe of an index for each entry, whatever the statistics of a growing table say.

export interface Refreshed {
  /** How many of the entries, from the first on, are now up to date. It can be 0 for one with a very long diary. */
  readonly entries: number;
  readonly texts: number;
  readonly bytes: number;
}

/** One transaction takes no further text once it has so many bytes, so that it keeps nobody waiting for long. */
const bytesAtOnce = 500_000;

type Difference = [
  place: number,
  item: number,
  held: boolean,
  digest: string | null,
  text: string | null,
  bytes: number,
  more: boolean,
];

function differencesSql({ schemaId, fieldId, isDiary }: IndexState): string {
  const { entries, diary } = tablesOf(schemaId);
  const column = columnName(fieldId);
  const current = isDiary
    ? `SELECT position AS item, text FROM ${diary} WHERE entry_id = id AND field_id = ${fieldId}`
    : `SELECT 0::bigint AS item, ${column} AS text FROM ${entries} WHERE c1 = id AND ${column} IS NOT NULL`;
  // Diary items never change.
  const digest = isDiary ? 'NULL::uuid' : `left(encode(sha256(convert_to(text, 'UTF8')), 'hex'), 32)::uuid`;
  return `
    SELECT place::int, item::float8, held, ${digest}, text, bytes, more FROM (
      SELECT place, item, held, text, bytes, sum(bytes) OVER earlier - bytes AS before,
        lead(true, 1, false) OVER earlier AS more
      FROM unnest($1::text[]) WITH ORDINALITY AS given (id, place), LATERAL (
        SELECT item, t.item IS NOT NULL AS held, text, coalesce(octet_length(text), 0) AS bytes
        FROM (${current}) c FULL JOIN (
          SELECT item, generation, digest FROM ${fullTextTablesOf(schemaId, fieldId).texts}
          WHERE entry_id = id AND part = 0) t USING (item)
        WHERE CASE WHEN text IS NULL OR generation IS DISTINCT FROM $2 THEN true ELSE digest <> ${digest} END
        OFFSET 0) differences
      WINDOW earlier AS (ORDER BY place, item ROWS UNBOUNDED PRECEDING)) sized
    WHERE before < ${bytesAtOnce} ORDER BY place, item`;
}

/** Makes the index agree with what entries hold now, or with their having gone. Texts that it has already cost little. */
export async function refreshEntries(work: Work, index: IndexState, ids: readonly string[]): Promise<Refreshed> {
  const rows = await work.query<Difference>({ text: differencesSql(index) }, [ids, index.generation]);
  const differences = rows.map(([place, item, held, digest, text]) => {
    return { entryId: ids[place - 1] ?? '', item, held, digest, text };
  });

  const outdated = differences.filter(({ held }) => held);
  if (outdated.length > 0) {
    const { texts } = fullTextTablesOf(index.schemaId, index.fieldId);
    const text = `DELETE FROM ${texts} WHERE ctid = ANY (ARRAY(
      SELECT t.ctid FROM unnest($1::text[], $2::bigint[]) AS given (id, number),
        LATERAL (SELECT ctid FROM ${texts} WHERE entry_id = id AND item = number OFFSET 0) t))`;
    await work.query({ text }, [outdated.map(({ entryId }) => entryId), outdated.map(({ item }) => item)]);
  }
  const added = differences.flatMap(({ text, ...rest }) => (text === null ? [] : { ...rest, text }));
  await addRows(work, index, added);

  const [lastPlace = 0, , , , , , more] = rows.at(-1) ?? [];
  const bytes = rows.reduce((sum, row) => sum + row[5], 0);
  return { entries: more ? lastPlace - 1 : ids.length, texts: added.length, bytes };
}

export const mostEntriesAtOnce = 2000;

/** How many entries to look at next, so that long texts are not compared over and over before their turn comes. */
export const entriesAfter = ({ entries }: Refreshed): number => Math.min(2 * entries + 2, mostEntriesAtOnce);
