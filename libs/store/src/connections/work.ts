import { limits, type CallContext } from '@redress/model';
import type pg from 'pg';
import { databaseError, unreachable } from './database-errors.js';
import type { Database, Lane } from './database.js';
import { fenceCheck, prepared, type Fence, type Statement } from './statement.js';

const checkFence = prepared(`SELECT ${fenceCheck}`);

/**
 * One call's use of the database. It opens a transaction only when asked, so a call that needs one statement costs one
 * round trip. Rows come as arrays.
 */
export class Work {
  #fence: Fence | undefined;
  #connection: pg.PoolClient | undefined;
  #inTransaction = false;
  #spoiled = false;
  #asked = false;
  #rehearsal = false;
  /** Statements sent ahead of the next one, without waiting for their answers. */
  #ahead: Statement[] = [];

  constructor(
    private readonly database: Database,
    private readonly lane: Lane,
    fence?: Fence,
  ) {
    this.#fence = fence;
  }

  /** False while the call rests on its caches alone. The first statement checks the fence before it does anything. */
  get askedDatabase(): boolean {
    return this.#asked;
  }

  /** Makes all that follows one transaction. */
  begin(): void {
    if (!this.#inTransaction) this.#ahead.push({ text: 'BEGIN' });
    this.#inTransaction = true;
  }

  async query<Row extends unknown[]>(statement: Statement, values: readonly unknown[] = []): Promise<Row[]> {
    // Outside a transaction, a write that was sent along with the fence's check would stand even if that failed.
    if (this.#fence && !statement.checksFence && !this.#inTransaction) await this.confirm();
    return this.#send(statement, values);
  }

  async #send<Row extends unknown[]>(statement: Statement, values: readonly unknown[]): Promise<Row[]> {
    this.#asked = true;
    const connection = (this.#connection ??= await this.database.connect(this.lane));
    const { catalogVersion = null, directoryVersion = null, sessionId = null } = this.#fence ?? {};
    const fence = [catalogVersion, directoryVersion, sessionId];
    const send = ({ text, name, checksFence }: Statement, own: readonly unknown[] = []) =>
      connection.query<Row>({ text, name, rowMode: 'array', values: checksFence ? [...fence, ...own] : [...own] });

    const ahead = this.#ahead.splice(0);
    if (this.#fence && !statement.checksFence) ahead.push(checkFence);
    const began = performance.now();
    const answers = await Promise.allSettled([...ahead.map((it) => send(it)), send(statement, values)]);
    this.database.meter.noteStatements([...ahead, statement], began);

    let rows: Row[] = [];
    for (const answer of answers) {
      if (answer.status === 'rejected') throw this.#failure(answer.reason);
      rows = answer.value.rows;
    }
    this.#fence = undefined;
    return rows;
  }

  /** A query that the database gives up when the caller does. */
  async search<Row extends unknown[]>(
    context: CallContext,
    sql: string | Statement,
    values: readonly unknown[],
  ): Promise<Row[]> {
    const connection = (this.#connection ??= await this.database.connect(this.lane));
    let repeat: NodeJS.Timeout | undefined;
    const cancel = () => {
      // The cancellation may arrive late, and must not hit another call's statement.
      this.#spoiled = true;
      void this.database.cancel(connection);
      // Or early, before the statement has started.
      repeat ??= setInterval(cancel, 500);
    };
    const wait = context.deadline === undefined ? limits.searchSeconds * 1000 : context.deadline - Date.now();
    const timer = setTimeout(cancel, Math.min(context.signal.aborted ? 0 : wait, 2 ** 31 - 1));
    context.signal.addEventListener('abort', cancel);
    try {
      return await this.#send<Row>(typeof sql === 'string' ? { text: sql } : sql, values);
    } finally {
      clearTimeout(timer);
      clearInterval(repeat);
      context.signal.removeEventListener('abort', cancel);
    }
  }

  /** Has the fence checked now, before something is done that the database cannot undo. */
  async confirm(): Promise<void> {
    if (this.#fence) await this.query(checkFence);
  }

  /** Makes the commit a rollback. */
  rehearse(): void {
    this.begin();
    this.#rehearsal = true;
  }

  /** If `body` fails, undoes its writes and leaves the transaction usable. */
  async attempt<T>(body: () => Promise<T>): Promise<T> {
    await this.confirm();
    this.begin();
    const savepoint = { text: 'SAVEPOINT attempt' };
    this.#ahead.push(savepoint);
    const end = (...statements: string[]) => {
      // If no statement was sent meanwhile, neither was the savepoint.
      if (this.#ahead.at(-1) === savepoint) this.#ahead.pop();
      else this.#ahead.push(...statements.map((text) => ({ text })));
    };
    try {
      const result = await body();
      end('RELEASE attempt');
      return result;
    } catch (thrown) {
      end('ROLLBACK TO attempt', 'RELEASE attempt');
      throw thrown;
    }
  }

  async commit(): Promise<void> {
    if (this.#inTransaction) await this.query({ text: this.#rehearsal ? 'ROLLBACK' : 'COMMIT' });
    else await this.confirm();
    this.#inTransaction = false;
  }

  /** Rolls back what was not committed, and gives the connection back. */
  async close(): Promise<void> {
    if (this.#inTransaction && !this.#spoiled) {
      await this.#connection?.query('ROLLBACK').catch(() => (this.#spoiled = true));
    }
    this.#connection?.release(this.#spoiled);
    this.#connection = undefined;
  }

  /** Ends the connection on closing, with whatever state it holds. */
  discardConnection(): void {
    this.#spoiled = true;
  }

  #failure(reason: unknown): unknown {
    const fromDatabase = databaseError(reason);
    if (fromDatabase?.severity !== 'ERROR') this.#spoiled = true;
    return fromDatabase ?? unreachable(reason);
  }
}
