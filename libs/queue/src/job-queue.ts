import type { Logger } from '@redress/service-kit';
import type { AnyQueue, AnyWorker, Backend } from './backends.js';
import { settlesWithin } from './patience.js';

export interface NewJob<Data> {
  /** Ids, as plain JSON. PostgreSQL refuses U+0000 in it, and reorders its keys. */
  readonly data: Data;
  /** While a job with this id is waiting or running, adding another does nothing. */
  readonly id?: string;
  /** Milliseconds. */
  readonly delay?: number;
}

/** In milliseconds. */
const patience = { forJobs: 8000, forBackend: 1000 };

const workerOptions = {
  // The job of a worker that was killed runs again within about 15 s, however often that happens.
  lockDuration: 10_000,
  stalledInterval: 2500,
  maxStalledCount: 1_000_000,
  runRetryDelay: 500,
};

/** BullMQ refuses ids that are numbers or hold a colon. */
const storedId = (id: string) => `j${encodeURIComponent(id)}`;

const unfinished = ['waiting', 'delayed', 'active'] as const;

/**
 * A way to hand work to whichever replica is free. It is no record of the work: Redis can lose any job at any moment,
 * and a job can run twice. Keep the truth in the database, and add again what is still to do.
 */
export class JobQueue<Data> {
  readonly #queue: AnyQueue;
  readonly #workers: AnyWorker[] = [];
  readonly #running = new Set<Promise<void>>();
  #closing?: Promise<void>;

  constructor(
    readonly name: string,
    private readonly backend: Backend,
    private readonly logger: Logger,
  ) {
    this.#queue = backend.queue(name);
    this.#queue.on('error', this.#noteTrouble);
  }

  /** Rejects if the backend cannot be reached. */
  async add(jobs: readonly NewJob<Data>[]): Promise<void> {
    if (jobs.length === 0) return;
    await this.#queue.addBulk(
      jobs.map(({ data, id, delay }) => ({
        name: this.name,
        data,
        opts: { jobId: id && storedId(id), delay, removeOnComplete: true, removeOnFail: true },
      })),
    );
  }

  /** Whether the job with this id is waiting or running. */
  async has(id: string): Promise<boolean> {
    const state = await this.#queue.getJobState(storedId(id));
    return unfinished.some((each) => each === state);
  }

  /** How many jobs are waiting or running. */
  size(): Promise<number> {
    return this.#queue.getJobCountByTypes(...unfinished);
  }

  /** Works jobs until the service stops. A job that throws is logged and dropped. */
  work(run: (data: Data) => Promise<void>, { concurrency = 1 } = {}): void {
    const logged = async (data: Data) => {
      try {
        await run(data);
      } catch (err) {
        this.logger.warn({ err, queue: this.name }, 'A job failed');
      }
    };
    const processor = (job: { data: unknown }) => {
      const running = logged(job.data as Data).finally(() => this.#running.delete(running));
      this.#running.add(running);
      return running;
    };
    const worker = this.backend.worker(this.name, processor, { ...workerOptions, concurrency });
    worker.on('error', this.#noteTrouble);
    this.#workers.push(worker);
  }

  /** Takes no more jobs, and gives those that are running eight seconds. `Queues` does this when the service stops. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    // BullMQ would wait for ever for a backend that is down.
    const closed = Promise.allSettled(this.#workers.map((worker) => worker.close()));
    await settlesWithin(patience.forJobs, Promise.all(this.#running));
    await settlesWithin(patience.forBackend, Promise.all([closed, this.#queue.close()]));
  }

  /** A lost connection or a wiped job, both of which pass. The health check reports what lasts. */
  readonly #noteTrouble = (err: Error) => this.logger.debug({ err, queue: this.name }, 'The queue had trouble');
}
