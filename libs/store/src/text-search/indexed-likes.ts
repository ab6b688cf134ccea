import { termKey, type ComparisonTest, type Environment, type TermRules } from '@redress/language';
import { refusal, type CallContext, type Field } from '@redress/model';
import { LRUCache } from 'lru-cache';
import { prepared, type Statement } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import type { Parameters } from '../sql/parameters.js';
import { opaque } from '../sql/planning.js';
import { isDiary } from '../tables/schema-tables.js';
import { expandPatterns, ifCompleteSql, LexiconLookUp, tablesAt, type Home } from './lexicon.js';
import { firstRowsSql, TextQuery } from './text-query.js';
import { accruedWeightSql } from './weights.js';
import { likedField, likeKey, patternIn, type WordLike } from './word-likes.js';

const mostLikes = 100;
const mostWords = 1000;

/** The most ids that one LIKE hands to the search, and that all of them do together. */
const mostIds = { each: 10_000, inAll: 40_000 };

/** Each EXISTS that the planner sees becomes a join. */
const mostJoins = 4;

/** PostgreSQL ranks a row with 64 kB for each word of the query, so a wider pattern is weighed by the row's own words. */
const mostWeighedWords = 8;

/** What the SQL needs of the search that it goes into, whose entry is `e`. */
export interface Searching {
  readonly parameters: Parameters;
  readonly environment: Environment;
  /** The id of the entry's part in one of its leaves. */
  key(leaf: number): string;
  /** Whether the field may be read and, unless it is a diary, has a value. It is never null. */
  filled(field: Field): string;
}

interface IndexedLike extends WordLike {
  readonly query: TextQuery;
  readonly eachTerm: readonly { readonly key: string; readonly query: TextQuery }[];
  /** The entries that the index names, if they are few. */
  readonly ids?: readonly string[];
}

/** The LIKEs of one search that full-text indexes answer. */
export class IndexedLikes {
  readonly #likes: ReadonlyMap<string, IndexedLike>;
  readonly #fields: ReadonlySet<Field>;
  readonly #joins = new WeakMap<Searching, number>();

  constructor(likes: readonly IndexedLike[]) {
    this.#likes = new Map(likes.map((like) => [likeKey(like), like]));
    this.#fields = new Set(likes.map(({ field }) => field));
  }

  answers(test: ComparisonTest, environment: Environment): boolean {
    return this.#find(test, environment) !== undefined;
  }

