/**
 * Queues on BullMQ, the same on Redis and on PostgreSQL. A service extends its settings with `queueSettings.shape`,
 * and gets `Queues` from `queuesProvider(name, settings)`.
 *
 * For work that must not be lost, use the outbox. Call `addToOutbox(work, tasks, 'mail')` of `@redress/store` in the
 * transaction that makes the work necessary, and provide `new OutboxWorker({ queue: 'mail', handlers, … })` in the
 * service that does it. That brings the relay, retries, parking, metrics and `redress jobs`.
 *
 * A service that keeps its own record of what is to do uses `queues.queue(name)`, with its `add`, `has` and `work`.
 */
export { pingRedis } from './backends.js';
export type { JobQueue, NewJob } from './job-queue.js';
export { OutboxWorker, type OutboxWorkerOptions } from './outbox/outbox-worker.js';
export type { TaskHandler, TaskHandlers } from './outbox/task-handler.js';
export { PrivateRedis, type RunningRedis } from './private-redis.js';
export { queueSettings, type QueueSettings } from './queue-settings.js';
export { Queues, queuesProvider } from './queues.js';
