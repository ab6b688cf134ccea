import { roleFields } from '@redress/access';
import {
  badPageToken,
  limits,
  weightField,
  type CallContext,
  type Field,
  type SortKey,
  type StoredEntry,
} from '@redress/model';
import { databaseError, sqlStates } from '../connections/database-errors.js';
import type { Work } from '../connections/work.js';
import { Selection, storedCells, type Cells, type EntryRow } from '../entries/selection.js';
import { bytesOf, bytesSql, mostBytes } from './entry-sizes.js';
import { Ordering, type Position } from './ordering.js';
import { SearchSql, type Matches } from './search-sql.js';

export interface EntryQuery extends Matches {
  readonly fields: readonly Field[];
  readonly sort: readonly SortKey<Field>[];
  /** Text that the viewer may not read is left in the database, so that its size cannot show in where a page ends. */
  readonly readableOnly?: boolean;
}

export interface Window {
  readonly after?: Position;
  readonly offset?: number;
  readonly limit: number;
}

function cellsOf(search: SearchSql, { scope, readableOnly }: EntryQuery): Cells {
  const stored = storedCells(scope.schema);
  if (!readableOnly) return stored;
  return {
    column: (field) =>
      (field.type.kind === 'character' && !roleFields.includes(field.id) ? search : stored).column(field),
    diaryRows: (field) => search.diaryRows(field),
  };
}

function sourceOf(search: SearchSql, { fields, sort }: EntryQuery): string {
  const forSorting = sort.some(({ field }) => field === weightField);
  return forSorting || fields.includes(weightField) ? search.weighedSource({ forSorting }) : search.source();
}

function partsOf(query: EntryQuery) {
  const search = new SearchSql(query);
  const cells = cellsOf(search, query);
  return {
    search,
    cells,
    ordering: new Ordering(search, query.sort),
    selection: new Selection(query.scope.schema, query.fields, cells),
  };
}

/** One page of entries, which ends early once it has `limits.pageBytes`. If more follow, `next` is the position of its last one. */
export async function findPage(
  work: Work,
  context: CallContext,
  query: EntryQuery,
  { after, offset = 0, limit }: Window,
): Promise<{ entries: StoredEntry[]; next?: Position }> {
  const { search, cells, ordering, selection } = partsOf(query);
  if (after && after.length !== ordering.length) throw badPageToken();
  const order = ordering.orderBy();
  const matches = `${sourceOf(search, query)} AND ${after ? ordering.after(after) : 'true'} ${order} LIMIT ${limit + 1} OFFSET ${offset}`;

  // Each row brings its position, so the values that it is sorted by count too.
  const sorted = query.sort.map(({ field }) => field);
  const surelyFits = mostBytes([...selection.fields, ...sorted]) * limit <= limits.pageBytes;
  const weighed = () => `FROM (
    SELECT e.*, lead(true) OVER earlier AS followed,
      sum(${bytesSql(selection.fields, cells)} + ${bytesSql(sorted, search)}) OVER earlier AS bytes
    FROM (SELECT e.* ${matches}) e WINDOW earlier AS (${order} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)) e
    WHERE coalesce(e.bytes, 0) < ${limits.pageBytes} ${order}`;
  const text = `SELECT ${selection.sql}, ${ordering.position()}, ${surelyFits ? `false ${matches}` : `e.followed ${weighed()}`}`;

  const rows = await work.search<EntryRow>(context, text, search.parameters.values).catch((thrown: unknown) => {
    const state = databaseError(thrown)?.code;
    throw after && state?.startsWith('22') && state !== sqlStates.numberOverflow ? badPageToken() : thrown;
  });
  const entries = rows.slice(0, limit).map((row) => selection.entryFrom(row));
  const [position, followed]: unknown[] = rows[entries.length - 1]?.slice(-2) ?? [];
  if (!Array.isArray(position) || (rows.length <= limit && followed !== true)) return { entries };
  return { entries, next: position.map((it) => (typeof it === 'string' ? it : null)) };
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
  if (!lock || !query.scope.schema.isRegular) return run(text);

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

const firstBatch = 16;
const largestBatch = 500;

/**
 * Runs a search and leaves its result with the work's connection. Once committed, the result holds no lock and no
 * snapshot, however slowly it is read. The size of each batch goes by the largest entry of the one before.
 */
export async function openCursor(work: Work, context: CallContext, query: EntryQuery) {
  const { search, ordering, selection } = partsOf(query);
  work.discardConnection();
  const text = `DECLARE matches NO SCROLL CURSOR WITH HOLD FOR SELECT ${selection.sql} ${sourceOf(search, query)} ${ordering.orderBy()}`;
  await work.search(context, text, search.parameters.values);

  const fitting = (bytes: number) => Math.min(largestBatch, Math.ceil(limits.pageBytes / bytes));
  let count = Math.max(firstBatch, fitting(mostBytes(selection.fields)));
  return async (): Promise<{ entries: StoredEntry[]; isLast: boolean }> => {
    const rows = await work.query<EntryRow>({ text: `FETCH ${count} FROM matches` });
    const entries = rows.map((row) => selection.entryFrom(row));
    const isLast = entries.length < count;
    count = fitting(Math.max(1, ...entries.map(bytesOf)));
    return { entries, isLast };
  };
}
