import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import { dropOrphanedItems, Store } from '@redress/store';

/** Every ten minutes, frees the items of deleted schemas. */
@Injectable()
export class SavedItemUpkeep implements OnApplicationBootstrap, BeforeApplicationShutdown {
  #timer?: NodeJS.Timeout;

  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.#timer = setInterval(() => void this.#run(), 10 * 60_000);
  }

  beforeApplicationShutdown(): void {
    clearInterval(this.#timer);
  }

  async #run(): Promise<void> {
    try {
      await this.store.database.work(dropOrphanedItems);
    } catch (err) {
      this.logger.warn({ err }, 'Freeing the saved items of deleted schemas failed');
    }
  }
}
