import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import { dropExpiredNotifications, Store } from '@redress/store';

const interval = 10 * 60_000;

/** Deletes what is past its 30 days. Reads leave it out in any case, so this only frees the space. */
@Injectable()
export class Upkeep implements OnApplicationBootstrap, BeforeApplicationShutdown {
  #timer?: NodeJS.Timeout;
  #stopped = false;

  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    void this.#run();
    this.#timer = setInterval(() => void this.#run(), interval);
  }

  beforeApplicationShutdown(): void {
    this.#stopped = true;
    clearInterval(this.#timer);
  }

  async #run(): Promise<void> {
    try {
      for (let more = true; more && !this.#stopped;) more = await this.store.database.work(dropExpiredNotifications);
    } catch (err) {
      if (!this.#stopped) this.logger.warn({ err }, 'Old notifications could not be deleted');
    }
  }
}
