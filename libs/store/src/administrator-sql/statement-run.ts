import { refusal, type Refusal, type SqlStatement, type Value } from '@redress/model';
import pg from 'pg';
import Cursor from 'pg-cursor';
import { resultTypes } from './result-values.js';

export interface SqlOptions {
  /** The most rows to return. */
  readonly limit: number;
  readonly readOnly: boolean;
  /** Also count the rows past the limit. */
  readonly count?: boolean;
}

export interface SqlResult {
  readonly columns: string[];
  readonly rows: Value[][];
  /** There were more rows than the limit. */
  readonly more: boolean;
  readonly total?: number;
}

const resultMegabytes = 16;

// A statement can change statement_timeout, or catch the cancellation, so that only spares the usual case a kill.
const sessionSql = (seconds: number) => `SELECT pg_backend_pid() AS pid,
  set_config('statement_timeout', '${Math.ceil(seconds * 1000)}', true),
  set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), 'reporting'), true),
  set_config('standard_conforming_strings', 'on', true)`;

export const sqlTimedOut = (seconds: number): Refusal =>
  refusal('databaseFailed', `The SQL statement was ended after ${seconds} s (REDRESS_SQL_SECONDS).`);

/** The driver calls these two without looking whether they exist, and would end the process. */
class RowCursor extends Cursor<Value[]> {
  constructor(
    { sql, parameters }: SqlStatement,
    readonly handleCopyData: () => void,
    readonly handleCopyInResponse = handleCopyData,
  ) {
    super(sql, [...parameters], { rowMode: 'array', types: resultTypes });
  }
}

/** One statement on one connection, in a transaction of its own. */
export class StatementRun {
  /** The database's process. */
  pid?: number;
  /** Set if the connection was cut, in which case that process may still be at work. */
  abandoned?: Refusal;
  #received = 0;
  #stopReading?: (reason: Refusal) => void;

  constructor(
    private readonly client: pg.Client,
    private readonly seconds: number,
  ) {}

  async run(statement: SqlStatement, options: SqlOptions): Promise<SqlResult> {
    const { client, seconds } = this;
    const { stream } = client.connection;
    // Counted on the wire, since one cell can be larger than all our memory.
    const count = (chunk: Buffer) => {
      this.#received += chunk.length;
      if (this.#received <= resultMegabytes * 1024 * 1024) return;
      this.#abandon(refusal('databaseFailed', `The result of the SQL statement is larger than ${resultMegabytes} MB.`));
    };
    const timer = setTimeout(() => this.#abandon(sqlTimedOut(seconds)), (seconds + 1) * 1000);
    stream.on('data', count);

    try {
      await client.query(options.readOnly ? 'BEGIN READ ONLY' : 'BEGIN');
      this.pid = (await client.query<{ pid: number }>(sessionSql(seconds))).rows[0]?.pid;
      // A cursor that has had its last row does not notice that the connection is cut.
      const result = await new Promise<SqlResult>((resolve, reject) => {
        this.#stopReading = reject;
        this.#read(statement, options).then(resolve, reject);
      });
      await client.query(options.readOnly ? 'ROLLBACK' : 'COMMIT');
      return result;
    } finally {
      clearTimeout(timer);
      stream.off('data', count);
    }
  }

  #abandon(reason: Refusal): void {
    this.abandoned ??= reason;
    this.client.connection.stream.destroy();
    this.#stopReading?.(reason);
  }

  /** A cursor uses the extended protocol, in which the database takes one statement only. */
  async #read(statement: SqlStatement, { limit, readOnly, count }: SqlOptions): Promise<SqlResult> {
    const refuseCopy = () =>
      this.#abandon(refusal('databaseFailed', 'COPY cannot use STDIN or STDOUT here. Use SELECT or INSERT.'));
    const cursor = this.client.query(new RowCursor(statement, refuseCopy));
    const { rows, columns } = await new Promise<Omit<SqlResult, 'more'>>((resolve, reject) => {
      cursor.read(limit + 1, (error, found, result) =>
        error ? reject(error) : resolve({ rows: found, columns: result.fields.map(({ name }) => name) }),
      );
    });
    const more = rows.length > limit;

    // A SELECT that calls a function has its effect row by row.
    let total = rows.length;
    for (let goOn = more && (count === true || !readOnly); goOn; this.#received = 0) {
      const { length } = await cursor.read(100);
      total += length;
      goOn = length > 0;
    }
    // Not awaited, since a cut connection would never answer. The next query waits for it.
    cursor.close(() => undefined);
    return { columns, rows: rows.slice(0, limit), more, ...(count && { total }) };
  }
}
