import type {
  DuplicateAction,
  OperationOutcome,
  PeerRef,
  PendingKind,
  StoredAddress,
  TransferMode,
  UpdateTime,
} from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import type { OutboxTask } from '../outbox/add-to-outbox.js';

/** The outbox's queue of orders, which the distributed server takes in. */
export const distributedQueue = 'dso';

export interface OperationDetails {
  /** Of a transfer. What else is unset comes from the mapping as it is at each try. */
  readonly mappingId?: number;
  readonly mode?: TransferMode;
  readonly update?: UpdateTime;
  readonly duplicateAction?: DuplicateAction;
  readonly toSchema?: string;
  /** Of a delete, whose own entry may be gone. */
  readonly toSchemaId?: number;
  readonly toEntryId?: string;
  readonly lineage?: string;
  /** The latest offer of a hand-over. */
  readonly offer?: { readonly id: string; readonly install: string };
}

/** What is asked of a peer about one entry. */
export interface Order extends PeerRef, StoredAddress {
  readonly id: string;
  readonly kind: PendingKind;
  readonly schema: string;
  readonly mapping?: string;
  readonly details: OperationDetails;
  readonly handsOver: boolean;
  /** The follower's, for an update. */
  readonly link?: string;
  /** The installs whose writes led to it. */
  readonly via: readonly string[];
  readonly login: string;
  readonly retrySeconds: number;
}

export interface OrderTask extends OutboxTask {
  readonly kind: 'distributed';
  readonly order: Order;
  readonly delaySeconds: number;
}

/** An order in the pending table. */
export interface PendingOrder extends Order {
  readonly frozen: boolean;
  readonly cancelled: boolean;
  readonly requests: number;
}

export const pendingJson = `jsonb_strip_nulls(jsonb_build_object(
  'id', id, 'kind', kind, 'peerId', peer_id, 'peer', peer, 'schemaId', schema_id, 'schema', schema, 'entryId', entry_id,
  'mapping', mapping, 'details', details, 'handsOver', hands_over, 'link', link, 'via', via, 'login', login,
  'retrySeconds', retry_seconds, 'frozen', frozen, 'cancelled', cancelled, 'requests', requests))`;

// An update joins the one that waits for its link, and revives it if that has failed.
const takeIn = prepared(`
  WITH fresh AS (INSERT INTO redress.distributed_intake VALUES ($1, now(), false) ON CONFLICT DO NOTHING RETURNING id)
  INSERT INTO redress.distributed_pending AS p (id, kind, peer_id, peer, schema_id, schema, entry_id, mapping, details,
    hands_over, link, via, login, retry_seconds, created, since, due, state, frozen, cancelled, requests, attempts)
  SELECT id, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, now(), due, due, 'waiting', false, false, 1, 0
  FROM fresh, (SELECT now() + $15::int * interval '1 s') AS first (due)
  ON CONFLICT (schema_id, entry_id, link) DO UPDATE SET requests = p.requests + 1, state = 'waiting',
    via = CASE WHEN cardinality(excluded.via) < cardinality(p.via) THEN excluded.via ELSE p.via END,
    due = CASE WHEN p.state = 'waiting' THEN p.due ELSE excluded.due END,
    since = CASE WHEN p.state = 'waiting' THEN p.since ELSE excluded.since END`);

/** Makes tasks of the outbox pending operations, in order, and each only once. */
export async function takeInOrders(work: Work, tasks: readonly OrderTask[]): Promise<void> {
  work.begin();
  for (const { order: it, delaySeconds } of tasks) {
    await work.query(takeIn, [
      ...[it.id, it.kind, it.peerId, it.peer, it.schemaId, it.schema, it.entryId, it.mapping],
      ...[JSON.stringify(it.details), it.handsOver, it.link, it.via, it.login, it.retrySeconds, delaySeconds],
    ]);
  }
}

const isUuid = (id: string) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id);

export async function outcomesOf(work: Work, ids: readonly string[]): Promise<OperationOutcome[]> {
  const text = `
    SELECT CASE WHEN p.id IS NOT NULL THEN 'pending' WHEN i.id IS NULL THEN 'unknown'
      WHEN i.cancelled THEN 'cancelled' ELSE 'done' END
    FROM unnest($1::uuid[]) WITH ORDINALITY AS asked (id, place)
      LEFT JOIN redress.distributed_pending p ON p.id = asked.id LEFT JOIN redress.distributed_intake i ON i.id = asked.id
    ORDER BY place`;
  return (await work.query<[OperationOutcome]>({ text }, [ids.map((id) => (isUuid(id) ? id : null))])).flat();
}

const read = prepared(`SELECT ${pendingJson} FROM redress.distributed_pending WHERE id = $1`);

export async function readOperation(work: Work, id: string): Promise<PendingOrder | undefined> {
  return (await work.query<[PendingOrder]>(read, [id]))[0]?.[0];
}

// These belong in the transaction that changes the entry's custody. A frozen operation is never dropped or given up.

const freeze = prepared(`
  UPDATE redress.distributed_pending SET frozen = true, details = details || jsonb_build_object('offer', $2::jsonb)
  WHERE id = $1 AND state = 'waiting' AND NOT frozen RETURNING true`);
const thaw = prepared('UPDATE redress.distributed_pending SET frozen = false WHERE id = $1 RETURNING cancelled');
const clear = prepared('DELETE FROM redress.distributed_pending WHERE id = $1');

/** False if the operation is no longer to be done. */
export async function freezeOperation(work: Work, id: string, offer: OperationDetails['offer']): Promise<boolean> {
  return (await work.query(freeze, [id, JSON.stringify(offer)])).length > 0;
}

/** Drops the operation if it was cancelled meanwhile, and returns whether it was. */
export async function thawOperation(work: Work, id: string): Promise<boolean> {
  const cancelled = (await work.query<[boolean]>(thaw, [id]))[0]?.[0] ?? false;
  if (cancelled) await dropOperations(work, [id]);
  return cancelled;
}

export async function clearOperation(work: Work, id: string): Promise<void> {
  await work.query(clear, [id]);
}

/** Clears operations that were not done. */
export async function dropOperations(work: Work, ids: readonly string[]): Promise<void> {
  const text = `WITH dropped AS (DELETE FROM redress.distributed_pending WHERE id = ANY ($1) RETURNING id)
    UPDATE redress.distributed_intake SET cancelled = true WHERE id IN (SELECT id FROM dropped)`;
  await work.query({ text }, [ids]);
}

/** Keeps an operation that took effect at the peer, but not wholly here, in sight. */
export async function failOperation(work: Work, id: string, reason: string): Promise<void> {
  const text = `UPDATE redress.distributed_pending
    SET frozen = false, cancelled = false, state = 'failed', attempts = attempts + 1, reason = $2 WHERE id = $1`;
  await work.query({ text }, [id, reason.replaceAll('\0', '\uFFFD')]);
}
