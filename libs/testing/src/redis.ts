import { randomUUID } from 'node:crypto';
import { PrivateRedis } from '@redress/queue';

export interface TestRedis {
  /** The settings that lead to it. Others may be using the server, so never flush it. */
  readonly env: { readonly REDRESS_REDIS_URL: string; readonly REDRESS_REDIS_PREFIX: string };
  /** Also deletes the keys. */
  stop(): Promise<void>;
}

const image = 'redis:7-alpine';

const envFor = (url: string) => ({ REDRESS_REDIS_URL: url, REDRESS_REDIS_PREFIX: `redress-test-${randomUUID()}` });

/** Keys of their own on the server that REDRESS_REDIS_URL names, if it is set. */
export function namedRedis(): TestRedis | undefined {
  const url = process.env.REDRESS_REDIS_URL;
  if (!url) return undefined;
  const env = envFor(url);
  return {
    env,
    async stop() {
      const { Redis } = await import('ioredis');
      const redis = new Redis(url);
      const pages = redis.scanStream({ match: `${env.REDRESS_REDIS_PREFIX}:*` }) as AsyncIterable<string[]>;
      for await (const keys of pages) if (keys.length > 0) await redis.del(keys);
      redis.disconnect();
    },
  };
}

async function redisInContainer(): Promise<TestRedis | undefined> {
  const { GenericContainer, getContainerRuntimeClient } = await import('testcontainers');
  if (!(await getContainerRuntimeClient().catch(() => undefined))) return undefined;
  const password = randomUUID();
  const container = await new GenericContainer(image)
    .withCommand(['redis-server', '--requirepass', password])
    .withExposedPorts(6379)
    .start();
  return {
    env: envFor(`redis://:${password}@${container.getHost()}:${container.getMappedPort(6379)}`),
    async stop() {
      await container.stop();
    },
  };
}

async function redisOnPath(): Promise<TestRedis | undefined> {
  const redis = await PrivateRedis.find();
  if (!redis) return undefined;
  const server = await redis.start();
  return { env: envFor(redis.url), stop: () => server.stop() };
}

/** From REDRESS_REDIS_URL, else a Docker engine, else PATH. With none it is undefined, and the cases are skipped. */
export const startRedis = async (): Promise<TestRedis | undefined> =>
  namedRedis() ?? (await redisInContainer()) ?? (await redisOnPath());