  /**
   * Undefined if the test is none of these. LIKE on null is neither true nor false, so it must fail both as it stands and
   * under a NOT. The SQL is written for the one in which it stands, since the planner can then see through it.
   */
  conditionSql(test: ComparisonTest, isNegated: boolean, search: Searching): string | undefined {
    const like = this.#find(test, search.environment);
    if (!like) return undefined;
    const [filled, found] = [search.filled(like.field), this.#foundSql(like, search)];
    return isNegated && !isDiary(like.field) ? `(NOT ${filled} OR ${found})` : `(${filled} AND ${found})`;
  }

  /** From 0 to 100. */
  weightSql(search: Searching): string {
    const wanted = [...this.#likes.values()].filter(({ isWanted, terms }) => isWanted && terms.length > 0);
    const keys = new Set(wanted.flatMap(({ eachTerm }) => eachTerm.map(({ key }) => key)));
    const numbers = new Map([...keys].map((key, number) => [key, number]));
    if (numbers.size === 0) return '0';
    const fields = wanted.map(({ field, home, eachTerm }) => ({
      texts: tablesAt(home).texts,
      key: search.key(home.leaf),
      readable: search.filled(field),
      terms: eachTerm.map(({ key, query }) => ({ number: numbers.get(key) ?? 0, query })),
    }));
    return accruedWeightSql(fields, numbers.size, search.parameters);
  }

  #find(test: ComparisonTest, environment: Environment): IndexedLike | undefined {
    const field = likedField(test);
    if (!field || !this.#fields.has(field)) return undefined;
    return this.#likes.get(likeKey({ field, pattern: patternIn(test, environment) ?? '' }));
  }

  #foundSql({ home, query, ids }: IndexedLike, search: Searching): string {
    const { parameters } = search;
    const key = search.key(home.leaf);
    if (ids) return ids.length > 0 ? `${key} = ANY (${parameters.add(ids, 'text[]')})` : 'false';
    const exists = `EXISTS (SELECT FROM ${tablesAt(home).texts} t WHERE t.entry_id = ${key} AND ${query.matchSql(parameters)})`;
    const joins = (this.#joins.get(search) ?? 0) + 1;
    this.#joins.set(search, joins);
    return joins > mostJoins ? opaque(exists) : exists;
  }
}

function withinLimits(all: Iterable<WordLike>): { likes: WordLike[]; count: number } {
  const likes = new Map<string, WordLike>();
  let [count, words] = [0, 0];
  for (const like of all) {
    if (++count > mostLikes || (words += like.terms.flat(2).length) > mostWords) {
      const text = `A search can have at most ${mostLikes} LIKEs on full-text fields, with ${mostWords} words in all.`;
      throw refusal('pastLimit', text);
    }
    if (!likes.get(likeKey(like))?.isWanted) likes.set(likeKey(like), like);
  }
  return { likes: [...likes.values()], count };
}

/**
 * The entries that a condition on an index names, or null if they are more than `most`. PostgreSQL takes every rare word
 * for one in some hundred entries, and so would read a whole table in order, expecting to fill a page soon. Given the
 * ids it knows better, and can also combine them with other indexes under an OR.
 */
function fewIdsSql(home: Home, match: string, most: number): string {
  const rows = firstRowsSql(`SELECT entry_id FROM ${tablesAt(home).texts} t WHERE ${match}`, most + 1);
  const ids = `SELECT coalesce(json_agg(entry_id), '[]') FROM (${rows}) first HAVING count(*) <= ${most}`;
  return ifCompleteSql(home, `(${ids})`);
}

/** Planning the look-up takes longer than running it. That of a lone LIKE differs only by its field. */
const loneLookUps = new LRUCache<string, Statement>({ max: 1000, memoMethod: (text) => prepared(text) });

/**
 * Looks a search's words up, in one statement unless they have leading or inner wildcards. The LIKEs whose index is not
 * complete are left to plain LIKE.
 */
export async function lookUpLikes(
  work: Work,
  context: CallContext,
  all: Iterable<WordLike>,
  { fullTextCaseSensitive: caseSensitive }: TermRules,
): Promise<{ indexed?: IndexedLikes; incomplete: WordLike[] }> {
  const { likes, count } = withinLimits(all);
  if (likes.length === 0) return { incomplete: [] };
  const expansions = await expandPatterns(work, context, likes, caseSensitive);

  const homes = likes.map(({ home }) => home);
  const allTerms = likes.flatMap(({ terms }) => terms);
  const lookUp = new LexiconLookUp(homes, allTerms, caseSensitive);
  const most = Math.min(mostIds.each, Math.floor(mostIds.inAll / count));
  const drafts = likes.map(({ home, terms }) => ({ home, query: new TextQuery(terms, lookUp.blanks, expansions) }));
  const columns = drafts.map(({ home, query }) =>
    query.isIndexed ? fewIdsSql(home, query.matchSql(lookUp.parameters, lookUp.querySql), most) : 'NULL',
  );
  const isLone = count === 1 && drafts.every(({ query }) => query.isListed);
  const statementOf = (text: string) => (isLone ? loneLookUps.memo(text) : { text });
  const { lexicon, cells } = await lookUp.read(work, context, columns, statementOf);

  const narrow = new Map([...expansions].filter(([, words]) => words.length <= mostWeighedWords));
  const complete = likes
    .map((like, at): IndexedLike => ({
      ...like,
      ids: cells[at] ?? undefined,
      query: new TextQuery(like.terms, lexicon, expansions),
      eachTerm: like.terms.map((term) => ({ key: termKey(term), query: new TextQuery([term], lexicon, narrow) })),
    }))
    .filter(({ home }) => lexicon.isComplete(home));
  return {
    indexed: complete.length > 0 ? new IndexedLikes(complete) : undefined,
    incomplete: likes.filter(({ home }) => !lexicon.isComplete(home)),
  };
}
