import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Queues, type JobQueue } from '@redress/queue';
import { Logger } from '@redress/service-kit';
import { claimLanes, forgetOldDeliveries, hurryOperations, Store, type PeerLane } from '@redress/store';
import { Timing } from './lane-settings.js';
import { LaneWork } from './lane-work.js';

/** A peer that hangs keeps one, and no more. */
const lanesAtOnce = 256;

/** In milliseconds. */
const pauses = { usual: 250, afterTrouble: 1000, betweenUpkeeps: 3_600_000 };

/** Gives each peer that has work a job of its own. A job that is lost is made again when its lease has run out. */
@Injectable()
export class Dispatcher implements OnApplicationBootstrap, OnModuleDestroy {
  readonly #stopping = new AbortController();
  readonly #queue: JobQueue<PeerLane>;
  #woken = new AbortController();
  #hurries = false;
  #nextUpkeep = 0;

  constructor(
    private readonly store: Store,
    queues: Queues,
    private readonly lanes: LaneWork,
    private readonly timing: Timing,
    private readonly logger: Logger,
  ) {
    this.#queue = queues.queue('dso-lanes');
  }

  onApplicationBootstrap(): void {
    this.#queue.work((lane) => this.lanes.run(lane, this.#stopping.signal), { concurrency: lanesAtOnce });
    process.on('SIGUSR2', this.#hurry);
    void this.#run();
  }

  onModuleDestroy(): void {
    process.off('SIGUSR2', this.#hurry);
    this.#stopping.abort();
    this.wake();
  }

  wake(): void {
    this.#woken.abort();
  }

  readonly #hurry = () => {
    this.#hurries = true;
    this.wake();
  };

  async #run(): Promise<void> {
    for (let troubled = false; !this.#stopping.signal.aborted;) {
      this.#woken = new AbortController();
      try {
        await this.#turn();
        troubled = false;
      } catch (err) {
        if (!troubled) this.logger.warn({ err }, 'Distributed operations are held up, and will be tried again');
        troubled = true;
      }
      const { signal } = this.#woken;
      await sleep(troubled ? pauses.afterTrouble : pauses.usual, undefined, { signal }).catch(() => undefined);
    }
  }

  async #turn(): Promise<void> {
    const { database } = this.store;
    if (this.#hurries) {
      this.#hurries = false;
      await database.work(hurryOperations);
    }
    const lanes = await database.work((work) => claimLanes(work, this.timing.lease));
    await this.#queue.add(lanes.map((data) => ({ data })));
    if (Date.now() < this.#nextUpkeep) return;
    this.#nextUpkeep = Date.now() + pauses.betweenUpkeeps;
    await database.work(forgetOldDeliveries);
  }
}
