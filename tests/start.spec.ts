import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { login } from '@redress/client';
import { PrivateRedis } from '@redress/queue';
import { builtFile, descendants, reservePort, runCli, startDatabase, startInstall, survivors } from '@redress/testing';
import { Redis } from 'ioredis';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

const patience = { timeout: 40_000, interval: 100 };
const freePorts = ['--http-port', '0', '--grpc-port', '0'];
const hasRedis = await PrivateRedis.find();
const group = (id) => ({ 'Group Name': `Group ${id}`, 'Group ID': id });

/** These cases look at processes through /proc. */
const itOnLinux = it.skipIf(process.platform !== 'linux');

async function newFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'redress-test-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

async function newInstall(options) {
  const install = await startInstall({ separate: true, ...options });
  onTestFinished(() => install.stop());
  return install;
}

function expectOneLine({ code, stderr }, reason) {
  expect({ code, lines: stderr.trimEnd().split('\n') }).toEqual({ code: 1, lines: [expect.stringMatching(reason)] });
}

describe('a running install', () => {
  let install;
  const ready = () => fetch(`${install.http}/readyz`).then(({ status }) => status, String);

  beforeAll(async () => {
    install = await startInstall({ separate: true, queues: 'own' });
  });

  afterAll(() => install?.stop());

  it('prints its addresses, and keeps its secrets to itself', async () => {
    const output = install.controller.output();

    expect(await ready()).toBe(200);
    expect(output).toContain(install.http);
    expect(output).toContain(install.grpc);
    expect(output).not.toContain(install.adminPassword);
    expect(output).not.toContain(new URL(install.databaseUrl).password);
    expect((await stat(install.dataDir)).mode & 0o777).toBe(0o700);
    expect((await stat(join(install.dataDir, 'cluster-secret'))).mode & 0o777).toBe(0o600);
  });

  it.skipIf(!hasRedis || process.platform !== 'linux')('keeps a Redis of its own, with a hidden password', async () => {
    const { host, password } = new URL(install.redisUrl);
    const processes = descendants(install.controller.pid);
    const stranger = new Redis(`redis://${host}`, { enableReadyCheck: false, retryStrategy: () => null });
    onTestFinished(() => stranger.disconnect());

    expect(install.controller.output()).toContain(`private Redis at ${host}`);
    expect(install.controller.output() + processes.map(({ command }) => command).join()).not.toContain(password);
    await expect(stranger.on('error', () => undefined).keys('*')).rejects.toThrow();

    process.kill(processes.find(({ command }) => command.includes('redis-server')).pid, 'SIGKILL');
    await expect.poll(() => install.controller.output(), patience).toContain('The Redis server is running again.');
    await expect.poll(ready, patience).toBe(200);
  });

  itOnLinux('is not ready while a worker does not answer', async () => {
    const { pid } = descendants(install.controller.pid).find(({ command }) => command.includes('filter-worker.js'));

    process.kill(pid, 'SIGSTOP');
    const meanwhile = await ready();
    process.kill(pid, 'SIGCONT');

    expect(meanwhile).toBe(503);
    await expect.poll(ready, patience).toBe(200);
  });

  it('keeps a second start out of its data folder', async () => {
    expectOneLine(await runCli(['start', ...freePorts], { env: { REDRESS_DATA_DIR: install.dataDir } }), /is in use/);
    expect(await ready()).toBe(200);
  });

  itOnLinux('takes no harm from SIGHUP and SIGUSR1', async () => {
    const all = descendants(install.controller.pid);
    const database = all.find(({ command }) => command.includes('bin/postgres'));
    const before = all.filter(({ parent }) => parent !== database.pid);

    for (const signal of ['SIGHUP', 'SIGUSR1']) process.kill(install.controller.pid, signal);
    await install.admin.verify();

    expect(await ready()).toBe(200);
    expect(survivors(before)).toEqual(before);
    expect(install.controller.output()).not.toMatch(/Debugger|Stopping/);
  });

  itOnLinux.each([
    ['entry-server', 'entry-server.js', 101],
    ['admin-server', 'admin-server.js', 102],
    ['gateway', 'gateway.js', 103],
    ['database', 'bin/postgres', 104],
  ])('restarts the %s when it is killed, and loses nothing', async (name, program, groupId) => {
    const { id } = await install.admin.entries.create('Group', group(groupId));

    process.kill(descendants(install.controller.pid).find(({ command }) => command.includes(program)).pid, 'SIGKILL');

    await expect.poll(() => install.controller.output(), patience).toContain(`The ${name} is running again.`);
    await expect.poll(ready, patience).toBe(200);
    await expect.poll(() => install.admin.entries.get('Group', id), patience).toMatchObject({ values: group(groupId) });
    await expect.poll(() => install.admin.schemas.get('Group'), patience).toMatchObject({ name: 'Group' });
  });
});

