import type { Schema } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';
import type { FeedCells } from './feed-rows.js';

// Rows get their positions in the order of writing, not of committing, so a position alone cannot say how far a reader
// has come. A snapshot can: the next rows are those that a later snapshot sees and that one did not. Within such a
// window, the order of positions is right for each entry, since a write holds its entry's lock.

export const feedRetentionSeconds = 24 * 3600;

export interface Snapshot {
  /** As `pg_snapshot` writes it. */
  readonly text: string;
  /** By the database's clock. */
  readonly time: number;
}

export interface FeedRow {
  readonly position: number;
  readonly entryId: string;
  readonly version: number;
  readonly operation: 'create' | 'set' | 'delete';
  readonly user: string;
  readonly time: number;
  readonly cells: FeedCells;
}

/** The rows that `to` sees and `from` does not. */
export interface FeedWindow {
  readonly from: string;
  readonly to: string;
}

const snapshotNow = prepared(`SELECT pg_current_snapshot()::text, floor(date_part('epoch', now()))`);

export async function takeSnapshot(work: Work): Promise<Snapshot> {
  const [[text, time] = ['', 0]] = await work.query<[string, number]>(snapshotNow);
  return { text, time };
}

const inWindow = 'NOT pg_visible_in_snapshot(xid, $1::pg_snapshot) AND pg_visible_in_snapshot(xid, $2::pg_snapshot)';

/** The first and last position in a window, if it has rows. */
export async function windowBounds(work: Work, schema: Schema, { from, to }: FeedWindow) {
  const [, xmax, running] = from.split(':');
  // OFFSET keeps the planner from walking the index of positions from the start of the feed.
  const text = `SELECT min(position)::float8, max(position)::float8 FROM (
    SELECT position FROM ${tablesOf(schema.id).feed} WHERE (xid >= $3::xid8 OR xid = ANY ($4::xid8[])) AND ${inWindow} OFFSET 0) w`;
  const [[first, last] = []] = await work.query<[number | null, number | null]>({ text }, [
    from,
    to,
    xmax,
    `{${running ?? ''}}`,
  ]);
  return typeof first === 'number' && typeof last === 'number' ? { first, last } : undefined;
}

/** The rows of a window from one position to another, both included. */
export async function readFeed(work: Work, schema: Schema, { from, to }: FeedWindow, first: number, last: number) {
  const text = `SELECT position::float8, entry_id, version, operation, login, date_part('epoch', time), cells
    FROM ${tablesOf(schema.id).feed} WHERE position BETWEEN $3 AND $4 AND ${inWindow} ORDER BY position`;
  type Row = [number, string, number, FeedRow['operation'], string, number, FeedCells];
  const rows = await work.query<Row>({ text }, [from, to, first, last]);
  return rows.map(([position, entryId, version, operation, user, time, cells]): FeedRow => ({
    position,
    entryId,
    version,
    operation,
    user,
    time,
    cells,
  }));
}

/** Deletes some of the oldest rows that no valid cursor needs, and says whether there may be more. */
export async function trimFeed(work: Work, schema: Schema): Promise<boolean> {
  const { feed } = tablesOf(schema.id);
  const batch = 10_000;
  // An hour more, since a row has the time of its write, which is before its commit.
  const text = `WITH gone AS (DELETE FROM ${feed} WHERE position < (SELECT min(position) FROM ${feed}) + ${batch}
    AND time < now() - make_interval(secs => ${feedRetentionSeconds + 3600}) RETURNING 1) SELECT EXISTS (SELECT FROM gone)`;
  return (await work.query<[boolean]>({ text }))[0]?.[0] === true;
}
