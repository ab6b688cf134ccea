import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '@redress/service-kit';
import {
  claimBatch,
  reclaimJobs,
  surveyQueue,
  takeRelayTurn,
  unpackOutbox,
  type Batch,
  type Database,
  type KindLoad,
  type OutboxTask,
  type Work,
} from '@redress/store';
import type { JobQueue } from '../job-queue.js';
import type { TaskHandler } from './task-handler.js';

/** The handler of one kind of task, and the queue that leads to it. */
export interface Route {
  readonly handler: TaskHandler<OutboxTask>;
  readonly queue: JobQueue<Batch>;
}

/**
 * In milliseconds. The relay polls, because NOTIFY would make writes commit one at a time. It slows from the shortest
 * pause to the longest while it finds nothing.
 */
const pauses = { shortest: 40, longest: 200, afterTrouble: 1000 };

/** A batch that no worker has started after so many milliseconds counts as lost. If it turns up later, it is empty. */
const queuedLease = 3000;

const batchSizes = { parallel: 1, serial: 100, batch: 500 };

/** Only what can start soon is queued, so the backlog stays in the database and a wiped Redis costs little. */
function roomFor({ handler }: Route, { held, queued }: KindLoad): number {
  if (handler.mode === 'parallel') return Math.max(0, handler.concurrency - queued);
  return held === 0 ? 1 : 0;
}

/** Moves work from the outbox to the queues. Any number can run: they take turns. */
export class Relay {
  #woken = new AbortController();
  #troubled = false;

  constructor(
    private readonly name: string,
    private readonly routes: ReadonlyMap<string, Route>,
    private readonly database: Database,
    private readonly logger: Logger,
    private readonly mostAttempts: number,
  ) {}

  async runUntil(stopping: AbortSignal): Promise<void> {
    stopping.addEventListener('abort', () => this.wake());
    let pause = pauses.shortest;
    while (!stopping.aborted) {
      this.#woken = new AbortController();
      try {
        pause = (await this.#turn()) ? pauses.shortest : Math.min(pause + pauses.shortest, pauses.longest);
        this.#troubled = false;
      } catch (err) {
        if (!this.#troubled) this.logger.warn({ err, queue: this.name }, 'The relay is held up, and keeps trying');
        this.#troubled = true;
        pause = pauses.afterTrouble;
      }
      await sleep(pause, undefined, { signal: this.#woken.signal }).catch(() => undefined);
    }
  }

  /** Cuts the pause short. */
  wake(): void {
    this.#woken.abort();
  }

  /** Returns whether there was anything to do. */
  async #turn(): Promise<boolean> {
    const claimed = await this.database.work(async (work) => {
      const { hasRows, openings } = await this.#survey(work);
      if (!hasRows && openings.length === 0) return undefined;
      if (!(await takeRelayTurn(work, this.name))) return [];
      if (hasRows) await unpackOutbox(work, this.name);
      return this.#claim(work);
    });
    await Promise.all((claimed ?? []).map(({ route, batches }) => route.queue.add(batches.map((data) => ({ data })))));
    return claimed !== undefined;
  }

  async #survey(work: Work) {
    const { hasRows, ready } = await surveyQueue(work, this.name, [...this.routes.keys()]);
    const openings = ready.flatMap((load) => {
      const route = this.routes.get(load.kind);
      const room = route ? roomFor(route, load) : 0;
      return route && room > 0 ? { kind: load.kind, route, room } : [];
    });
    return { hasRows, openings };
  }

  async #claim(work: Work): Promise<{ route: Route; batches: Batch[] }[]> {
    const claimed = [];
    for (const { kind, route, room } of (await this.#survey(work)).openings) {
      const { mode } = route.handler;
      // Of tasks that are done together, none can be blamed.
      if (mode !== 'batch') {
        await reclaimJobs(work, { queue: this.name, kind, inTurn: mode === 'serial', mostAttempts: this.mostAttempts });
      }
      const size = ('size' in route.handler ? route.handler.size : undefined) ?? batchSizes[mode];
      const { id, jobIds } = await claimBatch(work, { queue: this.name, kind, most: room * size, lease: queuedLease });
      const parts = Array.from({ length: Math.ceil(jobIds.length / size) }, (_, at) => at * size);
      claimed.push({ route, batches: parts.map((from) => ({ id, jobIds: jobIds.slice(from, from + size) })) });
    }
    return claimed;
  }
}
