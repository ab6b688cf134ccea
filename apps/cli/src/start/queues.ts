import { pingRedis, PrivateRedis, queueSettings } from '@redress/queue';
import { complain, reasonOf } from './report.js';
import { supervise, type Stoppable } from './supervisor.js';

export interface QueueBackend extends Stoppable {
  /** Unset if the queues are in the database. */
  readonly redisUrl?: string;
  /** For people: it holds no password. */
  readonly description: string;
}

const nothingToStop = () => Promise.resolve();

export async function externalQueues(redisUrl: string): Promise<QueueBackend> {
  if (!queueSettings.shape.REDRESS_REDIS_URL.safeParse(redisUrl).success) {
    throw new Error('REDRESS_REDIS_URL must have the form redis://[USER:PASSWORD@]HOST:PORT, or rediss:// for TLS.');
  }
  const description = `Redis at ${new URL(redisUrl).host}`;
  await pingRedis(redisUrl).catch((cause: unknown) => {
    throw new Error(`Cannot connect to the queues, ${description}: ${reasonOf(cause)}`, { cause });
  });
  return { redisUrl, description, stop: nothingToStop };
}

/** A private Redis if this machine has one that runs, and otherwise the database. */
export async function ownQueues(): Promise<QueueBackend> {
  const inDatabase = (why: string) => ({ description: `in PostgreSQL, as ${why}`, stop: nothingToStop });
  const redis = await PrivateRedis.find();
  if (!redis) return inDatabase('there is no redis-server on PATH');
  try {
    const server = await supervise('Redis server', () => redis.start());
    const description = `private Redis at ${new URL(redis.url).host}`;
    return { redisUrl: redis.url, description, stop: () => server.stop() };
  } catch (thrown) {
    complain(reasonOf(thrown));
    return inDatabase('redis-server did not start');
  }
}
