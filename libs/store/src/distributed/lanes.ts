import type { PendingKind, StoredAddress } from '@redress/model';
import type { Work } from '../connections/work.js';
import { pendingJson, type PendingOrder } from './operations.js';

// A lane's lease only saves work: two replicas that run one operation at once do no harm. Times are milliseconds.

export interface PeerLane {
  readonly peerId: number;
  readonly holder: string;
}

const isDue = `state = 'waiting' AND due <= statement_timestamp()`;

/**
 * An operation waits for the earlier ones on its entry to the same peer, and a hand-over for those to any peer. Updates
 * carry the newest state, so they neither wait nor hold others up.
 */
const isReady = `${isDue} AND (kind = 'update' OR frozen OR NOT EXISTS (
  SELECT FROM redress.distributed_pending e
  WHERE e.schema_id = p.schema_id AND e.entry_id = p.entry_id AND e.position < p.position AND e.state = 'waiting'
    AND e.kind <> 'update' AND (p.hands_over OR e.peer_id = p.peer_id) OFFSET 0))`;

/** For a change to many rows. It waits for nobody, and so cannot deadlock. */
export const unlessLocked = (condition: string) =>
  `id = ANY (ARRAY(SELECT id FROM redress.distributed_pending WHERE ${condition} FOR UPDATE SKIP LOCKED))`;

export const isPausing = `state = 'waiting' AND attempts > 0 AND due > now()`;

const leaseEnd = (parameter: string) => `statement_timestamp() + ${parameter} * interval '1 ms'`;

/** Takes the lanes that have work and no worker. */
export async function claimLanes(work: Work, lease: number): Promise<PeerLane[]> {
  const text = `
    WITH RECURSIVE peers (id) AS (
      SELECT min(peer_id) FROM redress.distributed_pending WHERE state = 'waiting'
      UNION ALL SELECT (SELECT min(peer_id) FROM redress.distributed_pending WHERE state = 'waiting' AND peer_id > peers.id)
      FROM peers WHERE id IS NOT NULL)
    INSERT INTO redress.distributed_lanes AS l (peer_id, holder, held_until)
    SELECT id, gen_random_uuid(), ${leaseEnd('$1')} FROM peers,
      LATERAL (SELECT FROM redress.distributed_pending p WHERE peer_id = peers.id AND ${isReady} LIMIT 1) ready
    WHERE NOT EXISTS (SELECT FROM redress.distributed_lanes WHERE peer_id = peers.id AND held_until > statement_timestamp())
    ORDER BY id
    ON CONFLICT (peer_id) DO UPDATE SET holder = excluded.holder, held_until = excluded.held_until
      WHERE l.held_until IS NULL OR l.held_until <= statement_timestamp()
    RETURNING peer_id, holder`;
  return (await work.query<[number, string]>({ text }, [lease])).map(([peerId, holder]) => ({ peerId, holder }));
}

/** False if another has the lane now. A lease of 0 lets go of it. */
export async function holdLane(work: Work, { peerId, holder }: PeerLane, lease: number): Promise<boolean> {
  const text = `UPDATE redress.distributed_lanes SET held_until = ${leaseEnd('$3')}
    WHERE peer_id = $1 AND holder = $2 RETURNING true`;
  return (await work.query({ text }, [peerId, holder, lease])).length > 0;
}

export async function readyOperations(work: Work, peerId: number, most: number): Promise<PendingOrder[]> {
  const text = `SELECT ${pendingJson} FROM redress.distributed_pending p
    WHERE peer_id = $1 AND ${isReady} ORDER BY due, position LIMIT $2`;
  return (await work.query<[PendingOrder]>({ text }, [peerId, most])).flat();
}

/** When a peer is back, what has been waiting for it is due at once. */
export async function noteContact(work: Work, peerId: number): Promise<void> {
  const text = `
    WITH lane AS (UPDATE redress.distributed_lanes SET last_contact = now(), reason = NULL WHERE peer_id = $1)
    UPDATE redress.distributed_pending SET due = now()
    WHERE ${unlessLocked(`peer_id = $1 AND ${isPausing}`)}
      AND (SELECT reason IS NOT NULL FROM redress.distributed_lanes WHERE peer_id = $1)`;
  await work.query({ text }, [peerId]);
}

/** Clears an update or a delete, unless more was asked of it while it ran. */
export async function finishOperation(work: Work, { id, requests }: PendingOrder): Promise<void> {
  const text = 'DELETE FROM redress.distributed_pending WHERE id = $1 AND requests = $2 AND NOT frozen';
  await work.query({ text }, [id, requests]);
}

export interface Trouble {
  readonly reason: string;
  /** Trying again would not help. */
  readonly lasting: boolean;
  /** The first pause. The longer ones are multiples of it. */
  readonly pause: number;
}

export interface Setback extends StoredAddress {
  readonly kind: PendingKind;
  readonly state: 'waiting' | 'failed' | 'timedOut';
  readonly attempts: number;
}

/** Doubles up to 5 minutes in the first half hour, then each 30 minutes up to a day, then hourly. */
const pauses = `CASE WHEN since > now() - interval '30 min' THEN least(2 ^ least(attempts, 9), 300)
  WHEN since > now() - interval '24 h' THEN 1800 ELSE 3600 END`;
const expiry = `CASE WHEN retry_seconds > 0 AND NOT frozen THEN since + retry_seconds * interval '1 s' END`;

const storable = (reason: string) => reason.slice(0, 4000).toWellFormed().replaceAll('\0', '\uFFFD');

async function setBack(work: Work, condition: string, key: unknown[], { reason, lasting, pause }: Trouble) {
  const text = `
    UPDATE redress.distributed_pending SET attempts = attempts + 1, reason = $1,
      state = CASE WHEN $2 AND NOT frozen THEN 'failed' WHEN ${expiry} <= now() THEN 'timedOut' ELSE 'waiting' END,
      due = least(now() + $3 * ${pauses} * interval '1 ms', ${expiry})
    WHERE ${condition}
    RETURNING json_build_object('schemaId', schema_id, 'entryId', entry_id, 'kind', kind, 'state', state, 'attempts', attempts)`;
  return (await work.query<[Setback]>({ text }, [storable(reason), lasting, pause, ...key])).flat();
}

/** Counts a failure, unless more was asked of the operation while it ran, which may have put it right. */
export const setOperationBack = (work: Work, { id, requests }: PendingOrder, trouble: Trouble): Promise<Setback[]> =>
  setBack(work, `id = $4 AND requests = $5 AND state = 'waiting'`, [id, requests], trouble);

/** Counts a failure for all that is due at a peer that cannot be reached. */
export async function setLaneBack(work: Work, peerId: number, trouble: Trouble): Promise<Setback[]> {
  const text = 'UPDATE redress.distributed_lanes SET reason = $2 WHERE peer_id = $1';
  await work.query({ text }, [peerId, storable(trouble.reason)]);
  return setBack(work, unlessLocked(`peer_id = $4 AND ${isDue}`), [peerId], trouble);
}
