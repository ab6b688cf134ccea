import type { Provider } from '@nestjs/common';
import { Health, Logger } from '@redress/service-kit';
import { postgresBackend, redisBackend, type Backend } from './backends.js';
import { JobQueue } from './job-queue.js';
import { settlesWithin } from './patience.js';
import type { QueueSettings } from './queue-settings.js';

const closePatience = 1000;

/** One service's hold on the queues: in Redis if its settings name one, and otherwise in its database. */
export class Queues {
  readonly #queues = new Map<string, JobQueue<unknown>>();

  private constructor(
    private readonly backend: Backend,
    private readonly logger: Logger,
  ) {}

  static async open(
    service: string,
    settings: Pick<QueueSettings, 'REDRESS_REDIS_URL' | 'REDRESS_REDIS_PREFIX'> & { REDRESS_DATABASE_URL: string },
    health: Pick<Health, 'dependsOn'>,
    logger: Logger,
  ): Promise<Queues> {
    const backend = await (settings.REDRESS_REDIS_URL === undefined
      ? postgresBackend(settings.REDRESS_DATABASE_URL, `redress ${service} queues`)
      : redisBackend(settings.REDRESS_REDIS_URL, settings.REDRESS_REDIS_PREFIX));
    health.dependsOn(() => backend.ping());
    return new Queues(backend, logger);
  }

  /** The same object for the same name, which cannot hold a colon. */
  queue<Data>(name: string): JobQueue<Data> {
    const queue = this.#queues.get(name) ?? new JobQueue(name, this.backend, this.logger);
    this.#queues.set(name, queue);
    return queue as JobQueue<Data>;
  }

  /** Nest calls this before any `onApplicationShutdown`, so the last jobs still find the store open. */
  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.#queues.values()].map((queue) => queue.close()));
  }

  async onApplicationShutdown(): Promise<void> {
    await settlesWithin(closePatience, this.backend.close());
  }
}

export const queuesProvider = (service: string, settings: Parameters<typeof Queues.open>[1]): Provider => ({
  provide: Queues,
  inject: [Health, Logger],
  useFactory: (health: Health, logger: Logger) => Queues.open(service, settings, health, logger),
});
