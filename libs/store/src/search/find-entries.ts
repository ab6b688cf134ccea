import { badPageToken, type CallContext, type Field, type SortKey, type StoredEntry } from '@redress/model';
import { databaseError, sqlStates } from '../connections/database-errors.js';
import type { Work } from '../connections/work.js';
import { Selection, type EntryRow } from '../entries/selection.js';
import { Ordering, type Position } from './ordering.js';
import { SearchSql, type Matches } from './search-sql.js';

export interface EntryQuery extends Matches {
  readonly fields: readonly Field[];
  readonly sort: readonly SortKey<Field>[];
}

export interface Window {
  readonly after?: Position;
  readonly offset?: number;
  readonly limit: number;
}

function partsOf(query: EntryQuery) {
  const search = new SearchSql(query);
  return {
    search,
    ordering: new Ordering(search, query.sort),
    selection: new Selection(query.scope.schema, query.fields),
  };
}

/** One page of entries. If more follow, `next` is the position of its last one. */
export async function findPage(
  work: Work,
  context: CallContext,
  query: EntryQuery,
  { after, offset = 0, limit }: Window,
): Promise<{ entries: StoredEntry[]; next?: Position }> {
  const { search, ordering, selection } = partsOf(query);
  if (after && after.length !== ordering.length) throw badPageToken();
  const text = `SELECT ${selection.sql}, ${ordering.position()} ${search.source()} AND ${after ? ordering.after(after) : 'true'}
    ${ordering.orderBy()} LIMIT ${limit + 1} OFFSET ${offset}`;

  const rows = await work.search<EntryRow>(context, text, search.parameters.values).catch((thrown: unknown) => {
    const state = databaseError(thrown)?.code;
    throw after && state?.startsWith('22') && state !== sqlStates.numberOverflow ? badPageToken() : thrown;
  });
  const entries = rows.slice(0, limit).map((row) => selection.entryFrom(row));
  const last: unknown = rows.length > limit ? rows[limit - 1]?.at(-1) : undefined;
  return Array.isArray(last) ? { entries, next: last.map((it) => (typeof it === 'string' ? it : null)) } : { entries };
}

/**
 * Matches in order of id, optionally locked until the commit. Locking searches that find nothing wait for each other if
 * they are the same search, or have the same `turn`.
 */
export async function findEntries(
  work: Work,
  context: CallContext,
  query: EntryQuery,
  { limit, lock, turn }: { limit?: number; lock?: boolean; turn?: string },
): Promise<StoredEntry[]> {
  const { search, ordering, selection } = partsOf(query);
  const source = search.source();
  const text = `SELECT ${selection.sql} ${source} ${ordering.orderBy()} LIMIT ${limit ?? 'ALL'}`;
  const run = async (sql: string) =>
    (await work.search<EntryRow>(context, sql, search.parameters.values)).map((row) => selection.entryFrom(row));
  // A join's entries are locked member by member, when they are changed.
  if (!lock || query.scope.schema.members) return run(text);

  work.begin();
  const found = await run(`${text} FOR UPDATE`);
  if (found.length > 0) return found;
  // No row can be locked, so the search itself is: of two calls that would both create the entry, one finds the other's.
  const identity = turn ?? JSON.stringify([source, search.parameters.values]);
  await work.query({ text: 'SELECT pg_advisory_xact_lock(hashtextextended($1, 0))' }, [identity]);
  return run(`${text} FOR UPDATE`);
}

export async function countEntries(work: Work, context: CallContext, matches: Matches): Promise<number> {
  const search = new SearchSql(matches);
  const [row] = await work.search<[number]>(
    context,
    `SELECT count(*)::float8 ${search.source()}`,
    search.parameters.values,
  );
  return row?.[0] ?? 0;
}

/**
 * Runs a search and leaves its result with the work's connection. Once committed, the result holds no lock and no
 * snapshot, however slowly it is read.
 */
export async function openCursor(work: Work, context: CallContext, query: EntryQuery) {
  const { search, ordering, selection } = partsOf(query);
  work.discardConnection();
  const text = `DECLARE matches NO SCROLL CURSOR WITH HOLD FOR SELECT ${selection.sql} ${search.source()} ${ordering.orderBy()}`;
  await work.search(context, text, search.parameters.values);

  return async (count: number): Promise<StoredEntry[]> =>
    (await work.query<EntryRow>({ text: `FETCH ${count} FROM matches` })).map((row) => selection.entryFrom(row));
}
