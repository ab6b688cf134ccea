import {
  peerNameOf,
  serverKey,
  type Catalog,
  type ListPendingOperations,
  type PeerRef,
  type PendingChoice,
  type PendingKind,
  type PendingOperation,
  type StoredAddress,
} from '@redress/model';
import type { Work } from '../connections/work.js';
import { isPausing, unlessLocked } from './lanes.js';
import { dropOperations } from './operations.js';

const secondsOf = (time: string) => `floor(extract(epoch FROM ${time}))`;

/** The `PendingState` of a row of the pending table. */
export const shownState = `CASE WHEN state <> 'waiting' THEN state WHEN frozen THEN 'handingOver' WHEN attempts > 0 THEN 'retrying'
  WHEN due > statement_timestamp() THEN 'scheduled' ELSE 'waiting' END`;

/** The ids under which a peer's name has operations: its own, and those of deleted peers that had the name. */
async function peerIdsOf(work: Work, catalog: Catalog, name: string | undefined): Promise<number[] | null> {
  if (name === undefined) return null;
  const text = 'SELECT DISTINCT peer_id, peer FROM redress.distributed_pending';
  const rows = await work.query<[number, string]>({ text });
  return rows.flatMap(([peerId, peer]) =>
    serverKey(peerNameOf(catalog, { peerId, peer })) === serverKey(name) ? peerId : [],
  );
}

const isChosen = `($1::int[] IS NULL OR peer_id = ANY ($1)) AND (NOT $2 OR state <> 'waiting')`;

/** Oldest first, under the names that peers and schemas have now. */
export async function listOperations(
  work: Work,
  catalog: Catalog,
  { peer, schema, entryId, onlyFailed = false }: ListPendingOperations,
  page: { after: number; size: number },
): Promise<{ position: number; operation: PendingOperation }[]> {
  const text = `
    SELECT position::float8, peer_id, schema_id, (details ->> 'mappingId')::int, jsonb_strip_nulls(jsonb_build_object(
      'id', id, 'kind', kind, 'state', ${shownState}, 'peer', peer, 'schema', schema, 'entryId', entry_id,
      'mapping', mapping, 'requestedBy', login, 'createTime', ${secondsOf('created')}, 'attempts', attempts,
      'nextTryTime', CASE WHEN state = 'waiting' THEN ${secondsOf('due')} END, 'reason', reason))
    FROM redress.distributed_pending
    WHERE ${isChosen} AND ($3::int IS NULL OR schema_id = $3) AND ($4::text IS NULL OR entry_id = $4) AND position > $5
    ORDER BY position LIMIT $6`;
  const schemaId = schema === undefined ? null : catalog.schema(schema).id;
  const values = [await peerIdsOf(work, catalog, peer), onlyFailed, schemaId, entryId, page.after, page.size];
  const rows = await work.query<[number, number, number, number | null, PendingOperation]>({ text }, values);
  return rows.map(([position, peerId, ownSchemaId, mappingId, stored]) => ({
    position,
    operation: {
      ...stored,
      peer: peerNameOf(catalog, { peerId, peer: stored.peer }),
      schema: catalog.schemas.get(ownSchemaId)?.name ?? stored.schema,
      mapping: catalog.named('mapping').get(mappingId ?? 0)?.name ?? stored.mapping,
    },
  }));
}

export interface ChangedOperation extends StoredAddress {
  readonly kind: PendingKind;
}

interface Changed extends ChangedOperation {
  readonly id: string;
  readonly frozen: boolean;
}

async function change(work: Work, catalog: Catalog, choice: PendingChoice, assignments: string): Promise<Changed[]> {
  const text = `UPDATE redress.distributed_pending SET ${assignments} WHERE ${isChosen} AND ($3 OR id::text = ANY ($4))
    RETURNING json_build_object('id', id, 'frozen', frozen, 'schemaId', schema_id, 'entryId', entry_id, 'kind', kind)`;
  const { peer, onlyFailed = false, all = false, ids } = choice;
  const values = [await peerIdsOf(work, catalog, peer), onlyFailed, all, ids];
  return (await work.query<[Changed]>({ text }, values)).flat();
}

export async function retryOperations(work: Work, catalog: Catalog, choice: PendingChoice): Promise<number> {
  const anew = `state = 'waiting', due = least(due, now()), since = now(), attempts = 0, requests = requests + 1`;
  return (await change(work, catalog, choice, anew)).length;
}

/** This locks the rows, so none is frozen or thawed until the commit. */
function markCancelled(work: Work, catalog: Catalog, choice: PendingChoice): Promise<Changed[]> {
  work.begin();
  return change(work, catalog, choice, 'cancelled = true, due = least(due, now())');
}

const idsOf = (operations: readonly Changed[]) => operations.map(({ id }) => id);

/** A hand-over that has begun is only marked. Its lane drops it once it is undone. */
export async function cancelOperations(work: Work, catalog: Catalog, choice: PendingChoice) {
  const marked = await markCancelled(work, catalog, choice);
  const dropped = marked.filter(({ frozen }) => !frozen);
  await dropOperations(work, idsOf(dropped));
  return { count: marked.length, dropped };
}

export async function dropOperationsOf(work: Work, catalog: Catalog, peer: string): Promise<void> {
  await dropOperations(work, idsOf(await markCancelled(work, catalog, { ids: [], all: true, peer })));
}

/** Ends the pauses of operations that are being retried. Scheduled updates keep their time. */
export async function hurryOperations(work: Work): Promise<void> {
  const text = `UPDATE redress.distributed_pending SET due = now() WHERE ${unlessLocked(isPausing)}`;
  await work.query({ text });
}

export interface LaneLoad extends PeerRef {
  readonly waiting: number;
  readonly failed: number;
  readonly frozen: number;
  readonly oldestTime?: number;
  readonly lastContactTime?: number;
  readonly reason?: string;
}

/** `peer` is empty for a lane without operations. */
export async function measureLanes(work: Work): Promise<LaneLoad[]> {
  const text = `
    SELECT jsonb_strip_nulls(jsonb_build_object('peerId', peer_id, 'peer', coalesce(peer, ''),
      'waiting', coalesce(waiting, 0), 'failed', coalesce(failed, 0), 'frozen', coalesce(frozen, 0),
      'oldestTime', ${secondsOf('oldest')}, 'lastContactTime', ${secondsOf('last_contact')}, 'reason', reason))
    FROM redress.distributed_lanes FULL JOIN (
      SELECT peer_id, min(peer) AS peer, count(*) FILTER (WHERE state = 'waiting') AS waiting,
        count(*) FILTER (WHERE state <> 'waiting') AS failed, count(*) FILTER (WHERE frozen) AS frozen,
        min(created) FILTER (WHERE state = 'waiting') AS oldest
      FROM redress.distributed_pending GROUP BY peer_id) AS load USING (peer_id)`;
  return (await work.query<[LaneLoad]>({ text })).flat();
}
