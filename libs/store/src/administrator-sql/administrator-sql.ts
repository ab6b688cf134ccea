import { excerpt, Refusal, refusal, type SqlStatement } from '@redress/model';
import pg from 'pg';
import { databaseError, hasState, sqlStates } from '../connections/database-errors.js';
import { sessionOptions } from '../connections/database.js';
import type { StoreSettings } from '../store-settings.js';
import { reportingUrl } from './reporting-login.js';
import type { SqlSettings } from './sql-settings.js';
import { sqlTimedOut, StatementRun, type SqlOptions, type SqlResult } from './statement-run.js';

const readOnlyTransaction = '25006';
const insufficientPrivilege = '42501';
const ignore = () => undefined;

const failed = (thrown: unknown, what: string) =>
  new Refusal(
    refusal('databaseFailed', `${what}: ${excerpt(thrown instanceof Error ? thrown.message : String(thrown), 1000)}.`)
      .messages,
    { cause: thrown },
  );

/** Runs SQL that administrators wrote, under a login that cannot see our own tables. It connects when first used. */
export class AdministratorSql {
  #pool?: Promise<pg.Pool>;

  constructor(
    private readonly settings: StoreSettings & SqlSettings,
    private readonly connections = 4,
  ) {}

  /** Only the operator's own login can write, and only if `readOnly` is false. */
  async query(statement: SqlStatement, options: SqlOptions): Promise<SqlResult> {
    const { REDRESS_SQL_URL: operatorsUrl, REDRESS_SQL_SECONDS: seconds } = this.settings;
    const readOnly = options.readOnly || operatorsUrl === undefined;
    const pool = await this.#open();
    const client = await pool.connect().catch((thrown: unknown) => {
      throw failed(thrown, `There is no connection for the SQL login (see REDRESS_SQL_URL)`);
    });

    const run = new StatementRun(client, seconds);
    const started = Date.now();
    try {
      const result = await run.run(statement, { ...options, readOnly });
      // Settings, prepared statements, temporary tables and advisory locks can all outlive a transaction.
      await client.query('DISCARD ALL').then(
        () => client.release(),
        () => client.release(true),
      );
      return result;
    } catch (thrown) {
      client.release(true);
      if (run.abandoned) await terminate(pool.options, run.pid);
      if (run.abandoned) throw run.abandoned;
      if (hasState(thrown, sqlStates.cancelled) && Date.now() - started >= seconds * 1000) throw sqlTimedOut(seconds);
      if (readOnly && !options.readOnly && hasState(thrown, readOnlyTransaction, insufficientPrivilege)) {
        const reason = `SQL can only read the reporting views, unless the operator names another login in REDRESS_SQL_URL`;
        throw refusal('notAllowedByOperator', `${reason}: ${excerpt(databaseError(thrown)?.message ?? '')}.`);
      }
      throw failed(thrown, 'The SQL statement failed');
    }
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#pool?.then((pool) => pool.end(), ignore);
  }

  #open(): Promise<pg.Pool> {
    return (this.#pool ??= this.#createPool().catch((thrown: unknown) => {
      this.#pool = undefined;
      throw thrown;
    }));
  }

  async #createPool(): Promise<pg.Pool> {
    const pool = new pg.Pool({
      connectionString: this.settings.REDRESS_SQL_URL ?? (await reportingUrl(this.settings)),
      application_name: 'redress sql',
      options: sessionOptions,
      max: this.connections,
      keepAlive: true,
      connectionTimeoutMillis: Math.max(this.settings.REDRESS_SQL_SECONDS, 10) * 1000,
      idleTimeoutMillis: 60_000,
    });
    return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  }
}

/** Ends a database process, and with it its locks. The pool may have no connection to spare for that. */
async function terminate(config: pg.ClientConfig, pid: number | undefined): Promise<void> {
  const client = new pg.Client(config).on('error', ignore);
  try {
    await client.connect();
    await client.query(
      'SELECT pg_terminate_backend(pid, 2000) FROM pg_stat_activity WHERE pid = $1 AND usename = session_user',
      [pid],
    );
  } catch {
    // If the database cannot be asked, the caller still has to hear why the statement was abandoned.
  } finally {
    await client.end();
  }
}
