import type { Logger, Metrics } from '@redress/service-kit';
import type { Batch, OutboxTask, Store } from '@redress/store';
import { settlesWithin } from '../patience.js';
import type { Queues } from '../queues.js';
import type { RetrySettings } from './back-off.js';
import { addBacklogMetrics } from './backlog-metrics.js';
import { BatchRun } from './batch-run.js';
import { Relay, type Route } from './relay.js';
import type { TaskHandler, TaskHandlers } from './task-handler.js';

export interface OutboxWorkerOptions<Task extends OutboxTask> {
  /** As given to `addToOutbox`. */
  readonly queue: string;
  readonly handlers: TaskHandlers<Task>;
  readonly settings: RetrySettings;
  readonly store: Store;
  readonly queues: Queues;
  readonly logger: Logger;
  readonly metrics: Metrics;
}

const relayPatience = 2000;

/** Does the tasks of one queue of the outbox. Make it a provider, and Nest starts and stops it. */
export class OutboxWorker<Task extends OutboxTask> {
  readonly #stopping = new AbortController();
  #relaying = Promise.resolve();

  constructor(private readonly options: OutboxWorkerOptions<Task>) {}

  onApplicationBootstrap(): void {
    const { queue: name, handlers, settings, store, queues, logger, metrics } = this.options;
    const { database } = store;
    const stopping = this.#stopping.signal;
    const routes = new Map<string, Route>();
    const relay = new Relay(name, routes, database, logger, settings.REDRESS_JOB_ATTEMPTS);

    // A handler is given only tasks of its own kind.
    for (const [kind, handler] of Object.entries(handlers) as [string, TaskHandler<OutboxTask>][]) {
      const queue = queues.queue<Batch>(`${name}-${kind}`);
      routes.set(kind, { handler, queue });
      const run = async (batch: Batch) => {
        await new BatchRun(batch, handler, { database, logger, settings, stopping }).run();
        // Tasks that are done together get time to gather.
        if (handler.mode !== 'batch') relay.wake();
      };
      queue.work(run, { concurrency: handler.mode === 'parallel' ? handler.concurrency : 1 });
    }
    addBacklogMetrics(metrics, database, name);
    this.#relaying = relay.runUntil(stopping);
  }

  /** The first of Nest's hooks at a stop. `Queues` then waits for the tasks that are running. */
  async onModuleDestroy(): Promise<void> {
    this.#stopping.abort();
    await settlesWithin(relayPatience, this.#relaying);
  }
}
