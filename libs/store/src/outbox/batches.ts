import type { Work } from '../connections/work.js';
import type { OutboxTask } from './add-to-outbox.js';
import type { Batch } from './relaying.js';

// What a worker does with a batch. None of it touches a job that has since been queued again. Times are milliseconds.

export interface StartedJob {
  readonly id: number;
  readonly task: OutboxTask;
  /** Failures so far. */
  readonly attempts: number;
}

const inBatch = 'id = ANY ($1::bigint[]) AND batch = $2';
const afterPause = `statement_timestamp() + $3 * interval '1 ms'`;

const longestReason = 4000;
const storable = (reason: string) => reason.slice(0, longestReason).replaceAll('\0', '\uFFFD');

/** The batch's jobs in order, for the first worker that asks. */
export async function startBatch(work: Work, { id, jobIds }: Batch, lease: number): Promise<StartedJob[]> {
  const text = `
    WITH started AS (
      UPDATE redress.jobs SET state = 'running', held_until = ${afterPause} WHERE ${inBatch} AND state = 'queued'
      RETURNING id, task, attempts, due)
    SELECT id, task, attempts FROM started ORDER BY due, id`;
  const rows = await work.query<[string, string, number]>({ text }, [jobIds, id, lease]);
  return rows.map(([jobId, task, attempts]) => ({ id: Number(jobId), task: JSON.parse(task) as OutboxTask, attempts }));
}

export async function renewBatch(work: Work, { id, jobIds }: Batch, lease: number): Promise<void> {
  // It skips the rows that are being settled, and so cannot deadlock with that.
  const text = `UPDATE redress.jobs SET held_until = ${afterPause}
    WHERE id = ANY (ARRAY(SELECT id FROM redress.jobs WHERE ${inBatch} FOR UPDATE SKIP LOCKED))`;
  await work.query({ text }, [jobIds, id, lease]);
}

/** Clears jobs that are done, whoever holds them now. False if that is another batch, which then has the rest too. */
export async function finishJobs(work: Work, { id, jobIds }: Batch): Promise<boolean> {
  const text = 'DELETE FROM redress.jobs WHERE id = ANY ($1::bigint[]) RETURNING batch = $2';
  const rows = await work.query<[boolean | null]>({ text }, [jobIds, id]);
  return rows.length === jobIds.length && rows.every(([ours]) => ours);
}

/** Counts a failure. With no `pause` before the next try, the jobs are parked. False if they have left the batch. */
export async function failJobs(work: Work, { id, jobIds }: Batch, reason: string, pause?: number): Promise<boolean> {
  const text = `
    UPDATE redress.jobs
    SET state = $4, due = ${afterPause}, batch = NULL, held_until = NULL, attempts = attempts + 1, reason = $5
    WHERE ${inBatch} RETURNING id`;
  const state = pause === undefined ? 'parked' : 'waiting';
  return (await work.query({ text }, [jobIds, id, pause ?? 0, state, storable(reason)])).length > 0;
}

/** Gives jobs back with no failure counted. They keep their place in the order. */
export async function releaseJobs(work: Work, { id, jobIds }: Batch, pause = 0, reason?: string): Promise<void> {
  const text = `
    UPDATE redress.jobs SET state = 'waiting', batch = NULL, held_until = ${afterPause}, reason = coalesce($4, reason)
    WHERE ${inBatch}`;
  await work.query({ text }, [jobIds, id, pause, reason === undefined ? null : storable(reason)]);
}
