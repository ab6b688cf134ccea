import { refusal } from '@redress/model';
import pg from 'pg';
import { Meter } from '../statistics/meter.js';
import { busy, explained, unreachable } from './database-errors.js';
import { Work } from './work.js';

/** Each lane has its own connections, so that slow searches and slow readers never hold up writes. */
export const laneSizes = {
  calls: 12,
  searches: 8,
  streams: 4,
  attachments: 4,
  escalations: 16,
  peers: 4,
  control: 2,
} as const;
export type Lane = keyof typeof laneSizes;

// Waiting for a lock is cut short so that a stuck writer cannot take every connection with it.
export const sessionOptions = '-c TimeZone=UTC -c DateStyle=ISO -c extra_float_digits=3 -c lock_timeout=30s -c jit=off';

/** A reader who stops must not keep one of the few connections for streams. */
const streamPatienceSeconds = 60;

export class Database {
  readonly meter = new Meter();
  readonly #pools = new Map<Lane, pg.Pool>();

  constructor(
    readonly url: string,
    readonly applicationName: string,
  ) {}

  /** Runs some work that rests on no cache, and commits it. */
  async work<T>(body: (work: Work) => Promise<T>, lane: Lane = 'calls'): Promise<T> {
    const work = new Work(this, lane);
    try {
      const result = await body(work);
      await work.commit();
      return result;
    } catch (thrown) {
      throw explained(thrown);
    } finally {
      await work.close();
    }
  }

  /** Like `work`, for a read whose results go to the caller bit by bit. */
  async *stream<T>(body: (work: Work) => AsyncIterable<T>): AsyncIterable<T> {
    const work = new Work(this, 'streams');
    try {
      for await (const item of body(work)) {
        const reader = { stalled: false };
        const timer = setTimeout(() => {
          reader.stalled = true;
          void work.close();
        }, streamPatienceSeconds * 1000);
        try {
          yield item;
        } finally {
          clearTimeout(timer);
        }
        if (reader.stalled)
          throw refusal('timedOut', `The stream was ended, since nothing was read for ${streamPatienceSeconds} s.`);
      }
    } catch (thrown) {
      throw explained(thrown);
    } finally {
      await work.close();
    }
  }

  async connect(lane: Lane): Promise<pg.PoolClient> {
    const pool = this.#pool(lane);
    const isFull = pool.totalCount >= laneSizes[lane];
    if (isFull && pool.waitingCount >= pool.idleCount) this.meter.noteBlocked(pool.waitingCount - pool.idleCount);
    try {
      return await pool.connect();
    } catch (thrown) {
      throw pool.totalCount >= laneSizes[lane] ? busy() : unreachable(thrown);
    }
  }

  async cancel(connection: pg.PoolClient): Promise<void> {
    if (!('processID' in connection)) return;
    const asking = this.#pool('control').query('SELECT pg_cancel_backend($1)', [connection.processID]);
    // If the database cannot be asked, the search is about to fail for the same reason.
    await asking.catch(() => undefined);
  }

  /** For the keeping of statistics, which must not show up in them. */
  async unmetered<Row extends unknown[]>(text: string, values: unknown[] = []): Promise<Row[]> {
    return (await this.#pool('control').query<Row>({ text, values, rowMode: 'array' })).rows;
  }

  async ping(): Promise<void> {
    await this.#pool('control').query('SELECT');
  }

  async close(): Promise<void> {
    await Promise.all([...this.#pools.values()].map((pool) => pool.end()));
  }

  #pool(lane: Lane): pg.Pool {
    let pool = this.#pools.get(lane);
    if (pool) return pool;
    pool = new pg.Pool({
      connectionString: this.url,
      application_name: this.applicationName,
      options: sessionOptions,
      max: laneSizes[lane],
      pipeline: true,
      keepAlive: true,
      connectionTimeoutMillis: 30_000,
      idleTimeoutMillis: 60_000,
      // Statements prepared for earlier definitions go with their connection.
      maxLifetimeSeconds: 1800,
    });
    // A broken connection fails the query that is using it, and the pool drops an idle one.
    const ignore = () => undefined;
    pool.on('error', ignore).on('connect', (connection) => connection.on('error', ignore));
    this.#pools.set(lane, pool);
    return pool;
  }
}
