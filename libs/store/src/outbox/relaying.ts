import { randomUUID } from 'node:crypto';
import type { Work } from '../connections/work.js';

// These tables swing between empty and large, so their statements are not prepared: a kept plan would not suit both.

/** All that travels through a queue: which jobs, and the proof that they were not queued again since. */
export interface Batch {
  readonly id: string;
  readonly jobIds: readonly number[];
}

export interface KindLoad {
  readonly kind: string;
  /** Jobs that are queued, running, or keeping their place through an outage. */
  readonly held: number;
  readonly queued: number;
}

const rowsAtOnce = 1000;
/** Well within what a request can hold. */
const batchBytes = 4_000_000;

const isReady = `state <> 'parked' AND due <= statement_timestamp()
  AND (held_until IS NULL OR held_until <= statement_timestamp())`;

/** Whether the outbox has rows, and the load of each kind that has jobs ready to be queued. */
export async function surveyQueue(work: Work, queue: string, kinds: readonly string[]) {
  const text = `
    SELECT EXISTS (SELECT FROM redress.outbox WHERE queue = $1), (
      SELECT json_agg(json_build_object('kind', k, 'held', held, 'queued', queued))
      FROM unnest($2::text[]) k,
        LATERAL (SELECT FROM redress.jobs WHERE queue = $1 AND kind = k AND ${isReady} ORDER BY due, id LIMIT 1) ready,
        LATERAL (
          SELECT count(*) AS held, count(*) FILTER (WHERE state = 'queued') AS queued FROM redress.jobs
          WHERE queue = $1 AND kind = k AND held_until > statement_timestamp()) load)`;
  const [row] = await work.query<[boolean, KindLoad[] | null]>({ text }, [queue, kinds]);
  return { hasRows: row?.[0] ?? false, ready: row?.[1] ?? [] };
}

/** Makes `work` the only relay of a queue until it commits. False if another is at it. */
export async function takeRelayTurn(work: Work, queue: string): Promise<boolean> {
  work.begin();
  // A relay that is frozen in mid-turn must not stop the others.
  const text = `SELECT pg_try_advisory_xact_lock(hashtext('redress relay'), hashtext($1)),
    set_config('idle_in_transaction_session_timeout', '10s', true)`;
  const [row] = await work.query<[boolean]>({ text }, [queue]);
  return row?.[0] ?? false;
}

/** Turns the oldest rows of the outbox into one job for each task, in order. */
export async function unpackOutbox(work: Work, queue: string): Promise<void> {
  const text = `
    WITH taken AS (
      DELETE FROM redress.outbox
      WHERE queue = $1 AND id = ANY (ARRAY(SELECT id FROM redress.outbox WHERE queue = $1 ORDER BY id LIMIT $2))
      RETURNING id, created, kinds, tasks)
    INSERT INTO redress.jobs (queue, kind, task, created, state, due, attempts)
    SELECT $1, kind, task, created, 'waiting', statement_timestamp(), 0
    FROM taken, unnest(kinds, tasks) WITH ORDINALITY AS each (kind, task, place)
    ORDER BY id, place`;
  await work.query({ text }, [queue, rowsAtOnce]);
}

export interface Reclaiming {
  readonly queue: string;
  readonly kind: string;
  /** The jobs of a batch are done one after the other, so only the first that is left had begun. */
  readonly inTurn: boolean;
  readonly mostAttempts: number;
}

/** Takes back the jobs of lost workers. Each that had begun counts a failure, since it may have been the cause. */
export async function reclaimJobs(work: Work, { queue, kind, inTurn, mostAttempts }: Reclaiming): Promise<void> {
  const text = `
    WITH lost AS (
      SELECT id, due FROM redress.jobs
      WHERE queue = $1 AND kind = $2 AND state = 'running' AND held_until <= statement_timestamp()
      FOR UPDATE SKIP LOCKED),
    judged AS (SELECT id, NOT $3 OR row_number() OVER (ORDER BY due, id) = 1 AS begun FROM lost)
    UPDATE redress.jobs j SET batch = NULL, held_until = NULL, attempts = attempts + begun::integer,
      state = CASE WHEN begun AND attempts + 1 >= $4 THEN 'parked' ELSE 'waiting' END,
      reason = CASE WHEN begun THEN 'Its worker was lost while it ran.' ELSE reason END
    FROM judged WHERE j.id = judged.id`;
  await work.query({ text }, [queue, kind, inTurn, mostAttempts]);
}

export interface BatchRequest {
  readonly queue: string;
  readonly kind: string;
  readonly most: number;
  /** Milliseconds. If no worker has started the batch by then, its jobs are ready again. */
  readonly lease: number;
}

/** Marks the next ready jobs of a kind as queued. */
export async function claimBatch(work: Work, { queue, kind, most, lease }: BatchRequest): Promise<Batch> {
  const text = `
    WITH next AS (
      SELECT id, due, octet_length(task) AS bytes FROM redress.jobs WHERE queue = $1 AND kind = $2 AND ${isReady}
      ORDER BY due, id LIMIT $3 FOR UPDATE SKIP LOCKED),
    sized AS (SELECT id, sum(bytes) OVER (ORDER BY due, id) - bytes AS before FROM next)
    UPDATE redress.jobs SET state = 'queued', batch = $4, held_until = statement_timestamp() + $5 * interval '1 ms'
    WHERE id = ANY (ARRAY(SELECT id FROM sized WHERE before < ${batchBytes}))
    RETURNING id`;
  const id = randomUUID();
  const rows = await work.query<[string]>({ text }, [queue, kind, most, id, lease]);
  return { id, jobIds: rows.map(([jobId]) => Number(jobId)) };
}
