import { descendants, reservePort, startInstall } from '@redress/testing';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { counters, endedRuns, eventually, every, makeOverdue, rescheduled, runsOf } from './support/escalations.js';

let install;

beforeAll(async () => {
  install = await startInstall({ separate: true, queues: 'own' });
});
afterAll(() => install?.stop());

async function startDaemon(env = {}) {
  const daemon = await install.startService('escalation-daemon', env);
  onTestFinished(() => daemon.stop());
}

/** A scheduled run over 2,000 entries, which is held up at some in the middle. */
async function runHeldMidway() {
  const { escalation, hold, tally } = await counters(install, 2000);
  const held = await hold(620, 1250);
  const name = await escalation();
  await makeOverdue(install, name, 1);
  await held.awaited(3);
  await eventually(async () => expect((await tally())[1]).toBe(619));

  return async function expectEachOnce() {
    await held.release();
    expect(await endedRuns(install, name)).toMatchObject([
      { state: 'finished', matches: 2000, actedOn: 2000, failed: 0 },
    ]);
    expect(await tally()).toEqual({ 1: 2000 });
  };
}

describe('three daemons', () => {
  it('run each due escalation once per entry', async () => {
    await Promise.all([startDaemon(), startDaemon()]);

    const check = async ({ escalation, tally }) => {
      const name = await escalation({ schedule: every(1) });
      await eventually(async () => expect((await runsOf(install, name)).length).toBeGreaterThanOrEqual(4));
      await install.admin.escalations.set(name, { schedule: every(86_400) });
      await rescheduled(install, name, every(86_400));

      const runs = await endedRuns(install, name);
      expect(new Set(runs.map(({ dueTime }) => dueTime)).size).toBe(runs.length);
      expect(await tally()).toEqual({ [runs.length]: 40 });
    };
    const schemas = [await counters(install, 40), await counters(install, 40), await counters(install, 40)];
    await Promise.all(schemas.map(check));
  });

  it('finish a run, once per entry, when the one that is working on it is killed', async () => {
    const expectEachOnce = await runHeldMidway();
    await Promise.all([startDaemon(), startDaemon()]);
    install.kill('escalation-daemon');
    await eventually(() => runsOf(install));
    await expectEachOnce();
  });
});

describe('a run acts once per entry', () => {
  it('when the entry server is killed', async () => {
    const expectEachOnce = await runHeldMidway();
    install.kill('entry-server');
    await expectEachOnce();
  });

  it('when Redis is wiped, and its batches are worked twice over', async ({ skip }) => {
    skip(!install.redisUrl, 'There is no redis-server on PATH.');
    const expectEachOnce = await runHeldMidway();
    const redis = new Redis(install.redisUrl);
    onTestFinished(() => redis.disconnect());
    await redis.flushall();
    await eventually(async () => expect(await redis.llen('redress:escalations:active')).toBe(3));
    await expectEachOnce();
  });
});

describe('after all daemons were away', () => {
  it('the first one back makes up for the missed runs with one, and its metric has the lateness', async () => {
    const { escalation, tally } = await counters(install, 3);
    const name = await escalation({ schedule: every(3600) });
    await makeOverdue(install, name, -3600);
    const { pid } = descendants(install.controller.pid).find(({ command }) => command.includes('escalation-daemon'));
    process.kill(pid, 'SIGSTOP');
    onTestFinished(() => void process.kill(pid, 'SIGCONT'));
    await makeOverdue(install, name, 4 * 3600);

    const port = await reservePort();
    await startDaemon({ REDRESS_METRICS_PORT: String(port) });
    const lateness = await eventually(async () => {
      const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
      return Number(/^redress_escalation_lateness_seconds_sum\{.*\} (.*)$/m.exec(metrics)[1]);
    });
    expect(Math.floor(lateness / 3600)).toBe(4);

    process.kill(pid, 'SIGCONT');
    expect(await endedRuns(install, name)).toHaveLength(1);
    expect(await tally()).toEqual({ 1: 3 });
  });
});
