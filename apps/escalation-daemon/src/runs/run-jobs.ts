import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Refusal, type EscalationWorkCalls, type Outcome, type PageOfMatches } from '@redress/model';
import { Queues, type JobQueue, type NewJob } from '@redress/queue';
import { InternalClient, Logger } from '@redress/service-kit';
import {
  addPage,
  closeEscalationBatch,
  readOpenRuns,
  stopRun,
  Store,
  storedFailure,
  type FoundPage,
  type OpenRun,
} from '@redress/store';
import { Chores } from '../chores.js';

export class EntryServers extends InternalClient<EscalationWorkCalls> {}

type Job =
  | { readonly kind: 'search'; readonly runId: number; readonly page: number }
  | { readonly kind: 'batch'; readonly runId: number; readonly batchId: string };

const batchSize = 250;
const openBatchesPerRun = 3;
/** A job only waits for an entry server, and a run has few, so no escalation waits for a slot that others hold. */
const jobsAtOnce = 500;
const sweepMs = 2000;
/** Longer than an entry server lets a search take. */
const patienceMs = 15 * 60_000;

/** All the jobs that a run calls for as it stands. */
function jobsFor({ id: runId, schemaId, pages, batchIds }: OpenRun): NewJob<Job>[] {
  const jobs = batchIds.map((batchId): NewJob<Job> => ({ id: batchId, data: { kind: 'batch', runId, batchId } }));
  if (schemaId !== undefined && batchIds.length < openBatchesPerRun) {
    jobs.push({ id: `${runId}-${pages}`, data: { kind: 'search', runId, page: pages } });
  }
  return jobs;
}

function pageFrom(
  { entryIds, last, messages }: PageOfMatches & Outcome,
  schemaId: number,
  runsElse: boolean,
): FoundPage {
  if (messages.length > 0) return { failure: storedFailure(new Refusal(messages), schemaId) };
  return {
    batch: entryIds.length > 0 || runsElse ? entryIds : undefined,
    next: entryIds.length === batchSize ? { after: entryIds.at(-1), last } : undefined,
  };
}

/**
 * Takes runs to their end. Each job stores its result and then queues what the run's rows call for. A sweep does the
 * same for all runs, which replaces any job that failed or vanished.
 */
@Injectable()
export class RunJobs implements OnApplicationBootstrap {
  readonly #queue: JobQueue<Job>;

  constructor(
    private readonly store: Store,
    private readonly entryServers: EntryServers,
    private readonly chores: Chores,
    private readonly logger: Logger,
    queues: Queues,
  ) {
    this.#queue = queues.queue('escalations');
  }

  onApplicationBootstrap(): void {
    this.#queue.work((job) => this.#work(job), { concurrency: jobsAtOnce });
    this.chores.repeat('Queuing the jobs of escalations', () => this.#queueJobs().then(() => sweepMs));
  }

  /** Spares a new run the wait for the next sweep. */
  begin(runId: number): void {
    this.#queueJobs(runId).catch((err: unknown) => this.logger.debug({ err }, 'A run waits for the queue'));
  }

  async #queueJobs(runId?: number): Promise<void> {
    const runs = await this.store.database.work((work) => readOpenRuns(work, runId));
    await this.#queue.add(runs.flatMap(jobsFor));
  }

  async #work(job: Job): Promise<void> {
    try {
      await (job.kind === 'search' ? this.#search(job.runId, job.page) : this.#workBatch(job.batchId));
      await this.#queueJobs(job.runId);
    } catch (thrown) {
      if (!this.chores.stopping.aborted) throw thrown;
    }
  }

  async #search(runId: number, page: number): Promise<void> {
    const { database, catalogs } = this.store;
    const [run] = await database.work((work) => readOpenRuns(work, runId));
    if (run?.schemaId === undefined || run.pages !== page) return;

    const { escalationId, schemaId, after, last } = run;
    const escalation = (await catalogs.latest()).named('escalation').get(escalationId);
    if (!escalation?.enabled) return database.work((work) => stopRun(work, runId));

    const request = { escalationId, schemaId, after, last, limit: batchSize };
    const found = await this.entryServers.calls.findEscalationMatches(request, this.#callOptions());
    const runsElse = after === undefined && escalation.elseActions.length > 0;
    await database.work((work) => addPage(work, run, pageFrom(found, schemaId, runsElse)));
  }

  async #workBatch(batchId: string): Promise<void> {
    for (let done = false; !done;) {
      ({ done } = await this.entryServers.calls.workEscalationBatch({ batchId }, this.#callOptions()));
    }
    await this.store.database.work((work) => closeEscalationBatch(work, batchId));
  }

  #callOptions() {
    return { signal: this.chores.stopping, deadline: Date.now() + patienceMs };
  }
}
