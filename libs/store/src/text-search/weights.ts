import type { Parameters } from '../sql/parameters.js';
import type { TextQuery } from './text-query.js';

// A weight depends on the entry's own readable text, and on no other entry. So it tells nothing of what the caller may
// not read, and stays the same from page to page.

/** One field of the entry `e`, and what it is weighed for. */
export interface Weighed {
  /** The table of its index. */
  readonly texts: string;
  /** SQL for the entry's id there, and for whether the field may be read. */
  readonly key: string;
  readonly readable: string;
  /** The same term has the same number in each field. */
  readonly terms: readonly { readonly number: number; readonly query: TextQuery }[];
  /** What one occurrence counts for. */
  readonly factor?: number;
}

/** With these weights, the rank is the number of occurrences. */
export const occurrencesSql = (query: string): string => `ts_rank_cd('{1,1,1,1}', t.words, ${query})`;

// OFFSET keeps the planner from looking for each entry's rows through the GIN index.
export const rowsOfEntrySql = (texts: string, key: string): string =>
  `(SELECT item, words FROM ${texts} WHERE entry_id = ${key} OFFSET 0) t`;

/** A row for each term that the entry has. Its `strength`, below 1, grows with its occurrences and as the text shortens. */
function strengthsSql(fields: readonly Weighed[], parameters: Parameters): string {
  const found = fields.map(({ texts, key, readable, terms, factor = 1 }) => {
    const queries = terms.map(({ number, query }) => `(${number}, ${query.sql(parameters)})`).join(', ');
    return `SELECT q.term, ${factor} * ${occurrencesSql('q.query')}::float8 AS times, length(t.words) AS size
      FROM ${rowsOfEntrySql(texts, key)}, LATERAL (VALUES ${queries}) q (term, query)
      WHERE ${readable} AND t.words @@ q.query`;
  });
  return `(SELECT sum(times) / (sum(times) + 0.2 + 0.1 * ln(1 + sum(size))) AS strength
    FROM (${found.join(' UNION ALL ')}) found GROUP BY term) strengths`;
}

/** Of `count` terms each is worth an equal share, so an entry with more of them never weighs less. */
export const accruedWeightSql = (fields: readonly Weighed[], count: number, parameters: Parameters): string =>
  `(SELECT coalesce(ceil(100 * (count(*) - 1 + avg(strength)) / ${count}), 0)::int FROM ${strengthsSql(fields, parameters)})`;

/** For entries that have all the terms. */
export const meanWeightSql = (fields: readonly Weighed[], parameters: Parameters): string =>
  `(SELECT coalesce(ceil(100 * avg(strength)), 0)::int FROM ${strengthsSql(fields, parameters)})`;
