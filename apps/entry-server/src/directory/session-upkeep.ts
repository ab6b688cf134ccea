import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import { dropExpiredSessions, dropOldLoginFailures, noteAccess, Store } from '@redress/store';

/** Once a minute, notes which sessions were used and forgets those that have expired. Calls then write nothing for it. */
@Injectable()
export class SessionUpkeep implements OnApplicationBootstrap, BeforeApplicationShutdown {
  #timer?: NodeJS.Timeout;

  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.#timer = setInterval(() => void this.#run(), 60_000);
  }

  beforeApplicationShutdown(): void {
    clearInterval(this.#timer);
  }

  async #run(): Promise<void> {
    try {
      await this.store.database.work(async (work) => {
        await noteAccess(work, this.store.callers.takeActiveSessions());
        await dropExpiredSessions(work);
        await dropOldLoginFailures(work);
      });
    } catch (err) {
      this.logger.warn({ err }, 'Session upkeep failed');
    }
  }
}
