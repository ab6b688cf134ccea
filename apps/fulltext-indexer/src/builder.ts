import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import {
  advanceBuild,
  entriesAfter,
  holdingIndex,
  indexesToBuild,
  noteBuildFailure,
  Store,
  type IndexKey,
} from '@redress/store';
import { IndexMetrics } from './index-metrics.js';

/** In milliseconds. */
const pauses = { idle: 500, afterFailure: 5000 };

interface Pace {
  readonly entries: number;
  readonly notBefore?: number;
}

const firstPace: Pace = { entries: 100 };
const nameOf = ({ schemaId, fieldId }: IndexKey) => `${schemaId} ${fieldId}`;

/** Works the builds that are under way, a step of each in turn. Replicas pass over those that another is at. */
@Injectable()
export class Builder implements OnApplicationBootstrap, OnModuleDestroy {
  readonly #stopping = new AbortController();
  readonly #paces = new Map<string, Pace>();
  #running = Promise.resolve();

  constructor(
    private readonly store: Store,
    private readonly metrics: IndexMetrics,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.#running = this.#run(this.#stopping.signal);
  }

  async onModuleDestroy(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  async #run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const advanced = await this.#round(signal).catch((err: unknown) => {
        // The relay and the health check report a database that is away.
        this.logger.debug({ err }, 'The builds of full-text indexes are held up');
        return false;
      });
      if (!advanced) await sleep(pauses.idle, undefined, { signal }).catch(() => undefined);
    }
  }

  async #round(signal: AbortSignal): Promise<boolean> {
    let advanced = false;
    for (const key of await this.store.database.work(indexesToBuild)) {
      if (!signal.aborted && (await this.#step(key))) advanced = true;
    }
    return advanced;
  }

  async #step({ schemaId, fieldId }: IndexKey): Promise<boolean> {
    const { database } = this.store;
    const key = { schemaId, fieldId };
    const { entries, notBefore = 0 } = this.#paces.get(nameOf(key)) ?? firstPace;
    if (Date.now() < notBefore) return false;
    try {
      const step = await holdingIndex(database, { ...key, unlessBusy: true }, (work, index) =>
        advanceBuild(work, index, entries),
      );
      if (typeof step === 'object') {
        this.metrics.count('build', step);
        this.#paces.set(nameOf(key), { entries: entriesAfter(step) });
      } else if (step) {
        this.#paces.delete(nameOf(key));
        this.logger.info(key, `The build of a full-text index has ${step}`);
      }
      return step !== undefined;
    } catch (err) {
      this.#paces.set(nameOf(key), { ...firstPace, notBefore: Date.now() + pauses.afterFailure });
      this.logger.warn({ err, ...key }, 'The build of a full-text index failed, and will be tried again');
      await database.work((work) => noteBuildFailure(work, key, err instanceof Error ? err.message : String(err)));
      return false;
    }
  }
}
