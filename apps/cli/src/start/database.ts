import { join } from 'node:path';
import { EmbeddedPostgres } from '@redress/store';
import pg from 'pg';
import type { DataFolder } from './data-folder.js';
import { complain, reasonOf } from './report.js';
import { supervise, type Stoppable } from './supervisor.js';

export interface Database extends Stoppable {
  readonly url: string;
  /** For people: it holds no password. */
  readonly description: string;
}

const connectPatience = 10_000;

export async function embeddedDatabase(folder: DataFolder): Promise<Database> {
  const postgres = await EmbeddedPostgres.open(join(folder.path, 'postgresql'));
  const log = (line: string) => {
    if (/^PANIC|terminated by signal/.test(line)) complain(`PostgreSQL: ${line}`);
  };
  try {
    const server = await supervise('database', () => postgres.start(log));
    const stop = () => server.stop().finally(() => postgres.close());
    return { url: postgres.url, description: `embedded PostgreSQL at ${placeOf(postgres.url)}`, stop };
  } catch (thrown) {
    await postgres.close();
    throw thrown;
  }
}

export async function externalDatabase(url: string): Promise<Database> {
  const description = `PostgreSQL at ${placeOf(url)}`;
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: connectPatience });
  try {
    await client.on('error', () => undefined).connect();
  } catch (cause) {
    throw new Error(`Cannot connect to the database, ${description}: ${reasonOf(cause)}.`, { cause });
  }
  await client.end();
  return { url, description, stop: () => Promise.resolve() };
}

function placeOf(url: string): string {
  try {
    if (/^postgres(ql)?:\/\//.test(url)) {
      const { host, port, database = '' } = new pg.Client(url);
      return `${host}:${port}/${database}`;
    }
  } catch {
    // The parser's complaint may quote the password.
  }
  throw new Error('REDRESS_DATABASE_URL must have the form postgresql://USER:PASSWORD@HOST:PORT/DATABASE.');
}
