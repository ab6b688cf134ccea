import type { CallContext, FindMatches, PageOfMatches } from '@redress/model';
import type { Work } from '../connections/work.js';
import { SearchSql, type Matches } from '../search/search-sql.js';

/** The ids of one page of an escalation's matches, in order. */
export async function findMatchingIds(
  work: Work,
  context: CallContext,
  matches: Matches,
  { after = '', last, limit }: Pick<FindMatches, 'after' | 'last' | 'limit'>,
): Promise<PageOfMatches> {
  const search = new SearchSql(matches);
  const { parameters } = search;
  const all = () => new SearchSql({ ...matches, qualification: undefined }, parameters).source();
  const end = last === undefined ? `(SELECT max(e.c1) ${all()})` : parameters.add(last, 'text');
  const text = `SELECT e.c1, ${end} ${search.source()} AND e.c1 > ${parameters.add(after, 'text')} AND e.c1 <= ${end}
    ORDER BY e.c1 LIMIT ${limit}`;
  const rows = await work.search<[string, string]>(context, text, parameters.values);
  return { entryIds: rows.map(([id]) => id), last: rows[0]?.[1] };
}
