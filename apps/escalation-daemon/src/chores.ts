import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { Logger, Shutdown } from '@redress/service-kit';

const pauseAfterFailure = 2000;

/** What the daemon does over and over until it stops. */
@Injectable()
export class Chores implements BeforeApplicationShutdown {
  /** Aborted when the daemon starts to stop. */
  readonly stopping: AbortSignal;
  readonly #loops: Promise<void>[] = [];

  constructor(
    private readonly logger: Logger,
    shutdown: Shutdown,
  ) {
    const controller = new AbortController();
    shutdown.onBegin(() => controller.abort());
    this.stopping = controller.signal;
    // Each call to an entry server listens.
    setMaxListeners(0, this.stopping);
  }

  /** The chore returns how many milliseconds to wait until the next time. */
  repeat(name: string, chore: () => Promise<number>): void {
    const loop = async () => {
      while (!this.stopping.aborted) {
        const pause = await chore().catch((err: unknown) => {
          this.logger.warn({ err }, `${name} failed`);
          return pauseAfterFailure;
        });
        await sleep(pause, undefined, { signal: this.stopping }).catch(() => undefined);
      }
    };
    this.#loops.push(loop());
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.#loops);
  }
}
