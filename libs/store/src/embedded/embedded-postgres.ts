import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chmod, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { accountFor, dataPathFor, handOver, type Account } from './account.js';
import { createCluster, dataIn, passwordIn, superuser } from './cluster.js';
import { leaveWill } from './last-will.js';
import { clearLeftovers, markOf, readPidFile } from './pid-file.js';
import { environment, findPrograms, type Programs } from './programs.js';
import { reservePort } from './reserved-ports.js';

const host = '127.0.0.1';
const database = 'redress';

const settings = {
  listen_addresses: host,
  unix_socket_directories: '',
  max_connections: 200,
  // An import makes the views of all its schemas in one transaction, with a few locks for each.
  max_locks_per_transaction: 256,
  fsync: 'on',
  synchronous_commit: 'on',
  // Compiling a plan takes longer than nearly any of our queries.
  jit: 'off',
  timezone: 'UTC',
  log_timezone: 'UTC',
  log_line_prefix: '',
  log_checkpoints: 'off',
  // Errors go to the service that caused them. Here they would put users' values in the log.
  log_min_messages: 'log',
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
};

export interface RunningPostgres {
  readonly pid: number;
  /** Resolves when the server has ended, for whatever reason, with its exit code or signal in words. */
  readonly ended: Promise<string>;
  stop(): Promise<void>;
}

/** A private PostgreSQL in one folder. The caller sees to it that nobody else opens the folder meanwhile. */
export class EmbeddedPostgres {
  private constructor(
    private readonly data: string,
    private readonly account: Account,
    private readonly programs: Programs,
    private readonly password: string,
    private readonly port: number,
  ) {}

  /** Creates the database if the folder does not exist. */
  static async open(path: string): Promise<EmbeddedPostgres> {
    const folder = resolve(path);
    const data = dataIn(folder);
    const account = await accountFor(data);
    const programs = await findPrograms(account);
    try {
      if (!existsSync(folder)) await createCluster(folder, programs, account);
      await handOver(data, account);
      // PostgreSQL insists on this, and a restored copy may have lost it.
      await chmod(data, 0o700);
      const password = await readFile(passwordIn(folder), 'utf8');
      return new EmbeddedPostgres(data, account, programs, password.trim(), await reservePort(host));
    } catch (thrown) {
      await programs.release();
      throw thrown;
    }
  }

  /** The same for every `start`, so that services find a restarted server. */
  get url(): string {
    return this.urlOf(database);
  }

  /** Resolves once the server takes connections. It stops by itself if this process dies. */
  async start(log: (line: string) => void = () => undefined): Promise<RunningPostgres> {
    await clearLeftovers(this.data);
    let complaint: string | undefined;
    const server = await this.launch((line) => {
      if (/^(FATAL|PANIC|postgres):/.test(line)) complaint ??= line.replace(/^\w+:\s+/, '');
      log(line);
    });

    try {
      const ending = await this.untilReady(server);
      if (ending !== undefined) throw new Error(`The database in ${this.data} did not start: ${complaint ?? ending}.`);
      await this.createDatabase();
      return server;
    } catch (thrown) {
      await server.stop();
      throw thrown;
    }
  }

  /** Call after the last `stop`. */
  close(): Promise<void> {
    return this.programs.release();
  }

  private urlOf(name: string): string {
    return `postgresql://${superuser}:${this.password}@${host}:${this.port}/${name}?sslmode=disable`;
  }

  private async launch(log: (line: string) => void): Promise<RunningPostgres> {
    const options = Object.entries({ ...settings, port: this.port }).map(([name, value]) => `--${name}=${value}`);
    const args = ['-D', dataPathFor(this.account, this.data), await markOf(this.data), ...options];
    // Detached, so that Ctrl-C in a terminal does not stop it under services that are finishing their calls.
    const child = spawn(this.programs.postgres, args, {
      ...this.account,
      cwd: this.data,
      env: environment,
      detached: true,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const pid = await new Promise<number>((started, failed) => {
      child.on('error', failed).once('spawn', () => started(Number(child.pid)));
    });
    const revoke = leaveWill('kill', '-INT', String(pid));
    child.once('exit', revoke);
    createInterface(child.stderr).on('line', log);

    // `close` also waits for the server's own children, which hold its log open.
    const ended = new Promise<string>((done) => {
      child.once('close', (code, signal) => done(signal ?? `exit code ${String(code)}`));
    });
    const stop = async () => {
      child.kill('SIGINT');
      await ended;
    };
    return { pid, ended, stop };
  }

  /** Returns how the server ended, if it did. There is no time limit, since recovery takes as long as it takes. */
  private async untilReady(server: RunningPostgres): Promise<string | undefined> {
    for (;;) {
      const ending = await Promise.race([server.ended, sleep(20, undefined)]);
      const { pid, ready } = await readPidFile(this.data);
      if (ending !== undefined || (ready && pid === server.pid)) return ending;
    }
  }

  private async createDatabase(): Promise<void> {
    const client = new pg.Client(this.urlOf('postgres'));
    // A lost connection also rejects the query.
    await client.on('error', () => undefined).connect();
    try {
      const { rowCount } = await client.query('SELECT FROM pg_database WHERE datname = $1', [database]);
      if (rowCount === 0) await client.query(`CREATE DATABASE ${database}`);
    } finally {
      await client.end();
    }
  }
}
