import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrivateRedis } from '@redress/queue';
import { startInstall } from '@redress/testing';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { connectTo, sql } from './support/database.js';
import { message, newFilter, newSchema, notify, text } from './support/definitions.js';
import { all } from './support/outcomes.js';

const patience = { timeout: 60_000, interval: 100 };
const canRun = process.platform === 'linux' && (await PrivateRedis.find());
const writesPerFault = 500;
const refusedNumber = 10001;

let install, programs;

beforeAll(async () => {
  if (!canRun) return;
  programs = await mkdtemp(join(tmpdir(), 'redress-test-'));
  install = await startInstall({ separate: true, queues: 'own', env: { REDRESS_PROGRAM_DIRS: programs } });
});

afterAll(async () => {
  await install?.stop();
  if (programs) await rm(programs, { recursive: true });
});

it.skipIf(!canRun)(
  'gives each of 2,000 writes one notification, through kills and a wiped Redis',
  { timeout: 600_000 },
  async () => {
    const holder = await connectTo(install);
    onTestFinished(() => holder.end());
    const { admin } = install;
    const redis = new Redis(install.redisUrl);
    onTestFinished(() => redis.disconnect());
    const schema = await newSchema(admin, [text('Mark')]);
    await newFilter(admin, schema, ['create'], [notify('admin', '$Mark$')], { order: 1 });
    await newFilter(admin, schema, ['create'], [message('error', 'Refused.', refusedNumber)], {
      order: 2,
      qualification: `'Mark' LIKE "refused%"`,
    });

    const acknowledged = [];
    let sent = 0;
    let cutOff = 0;
    async function writeUntil(count) {
      while (acknowledged.length < count) {
        const mark = `${++sent % 20 === 0 ? 'refused' : 'write'} ${sent}`;
        try {
          await admin.entries.create(schema, { Mark: mark });
          acknowledged.push(mark);
        } catch (thrown) {
          if (thrown.number === refusedNumber) continue;
          if (thrown.number !== 90) throw thrown;
          cutOff++;
          await ready();
        }
      }
    }
    const ready = () => expect.poll(async () => (await fetch(`${install.http}/readyz`)).status, patience).toBe(200);
    const write = (count) => {
      const goal = acknowledged.length + count;
      return Promise.all(Array.from({ length: 8 }, () => writeUntil(goal)));
    };

    /** Kills a service while an insert that it depends on waits for a table. */
    async function kill(service, table) {
      await holder.query(`BEGIN; LOCK redress.${table} IN SHARE MODE`);
      const writing = write(writesPerFault / 2);
      const held = `SELECT FROM pg_stat_activity WHERE wait_event = 'relation' AND query LIKE $1`;
      await expect.poll(() => sql(install, held, [`%INSERT INTO redress.${table} %`]), patience).not.toEqual([]);
      install.kill(service);
      await holder.query('COMMIT');
      await expect.poll(() => install.controller.output(), patience).toContain(`The ${service} is running again.`);
      await writing;
    }
    async function flush() {
      const goal = acknowledged.length + writesPerFault / 2;
      const writing = write(writesPerFault / 2);
      while (acknowledged.length < goal) await Promise.race([redis.flushall(), writing]);
      await writing;
    }

    for (const strike of [
      () => kill('filter-worker', 'notifications'),
      () => kill('ntserverd', 'notifications'),
      () => kill('entry-server', 'outbox'),
      flush,
    ]) {
      await write(writesPerFault / 2);
      await strike();
      await ready();
      await install.queuesDrained();
    }

    const stored = (await all(admin.entries.stream(schema, { fields: ['Mark'] }))).map(({ values }) => values.Mark);
    const notified = (await admin.notifications.list()).map((notification) => notification.text);
    expect(cutOff).toBeGreaterThan(0);
    expect(acknowledged.length).toBeGreaterThanOrEqual(2000);
    expect(acknowledged.filter((mark) => !stored.includes(mark))).toEqual([]);
    expect(stored.filter((mark) => mark.startsWith('refused'))).toEqual([]);
    expect(notified.toSorted()).toEqual(stored.toSorted());
    expect(await admin.jobs.list({ includeWaiting: true })).toEqual([]);
  },
);

it.skipIf(!canRun)('ends a program, and what it began, when its worker is killed', async () => {
  const { admin } = install;
  await writeFile(join(programs, 'linger'), '#!/bin/sh\n[ -e "$1" ] && exit\nsleep 100 & echo $! > "$1"; wait\n', {
    mode: 0o755,
  });
  const file = join(programs, 'pid');
  const schema = await newSchema(admin, [text('Mark')]);
  await newFilter(admin, schema, ['create'], [{ kind: 'runProcess', command: `linger "${file}"` }]);
  await admin.entries.create(schema, {});
  const textIn = (path) => readFile(path, 'utf8').catch(() => '');
  await expect.poll(() => textIn(file), patience).not.toBe('');
  const stat = `/proc/${Number(await textIn(file))}/stat`;
  const isAlive = async () => /\) [^Z]/.test(await textIn(stat));
  expect(await isAlive()).toBe(true);

  install.kill('filter-worker');

  await expect.poll(isAlive, { timeout: 20_000 }).toBe(false);
});
