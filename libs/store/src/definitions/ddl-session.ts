import { setTimeout as sleep } from 'node:timers/promises';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import { busy, hasState, sqlStates } from '../connections/database-errors.js';
import { indexingLock } from '../full-text/index-state.js';

const restructuringLock = 0x52_65_64_72;
const patienceMs = 60_000;

/** The connection that holds the cluster's one lock on changing definitions. */
export class DdlSession {
  private constructor(private readonly runner: QueryRunner) {}

  static async hold<T>(source: DataSource, body: (session: DdlSession) => Promise<T>): Promise<T> {
    const session = new DdlSession(source.createQueryRunner());
    try {
      // Polled, since a statement that waited would hold a snapshot, which a concurrent index build waits for in turn.
      while (!(await session.holds(`pg_try_advisory_lock(${restructuringLock})`))) await sleep(20);
      return await body(session);
    } finally {
      // If the connection broke, the lock went with it.
      await session.query('SELECT pg_advisory_unlock_all()').catch(() => undefined);
      await session.runner.release();
    }
  }

  get tables(): EntityManager {
    return this.runner.manager;
  }

  query<Row = unknown>(sql: string, values?: unknown[]): Promise<Row[]> {
    return this.tables.query<Row[]>(sql, values);
  }

  async holds(condition: string): Promise<boolean> {
    const [row] = await this.query<{ answer: boolean }>(`SELECT ${condition} AS answer`);
    return row?.answer === true;
  }

  /**
   * A transaction that never keeps traffic waiting. While a statement waits for a table's lock, every later call
   * queues behind it, so it gives up quickly and tries again. Full-text indexers at work leave no gap that short, so
   * every second try has them pause first. The other tries do not depend on an indexer that is stuck.
   */
  async politely(body: () => Promise<unknown>): Promise<void> {
    const giveUp = Date.now() + patienceMs;
    for (let attempt = 0; ; attempt++) {
      try {
        await this.tables.transaction(async () => {
          if (attempt % 2 === 1) {
            await this.query(`SET LOCAL lock_timeout = '5s'; SELECT pg_advisory_xact_lock(${indexingLock})`);
          }
          await this.query(`SET LOCAL lock_timeout = '75ms'`);
          await body();
        });
        return;
      } catch (thrown) {
        if (!hasState(thrown, sqlStates.lockTimeout, sqlStates.deadlock)) throw thrown;
        if (Date.now() > giveUp) throw busy();
        await sleep(Math.min(20 * 2 ** attempt, 1000));
      }
    }
  }
}
