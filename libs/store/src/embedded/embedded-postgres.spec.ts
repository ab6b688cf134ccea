import { spawn } from 'node:child_process';
import { mkdtemp, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { EmbeddedPostgres } from './index.js';

async function query(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

describe('the embedded PostgreSQL, under a private folder', () => {
  let home, postgres;

  beforeAll(async () => {
    home = await mkdtemp(join(tmpdir(), 'redress-home ü-'));
    postgres = await EmbeddedPostgres.open(join(home, 'database'));
  });

  afterAll(async () => {
    await postgres.close();
    await rm(home, { recursive: true });
  });

  async function start() {
    const server = await postgres.start();
    onTestFinished(() => server.stop());
    return server;
  }

  it('is durable, speaks UTF-8, listens on loopback and leaves the folder private', async () => {
    await start();

    const rows = await query(
      postgres.url,
      `SELECT current_setting('fsync') AS fsync, current_setting('listen_addresses') AS host, upper('é') AS upper`,
    );

    expect(rows).toEqual([{ fsync: 'on', host: '127.0.0.1', upper: 'É' }]);
    expect((await stat(home)).mode & 0o777).toBe(0o700);
    expect((await stat(join(home, 'database/password'))).mode & 0o777).toBe(0o600);
  });

  it('refuses a wrong password', async () => {
    await start();

    await expect(query(postgres.url.replace(/:\w+@/, ':wrong@'), 'SELECT 1')).rejects.toMatchObject({ code: '28P01' });
  });

  it('keeps its data through a kill, even if the pid it left now belongs to another process', async () => {
    const first = await start();
    await query(postgres.url, `CREATE TABLE kept AS SELECT 'yes' AS answer`);
    process.kill(first.pid, 'SIGKILL');
    expect(await first.ended).toBe('SIGKILL');
    const bystander = spawn('sleep', ['60'], { uid: (await stat(join(home, 'database/data'))).uid });
    onTestFinished(() => void bystander.kill());
    const pidFile = join(home, 'database/data/postmaster.pid');
    await writeFile(pidFile, (await readFile(pidFile, 'utf8')).replace(/^\d+/, String(bystander.pid)));

    await start();

    expect(await query(postgres.url, 'TABLE kept')).toEqual([{ answer: 'yes' }]);
    expect(bystander.signalCode).toBeNull();
  });

  it('stops a server that an earlier start left running', async () => {
    const orphan = await start();

    await start();

    expect(await orphan.ended).toBe('exit code 0');
  });

  it('gives the reason when it cannot start', async () => {
    const version = join(home, 'database/data/PG_VERSION');
    const real = await readFile(version);
    onTestFinished(() => writeFile(version, real));
    await writeFile(version, '9.1\n');

    await expect(postgres.start()).rejects.toThrow(/did not start: database files are incompatible/);
  });
});
