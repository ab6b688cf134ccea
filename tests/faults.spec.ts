import { PrivateRedis } from '@redress/queue';
import { startInstall } from '@redress/testing';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { sql } from './support/database.js';
import { message, newFilter, newSchema, notify, text } from './support/definitions.js';
import { all } from './support/outcomes.js';

const patience = { timeout: 60_000, interval: 100 };
const canRun = process.platform === 'linux' && (await PrivateRedis.find());
const writesPerFault = 500;
const refusedNumber = 10001;

it.skipIf(!canRun)(
  'gives each of 2,000 writes one notification, through kills and a wiped Redis',
  { timeout: 300_000 },
  async () => {
    const install = await startInstall({ separate: true, queues: 'own' });
    onTestFinished(() => install.stop());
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
    async function writeUntil(count) {
      while (acknowledged.length < count) {
        const mark = `${++sent % 20 === 0 ? 'refused' : 'write'} ${sent}`;
        try {
          await admin.entries.create(schema, { Mark: mark });
          acknowledged.push(mark);
        } catch (thrown) {
          if (thrown.number === 90) await ready();
          else if (thrown.number !== refusedNumber) throw thrown;
        }
      }
    }
    const ready = () => expect.poll(async () => (await fetch(`${install.http}/readyz`)).status, patience).toBe(200);
    const kill = async (service) => {
      install.kill(service);
      await expect.poll(() => install.controller.output(), patience).toContain(`The ${service} is running again.`);
    };
    const flush = async () => {
      for (const goal = acknowledged.length + writesPerFault / 2; acknowledged.length < goal;) await redis.flushall();
    };

    const faults = [() => kill('filter-worker'), () => kill('ntserverd'), () => kill('entry-server'), flush];
    for (const [turn, strike] of faults.entries()) {
      const writers = Array.from({ length: 8 }, () => writeUntil((turn + 1) * writesPerFault));
      const underWay = () => sql(install, 'SELECT FROM redress.jobs WHERE batch IS NOT NULL');
      await expect.poll(underWay, { ...patience, interval: 5 }).not.toEqual([]);
      await Promise.all([strike(), ...writers]);
      await ready();
      await install.queuesDrained();
    }

    const stored = (await all(admin.entries.stream(schema, { fields: ['Mark'] }))).map(({ values }) => values.Mark);
    const notified = (await admin.notifications.list()).map((notification) => notification.text);
    expect(acknowledged.length).toBeGreaterThanOrEqual(2000);
    expect(acknowledged.filter((mark) => !stored.includes(mark))).toEqual([]);
    expect(stored.filter((mark) => mark.startsWith('refused'))).toEqual([]);
    expect(notified.toSorted()).toEqual(stored.toSorted());
    expect(await admin.jobs.list({ includeWaiting: true })).toEqual([]);
  },
);
