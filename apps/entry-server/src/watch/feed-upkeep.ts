import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import { Store, trimFeed } from '@redress/store';

const everyMs = 10 * 60_000;

/** Trims the feeds at the start, and every ten minutes. */
@Injectable()
export class FeedUpkeep implements OnApplicationBootstrap, BeforeApplicationShutdown {
  #timer?: NodeJS.Timeout;
  #trimming?: Promise<void>;
  #stopping = false;

  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    const start = () => (this.#trimming ??= this.#trim().finally(() => (this.#trimming = undefined)));
    this.#timer = setInterval(() => void start(), everyMs);
    void start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.#stopping = true;
    clearInterval(this.#timer);
    await this.#trimming;
  }

  async #trim(): Promise<void> {
    try {
      for (const schema of (await this.store.catalogs.latest()).schemas.all()) {
        let more = true;
        while (more && !this.#stopping)
          more = await this.store.database.work((work) => trimFeed(work, schema), 'searches');
      }
    } catch (err) {
      this.logger.warn({ err }, 'Trimming the feeds failed');
    }
  }
}
