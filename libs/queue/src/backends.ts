import type { Queue, Worker, WorkerOptions } from 'bullmq';
import pg from 'pg';

export type AnyQueue = Pick<Queue, 'addBulk' | 'getJobState' | 'getJobCountByTypes' | 'close'> & Errors;
export type AnyWorker = Pick<Worker, 'close'> & Errors;

interface Errors {
  on(event: 'error', listener: (error: Error) => void): unknown;
}

type Processor = (job: { data: unknown }) => Promise<void>;
type Options = Omit<WorkerOptions, 'connection'>;

/** Where BullMQ keeps its jobs. Each loads its libraries when it is opened. */
export interface Backend {
  queue(name: string): AnyQueue;
  worker(name: string, processor: Processor, options: Options): AnyWorker;
  ping(): Promise<unknown>;
  close(): Promise<void>;
}

const ignore = () => undefined;

/** It need not be up yet. */
export async function redisBackend(url: string, prefix: string): Promise<Backend> {
  const [{ Queue, Worker }, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]);
  const retryStrategy = (tries: number) => Math.min(tries * 50, 500);
  // Workers wait for Redis however long it is away. Whoever adds a job is told after a moment.
  const forWorkers = new Redis(url, { retryStrategy, maxRetriesPerRequest: null }).on('error', ignore);
  const forQueues = new Redis(url, { retryStrategy, maxRetriesPerRequest: 1, commandTimeout: 10_000 });
  forQueues.on('error', ignore);
  // Nothing may be done just once at the start, or a Redis that is down then would spoil the queue for good.
  const unchecked = { skipVersionCheck: true, skipWaitingForReady: true, skipMetasUpdate: true };

  return {
    queue: (name) => new Queue(name, { connection: forQueues, prefix, ...unchecked }),
    worker: (name, processor, options) =>
      new Worker(name, processor, { ...options, connection: forWorkers, prefix, skipVersionCheck: true }),
    ping: () => forQueues.ping(),
    close() {
      for (const connection of [forWorkers, forQueues]) connection.disconnect();
      return Promise.resolve();
    },
  };
}

const sharedConnections = 3;

export async function postgresBackend(url: string, applicationName: string): Promise<Backend> {
  const { Queue, Worker, createPostgresBackend, runMigrations, DEFAULT_SCHEMA } = await import('bullmq');
  const pool = new pg.Pool({
    connectionString: url,
    application_name: applicationName,
    // Whoever adds a job can add it again, so a job need not wait for the disk.
    options: `-c search_path=${DEFAULT_SCHEMA} -c synchronous_commit=off -c jit=off`,
    max: sharedConnections,
    keepAlive: true,
    connectionTimeoutMillis: 30_000,
  });
  pool.on('error', ignore).on('connect', (connection) => connection.on('error', ignore));
  // Each queue and each worker listens for the pool's errors.
  pool.setMaxListeners(0);

  const connection = await pool.connect();
  try {
    await runMigrations(connection);
  } finally {
    connection.release();
  }

  return {
    queue: (name) => new Queue(name, { connection: pool }, createPostgresBackend),
    worker(name, processor, options) {
      // Each worker keeps one, to listen on.
      pool.options.max += 1;
      return new Worker(name, processor, { ...options, connection: pool }, createPostgresBackend);
    },
    ping: () => pool.query('SELECT'),
    close: () => pool.end(),
  };
}

/** Rejects with the reason unless Redis answers now. */
export async function pingRedis(url: string): Promise<void> {
  const { Redis } = await import('ioredis');
  const redis = new Redis(url, { retryStrategy: () => null, commandTimeout: 10_000 });
  try {
    // The command itself would only say that the connection is closed.
    await Promise.race([new Promise((_, fail) => redis.on('error', fail)), redis.ping()]);
  } finally {
    redis.disconnect();
  }
}
