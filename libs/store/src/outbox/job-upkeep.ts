import { error, refuseOnError, type Job, type JobChoice, type JobState } from '@redress/model';
import type { Work } from '../connections/work.js';
import type { OutboxTask } from './add-to-outbox.js';

/** A job whose worker has died is waiting, whatever its row says. */
const shownState = `CASE WHEN state = 'parked' OR state = 'running' AND held_until > statement_timestamp()
  THEN state ELSE 'waiting' END`;

const secondsOf = (time: string) => `floor(extract(epoch FROM ${time}))::float8`;

type JobRow = [string, string, JobState, number, number, number, string | null];

/** The jobs of all queues, oldest first. */
export async function listJobs(work: Work, page: { includeWaiting: boolean; after: number; size: number }) {
  const text = `
    SELECT id, task, ${shownState}, ${secondsOf('created')}, attempts,
      ${secondsOf(`CASE state WHEN 'waiting' THEN greatest(due, held_until) ELSE due END`)}, reason
    FROM redress.jobs WHERE id > $1 AND ($2 OR state = 'parked') ORDER BY id LIMIT $3`;
  const rows = await work.query<JobRow>({ text }, [page.after, page.includeWaiting, page.size]);
  return rows.map(([id, task, state, createTime, attempts, nextTry, reason]): Job => {
    const { kind, source } = JSON.parse(task) as OutboxTask;
    return {
      id: Number(id),
      kind,
      state,
      workflow: source?.origin?.name,
      schema: source?.schema,
      entryId: source?.entryId,
      createTime,
      attempts,
      nextTryTime: state === 'waiting' ? nextTry : undefined,
      reason: reason ?? undefined,
    };
  });
}

/** Makes jobs due now, with all their attempts before them. Returns how many. */
export const retryJobs = (work: Work, choice: JobChoice): Promise<number> =>
  changeJobs(
    work,
    choice,
    `UPDATE redress.jobs
     SET state = 'waiting', due = least(due, statement_timestamp()), batch = NULL, held_until = NULL, attempts = 0`,
  );

export const discardJobs = (work: Work, choice: JobChoice): Promise<number> =>
  changeJobs(work, choice, 'DELETE FROM redress.jobs');

async function changeJobs(work: Work, { ids, allParked }: JobChoice, change: string): Promise<number> {
  if (!allParked) await lockIdleJobs(work, ids);
  const chosen = allParked ? `state = 'parked'` : 'id = ANY ($1::bigint[])';
  const text = `WITH changed AS (${change} WHERE ${chosen} RETURNING id) SELECT count(*)::int FROM changed`;
  const [row] = await work.query<[number]>({ text }, allParked ? [] : [ids]);
  return row?.[0] ?? 0;
}

async function lockIdleJobs(work: Work, ids: readonly number[]): Promise<void> {
  work.begin();
  const text = `SELECT id, ${shownState} FROM redress.jobs WHERE id = ANY ($1::bigint[]) ORDER BY id FOR UPDATE`;
  const states = new Map(await work.query<[string, JobState]>({ text }, [ids]));
  refuseOnError(
    [...new Set(ids)].flatMap((id) => {
      const state = states.get(String(id));
      if (!state) return error('noSuchJob', `There is no job ${id}. It may be done, or have been discarded.`);
      return state === 'running' ? error('jobRunning', `Job ${id} is running. Wait until it has ended.`) : [];
    }),
  );
}

export interface Backlog {
  /** Tasks that are neither done nor parked. */
  readonly waiting: number;
  readonly parked: number;
  /** Since the commit of the oldest task that is waiting and has not failed. */
  readonly ageInSeconds: number;
}

export async function measureBacklog(work: Work, queue: string): Promise<Backlog> {
  const text = `
    SELECT json_build_object(
      'waiting', coalesce(sum(tasks) FILTER (WHERE NOT parked), 0),
      'parked', count(*) FILTER (WHERE parked),
      'ageInSeconds', coalesce(extract(epoch FROM statement_timestamp() - min(created) FILTER (WHERE fresh)), 0))
    FROM (
      SELECT cardinality(kinds), false, true, created FROM redress.outbox WHERE queue = $1
      UNION ALL SELECT 1, state = 'parked', attempts = 0, created FROM redress.jobs WHERE queue = $1
    ) AS backlog (tasks, parked, fresh, created)`;
  const [row] = await work.query<[Backlog]>({ text }, [queue]);
  return row?.[0] ?? { waiting: 0, parked: 0, ageInSeconds: 0 };
}
