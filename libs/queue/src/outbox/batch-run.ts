import type { Logger } from '@redress/service-kit';
import {
  failJobs,
  finishJobs,
  releaseJobs,
  renewBatch,
  startBatch,
  type Batch,
  type Database,
  type OutboxTask,
  type StartedJob,
} from '@redress/store';
import { pauseAfter, type RetrySettings } from './back-off.js';
import { isIncurable, isOutage, isTimeOut, type TaskHandler } from './task-handler.js';

export interface RunSurroundings {
  readonly database: Database;
  readonly logger: Logger;
  readonly settings: RetrySettings;
  readonly stopping: AbortSignal;
}

/** In milliseconds. The jobs of a worker that was killed are queued again when its lease runs out. */
const timing = { lease: 8000, renewal: 2000, outagePause: 1000 };

function reasonOf(thrown: unknown): string {
  if (thrown instanceof AggregateError && thrown.message === '') return thrown.errors.map(reasonOf).join('; ');
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Takes the jobs of one batch through their handler, and records how each ended. */
export class BatchRun {
  constructor(
    private readonly batch: Batch,
    private readonly handler: TaskHandler<OutboxTask>,
    private readonly surroundings: RunSurroundings,
  ) {}

  async run(): Promise<void> {
    const { database } = this.surroundings;
    const jobs = await database.work((work) => startBatch(work, this.batch, timing.lease));
    if (jobs.length === 0) return;
    // If renewals keep failing the jobs are queued again, which is all that could be done about it.
    const renew = () => database.work((work) => renewBatch(work, this.batch, timing.lease)).catch(() => undefined);
    const renewing = setInterval(() => void renew(), timing.renewal);
    try {
      await this.#runAll(jobs);
    } finally {
      clearInterval(renewing);
    }
  }

  async #runAll(jobs: readonly StartedJob[]): Promise<void> {
    const { database, stopping } = this.surroundings;
    const together = this.handler.mode === 'batch';
    let size = together ? jobs.length : 1;
    let rest = jobs;

    for (let job = rest[0]; job; job = rest[0]) {
      if (stopping.aborted) return database.work((work) => releaseJobs(work, this.batch));
      const part = rest.slice(0, size);
      const failure = await this.#attempt(part);
      if (part.length > 1 && isTimeOut(failure?.thrown)) {
        // They may be too much for one call, and would then be too much each time.
        size = Math.ceil(part.length / 4);
      } else if (together && isOutage(failure?.thrown)) {
        return this.#waitOut(failure?.thrown);
      } else if (part.length > 1 && failure) {
        size = 1;
      } else {
        const stillOurs = await (failure
          ? this.#fail(job, failure.thrown)
          : database.work((work) => finishJobs(work, this.#part(part))));
        if (!stillOurs) return;
        rest = rest.slice(part.length);
      }
    }
  }

  async #attempt(jobs: readonly StartedJob[]): Promise<{ thrown: unknown } | undefined> {
    const tasks = jobs.map(({ task }) => task);
    try {
      if (this.handler.mode === 'batch') await this.handler.run(tasks);
      else for (const task of tasks) await this.handler.run(task);
      return undefined;
    } catch (thrown) {
      return { thrown };
    }
  }

  #waitOut(outage: unknown): Promise<void> {
    const { database, logger } = this.surroundings;
    logger.info({ err: outage }, 'Jobs are waiting for a service');
    return database.work((work) => releaseJobs(work, this.batch, timing.outagePause, reasonOf(outage)));
  }

  #fail(job: StartedJob, thrown: unknown): Promise<boolean> {
    const { database, logger, settings } = this.surroundings;
    const pause = isIncurable(thrown) ? undefined : pauseAfter(job.attempts + 1, settings);
    const about = { job: job.id, kind: job.task.kind, reason: reasonOf(thrown) };
    if (pause === undefined) logger.warn(about, 'A job was parked');
    else logger.info(about, 'A job failed, and will be tried again');
    return database.work((work) => failJobs(work, this.#part([job]), about.reason, pause));
  }

  #part(jobs: readonly StartedJob[]): Batch {
    return { id: this.batch.id, jobIds: jobs.map(({ id }) => id) };
  }
}
