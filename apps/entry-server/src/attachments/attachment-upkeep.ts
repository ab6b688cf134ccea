import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import { Store, sweepContents } from '@redress/store';
import { Keeping } from './attachment-settings.js';

/** Frees the content that no entry holds any more. */
@Injectable()
export class AttachmentUpkeep implements OnApplicationBootstrap, BeforeApplicationShutdown {
  #timer?: NodeJS.Timeout;
  #sweeping?: Promise<void>;
  #stopping = false;

  constructor(
    private readonly store: Store,
    private readonly keeping: Keeping,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    const start = () => (this.#sweeping ??= this.#sweep().finally(() => (this.#sweeping = undefined)));
    this.#timer = setInterval(() => void start(), this.keeping.betweenSweeps * 1000);
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.#stopping = true;
    clearInterval(this.#timer);
    await this.#sweeping;
  }

  async #sweep(): Promise<void> {
    try {
      for (let more = true; more && !this.#stopping;)
        more = await this.store.database.work(sweepContents, 'attachments');
    } catch (err) {
      this.logger.warn({ err }, 'Freeing attachments failed');
    }
  }
}
