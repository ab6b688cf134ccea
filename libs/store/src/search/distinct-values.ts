import type { CallContext, Value } from '@redress/model';
import type { Work } from '../connections/work.js';
import { valueOf, type Cell } from '../entries/cells.js';
import { readSql } from '../tables/schema-tables.js';
import type { EntryQuery } from './find-entries.js';
import { Ordering } from './ordering.js';
import { SearchSql } from './search-sql.js';

/** Each combination of the fields' values among the matches, in the order of the first entry that has it. */
export async function findDistinct(
  work: Work,
  context: CallContext,
  query: EntryQuery,
  limit: number,
): Promise<Value[][]> {
  const { fields, sort } = query;
  const search = new SearchSql(query);
  const names = fields.map((_, at) => `v${at}`).join(', ');
  const columns = fields.map((field) => readSql(field, search.column(field))).join(', ');
  const text = `SELECT ${names}
    FROM (SELECT row_number() OVER (${new Ordering(search, sort).orderBy()}), ${columns} ${search.source()})
      AS matches (place, ${names})
    GROUP BY ${names} ORDER BY min(place) LIMIT ${limit}`;

  const rows = await work.search<Cell[]>(context, text, search.parameters.values);
  return rows.map((row) => fields.map((field, at) => valueOf(field, row[at])));
}
