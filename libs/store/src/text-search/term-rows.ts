import { opaque } from '../sql/planning.js';
import { firstRowsSql } from './text-query.js';

// The planner cannot tell a rare word from a fairly common one, nor a rare prefix from one that every row has. So a
// term's rows are counted first. `match` is the term's condition on a row `t` of the index `texts`.

/** A term with more rows than this is common, and they are not counted to the end. */
export const mostOfRare = 10_000;

/** Stands for the count of a term that is in a tenth of the rows. For a short prefix, GIN alone would take seconds. */
const everywhere = 1_000_000;

const sampleBytes = 256 * 1024;

/** It is 0 only if there are none. */
export function rowCountSql(texts: string, match: string): string {
  const bytes = `pg_table_size('${texts}')`;
  const isEverywhere = `SELECT count(*) FILTER (WHERE ${match}) >= greatest(20, count(*) / 10)
    FROM ${texts} t TABLESAMPLE SYSTEM (least(100, 100.0 * ${sampleBytes} / greatest(${bytes}, 1))) REPEATABLE (0)`;
  const first = firstRowsSql(`SELECT FROM ${texts} t WHERE ${match}`, mostOfRare + 1);
  return `CASE WHEN ${bytes} > ${4 * sampleBytes} AND (${isEverywhere}) THEN ${everywhere}
    ELSE (SELECT count(*)::int FROM (${first}) first) END`;
}

/**
 * The ids of a term's rows in some indexes, of which one at least has any. Where the term is everywhere, the planner
 * gets the bare table, which it can read from the highest id and leave early. Elsewhere OFFSET keeps it to GIN.
 */
export function rowIdsSql(
  indexes: readonly { readonly texts: string; readonly rows: number }[],
  match: string,
): string {
  const sources = indexes
    .filter(({ rows }) => rows > 0)
    .map(({ texts, rows }) => {
      const all = `SELECT entry_id, words FROM ${texts} t`;
      return rows === everywhere ? all : `(${all} WHERE ${match} OFFSET 0)`;
    });
  return `SELECT entry_id FROM (${sources.join(' UNION ALL ')}) t WHERE ${opaque(match)}`;
}