describe('stopping', () => {
  itOnLinux.each([
    ['SIGINT', 0],
    ['SIGKILL', null],
  ])('by %s leaves no process behind, and the next start has the data and the logins', async (signal, code) => {
    const dataDir = await newFolder();
    const first = await newInstall({ dataDir, queues: 'own' });
    const { id } = await first.admin.entries.create('Group', group(100));
    const processes = descendants(first.controller.pid);
    expect(processes.length).toBeGreaterThan(4);

    expect(await first.controller.stop(signal)).toBe(code);
    await expect.poll(() => survivors(processes), patience).toEqual([]);

    const second = await newInstall({ dataDir, adminPassword: first.adminPassword, args: ['--single-process'] });
    const headers = { authorization: `AR-JWT ${first.admin.token}` };
    const entry = await fetch(`${second.http}/api/arsys/v1/entry/Group/${id}`, { headers });
    expect(await entry.json()).toMatchObject({ values: group(100) });
    expect(descendants(second.controller.pid).filter(({ command }) => command.includes('.js'))).toEqual([]);
  });

  it('by SIGTERM finishes the calls in flight', async () => {
    const install = await newInstall();
    const blocker = new pg.Client(install.databaseUrl);
    await blocker.on('error', () => undefined).connect();
    const { rows } = await blocker.query(`SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
      WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`);
    await blocker.query(`BEGIN; LOCK ${rows.map(({ name }) => name).join()} IN EXCLUSIVE MODE`);
    const created = fetch(`${install.http}/api/arsys/v1/entry/Group`, {
      method: 'POST',
      headers: { authorization: `AR-JWT ${install.admin.token}` },
      body: JSON.stringify({ values: group(100) }),
    });
    // The services' own chores wait too, but for other tables.
    const held = `SELECT FROM pg_locks
      WHERE NOT granted AND relation IN ('entries.s2'::regclass, 'redress.directory_state'::regclass)`;
    await expect.poll(async () => (await blocker.query(held)).rowCount).not.toBe(0);

    const stopped = install.controller.stop();
    await expect.poll(() => fetch(`${install.http}/healthz`).catch(() => 'closed'), patience).toBe('closed');
    await blocker.end();

    expect((await created).status).toBe(201);
    expect(await stopped).toBe(0);
    expect(install.controller.output()).not.toContain('Cancelling');
  });

  itOnLinux('the npm above it stops all too, and its first start shows a password that works', async () => {
    // Our own start script, in a project that has nothing to build.
    const cwd = await newFolder();
    const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
    await writeFile(join(cwd, 'package.json'), JSON.stringify({ scripts }));
    await mkdir(join(cwd, 'tools'));
    await writeFile(join(cwd, 'tools/prepare.js'), '');
    await symlink(builtFile('.'), join(cwd, 'dist'));
    const env = { PATH: process.env.PATH, HOME: cwd, npm_config_update_notifier: 'false' };
    const npm = spawn('npm', ['start', '--', ...freePorts], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void npm.kill());
    let output = '';
    npm.stdout.on('data', (chunk) => (output += chunk));
    await expect.poll(() => output, patience).toContain('gRPC');
    const [password, server] = [/Password +(\S+)/, /gRPC +(\S+)/].map((line) => line.exec(output)[1]);
    (await login({ server, user: 'admin', password })).close();
    const processes = descendants(npm.pid);

    npm.kill('SIGKILL');

    await expect.poll(() => survivors(processes), patience).toEqual([]);
    expect(output).toContain('Stopping.');
  });
});

describe('starting', () => {
  const start = async (args, env) => runCli(['start', '--data-dir', await newFolder(), ...freePorts, ...args], { env });

  it('uses the database that REDRESS_DATABASE_URL names', async () => {
    const database = await startDatabase();
    onTestFinished(() => database.stop());

    const install = await newInstall({ env: { REDRESS_DATABASE_URL: database.url } });

    expect(install.databaseUrl).toBe(database.url);
    expect(readdirSync(install.dataDir)).not.toContain('postgresql');
  });

  it.each(['--http-port', '--grpc-port'])('gives the reason if the %s is taken', async (flag) => {
    const squatter = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void squatter.close());
    await once(squatter, 'listening');
    const { port } = squatter.address();

    expectOneLine(await start([flag, String(port)]), new RegExp(`Port ${port} .* already in use.*${flag}`));
  });

  it('gives the reason if the database cannot be reached, without its password', async () => {
    const place = `127.0.0.1:${await reservePort()}/desk`;

    const result = await start([], { REDRESS_DATABASE_URL: `postgresql://ann:hunter2@${place}` });

    expectOneLine(result, new RegExp(`Cannot connect to the database.*${place}.*ECONNREFUSED`));
    expect(result.stdout + result.stderr).not.toContain('hunter2');
  });

  it('gives the reason if Redis cannot be reached, without its password', async () => {
    const place = `127.0.0.1:${await reservePort()}`;

    const result = await start([], { REDRESS_REDIS_URL: `redis://:hunter2@${place}` });

    expectOneLine(result, new RegExp(`Cannot connect to the queues.*${place}.*ECONNREFUSED`));
    expect(result.stdout + result.stderr).not.toContain('hunter2');
    expectOneLine(await start([], { REDRESS_REDIS_URL: 'hunter2' }), /^REDRESS_REDIS_URL must have the form/);
  });

  it('gives the reason if a service cannot start, and still shows the first password', async () => {
    const result = await start([], { REDRESS_LOG_LEVEL: 'loud' });

    expectOneLine(result, /did not start.*REDRESS_LOG_LEVEL/);
    expect(result.stdout).toMatch(/Password +\S+/);
  });

  it('refuses a port that is not one', async () => {
    expectOneLine(await start(['--http-port', '70000']), /from 0 to 65535/);
  });
});
