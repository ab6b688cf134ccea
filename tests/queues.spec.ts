import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { refusal } from '@redress/model';
import { OutboxWorker, PrivateRedis, Queues } from '@redress/queue';
import { Metrics } from '@redress/service-kit';
import { addToOutbox, listJobs, measureBacklog, prepareDatabase, Store, unpackOutbox } from '@redress/store';
import { startDatabase, startRedis } from '@redress/testing';
import { Redis } from 'ioredis';
import pino from 'pino';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

const patience = { timeout: 30_000, interval: 25 };
const logger = pino({ level: 'silent' });
const health = { dependsOn: () => undefined };
const upTo = (count) => Array.from({ length: count }, (_, number) => number);

const redis = await startRedis();
const ownRedis = await PrivateRedis.find();
let database;
let store;

beforeAll(async () => {
  database = await startDatabase();
  await prepareDatabase({ url: database.url, adminPassword: 'not used here' });
  store = await Store.open(
    'test',
    { REDRESS_DATABASE_URL: database.url, REDRESS_CLUSTER_SECRET: randomUUID() },
    health,
  );
});

afterAll(async () => {
  await store?.onApplicationShutdown();
  await Promise.all([database?.stop(), redis?.stop()]);
});

/** What one replica of a service holds. It is stopped in the order of Nest's hooks. */
async function replica(env, outbox) {
  const queues = await Queues.open('test', { REDRESS_DATABASE_URL: database.url, ...env }, health, logger);
  const metrics = new Metrics('test');
  const settings = { REDRESS_JOB_ATTEMPTS: 3, REDRESS_JOB_BACKOFF_MS: 150 };
  const worker = outbox && new OutboxWorker({ ...outbox, settings, store, queues, logger, metrics });
  worker?.onApplicationBootstrap();
  let stopping;
  const stop = async () => {
    await worker?.onModuleDestroy();
    await queues.beforeApplicationShutdown();
    await queues.onApplicationShutdown();
  };
  onTestFinished(() => (stopping ??= stop()));
  return { queues, metrics, stop: () => (stopping ??= stop()) };
}

/** A queue of the outbox that is the test's own. */
function newOutbox(env, handlers) {
  const queue = randomUUID();
  const tasksOf = (write) =>
    write.map(([kind, value]) => ({ id: randomUUID(), kind, value, source: { schema: queue } }));
  const backlog = () => store.database.work((work) => measureBacklog(work, queue));
  return {
    name: queue,
    start: (own = handlers) => replica(env, { queue, handlers: own }),
    /** Each write is a list of `[kind, value]`. They share a transaction, which `beforeCommit` can make fail. */
    write: (writes, beforeCommit = () => undefined) =>
      store.database.work(async (work) => {
        for (const write of writes) await addToOutbox(work, tasksOf(write), queue);
        beforeCommit();
      }),
    drained: () => expect.poll(async () => (await backlog()).waiting, patience).toBe(0),
    async jobs() {
      const jobs = await store.database.work((work) => listJobs(work, { includeWaiting: true, after: 0, size: 9999 }));
      return jobs.filter(({ schema }) => schema === queue);
    },
  };
}

const into = (seen, mode, check = () => undefined) => ({
  mode,
  concurrency: 4,
  async run(given) {
    const values = [given].flat().map(({ value }) => value);
    for (const value of values) await check(value);
    seen.push(...values);
  },
});

function gate() {
  let open;
  return { passed: new Promise((resolve) => (open = resolve)), open: () => open() };
}

describe.each([
  ['Redis', redis?.env],
  ['PostgreSQL', {}],
])('on %s', (_, env) => {
  describe.skipIf(!env)('a queue', () => {
    it('gives each job to one worker, and goes on after one that fails', async () => {
      const name = randomUUID();
      const replicas = [await replica(env), await replica(env)];
      const seen = [];
      for (const { queues } of replicas) {
        const run = async ({ number }) => {
          seen.push(number);
          if (number === 3) throw new Error('This one fails.');
        };
        queues.queue(name).work(run, { concurrency: 2 });
      }
      const queue = replicas[0].queues.queue(name);

      await queue.add(upTo(40).map((number) => ({ data: { number } })));

      await expect.poll(() => queue.size(), patience).toBe(0);
      expect(seen.toSorted((a, b) => a - b)).toEqual(upTo(40));
    });

    it('holds one job for an id, until it is done, and keeps a delayed one back', async () => {
      const queue = (await replica(env)).queues.queue(randomUUID());
      await queue.add([{ id: 'run:12', data: ['first'] }]);
      await queue.add([
        { id: 'run:12', data: ['repeat'] },
        { id: '13', data: ['later'], delay: 600_000 },
      ]);
      expect([await queue.has('run:12'), await queue.has('other'), await queue.size()]).toEqual([true, false, 2]);

      const seen = [];
      queue.work(async (data) => void seen.push(...data));
      await expect.poll(() => queue.has('run:12'), patience).toBe(false);
      await queue.add([{ id: 'run:12', data: ['second'] }]);

      await expect.poll(() => seen, patience).toEqual(['first', 'second']);
      expect(await queue.has('13')).toBe(true);
    });
  });

  describe.skipIf(!env)('the outbox', () => {
    it('does each committed task once, in order, on any replica, and none that was rolled back', async () => {
      const [batched, serial, parallel] = [[], [], []];
      const outbox = newOutbox(env, {
        a: into(batched, 'batch'),
        b: into(serial, 'serial'),
        c: into(parallel, 'parallel'),
      });
      await Promise.all([outbox.start(), outbox.start()]);
      const every = (number) => ['a', 'b', 'c'].map((kind) => [kind, number]);

      await expect(outbox.write([every(-1)], () => expect.fail('Rolled back'))).rejects.toThrow('Rolled back');
      await outbox.write(upTo(1200).map((number) => (number % 10 === 0 ? every(number) : [['a', number]])));

      await outbox.drained();
      const tens = upTo(120).map((number) => number * 10);
      expect(batched).toEqual(upTo(1200));
      expect(serial).toEqual(tens);
      expect(parallel.toSorted((a, b) => a - b)).toEqual(tens);
      expect(await outbox.jobs()).toEqual([]);
    });

    it('carries any text', async () => {
      const seen = [];
      const outbox = newOutbox(env, { a: into(seen, 'batch') });
      const texts = ['\0', '\ud800', '{"a",NULL}\\', '名前'.repeat(800_000), ''];
      await outbox.start();

      await outbox.write([texts.map((text) => ['a', text])]);

      await outbox.drained();
      expect(seen).toEqual(texts);
    });

    it.each(['serial', 'batch'])('retries a %s task alone, with back-off, and then parks it', async (mode) => {
      const seen = [];
      const tries = { flaky: [], broken: [], forbidden: [] };
      const fail = (value) => {
        tries[value]?.push(Date.now());
        if (value === 'forbidden') throw refusal('notAllowedByOperator', 'Not allowed.');
        if (value === 'broken' || (value === 'flaky' && tries.flaky.length < 3)) throw new Error(`It is ${value}.\0`);
      };
      const outbox = newOutbox(env, { a: into(seen, mode, fail) });
      const { metrics } = await outbox.start();

      await outbox.write([['first', 'flaky', 'broken', 'forbidden', 'last'].map((value) => ['a', value])]);

      await outbox.drained();
      expect(seen).toEqual(['first', 'last', 'flaky']);
      expect(await outbox.jobs()).toMatchObject([
        { state: 'parked', attempts: 3, reason: 'It is broken.\uFFFD' },
        { state: 'parked', attempts: 1, reason: 'Not allowed.' },
      ]);
      expect(tries.broken.at(-1) - tries.broken[0]).toBeGreaterThanOrEqual(150 + 300);
      expect(await metrics.registry.metrics()).toMatch(/^redress_jobs_parked\{.*\} 2$/m);
    });

    it('waits out an outage in order, for longer than it would retry', async () => {
      const seen = [];
      let [refusals, mayEnd] = [0, false];
      const down = () => {
        if (++refusals <= 4 || !mayEnd) throw refusal('cannotConnect', 'It is down.');
      };
      const outbox = newOutbox(env, { a: into(seen, 'batch', down) });
      const { metrics } = await outbox.start();

      await outbox.write([[['a', 1]], [['a', 2]]]);
      await expect.poll(outbox.jobs, patience).toMatchObject([{ reason: 'It is down.', attempts: 0 }, {}]);
      await outbox.write([[['a', 3]]]);
      expect(Number(/^redress_outbox_age_seconds\S* (.*)/m.exec(await metrics.registry.metrics())[1])).toBeGreaterThan(
        0,
      );

      mayEnd = true;
      await outbox.drained();
      expect(seen).toEqual([1, 2, 3]);
    });

    it('goes on in smaller calls after a time-out', async () => {
      const seen = [];
      const run = async (tasks) => {
        if (tasks.length > 10) throw refusal('timedOut', 'It took too long.');
        seen.push(tasks.map(({ value }) => value));
      };
      const outbox = newOutbox(env, { a: { mode: 'batch', run } });
      await outbox.write([upTo(100).map((number) => ['a', number])]);
      await outbox.start();

      await outbox.drained();
      expect(seen.flat()).toEqual(upTo(100));
      expect(seen[0].length).toBeGreaterThan(1);
    });

    it.each([
      ['parallel', []],
      ['serial', [1, 2]],
      ['batch', [0, 1, 2]],
    ])('counts a lost worker against the %s tasks that may be the cause', async (mode, spared) => {
      const seen = [];
      const outbox = newOutbox(env, { a: into(seen, mode) });
      await outbox.write([upTo(3).map((number) => ['a', number])]);
      await store.database.work(async (work) => {
        await unpackOutbox(work, outbox.name);
        const text = `UPDATE redress.jobs SET state = 'running', batch = $2, held_until = now(), attempts = 2 WHERE queue = $1`;
        await work.query({ text }, [outbox.name, randomUUID()]);
      });
      await outbox.start();

      await outbox.drained();
      expect(seen).toEqual(spared);
      const parked = { state: 'parked', attempts: 3, reason: 'Its worker was lost while it ran.' };
      expect(await outbox.jobs()).toMatchObject(Array(3 - spared.length).fill(parked));
    });

    it('lets no slow kind hold up another', async () => {
      const [slow, quick] = [[], []];
      const { passed, open } = gate();
      const outbox = newOutbox(env, { slow: into(slow, 'parallel', () => passed), quick: into(quick, 'batch') });
      await outbox.start();

      await outbox.write(upTo(20).map((number) => ['slow', 'quick'].map((kind) => [kind, number])));

      await expect.poll(() => quick, patience).toEqual(upTo(20));
      expect(slow).toEqual([]);
      open();
      await outbox.drained();
      expect(slow).toHaveLength(20);
    });

    it('finishes the running task at a stop, and leaves the rest to the next worker', async () => {
      const [before, after] = [[], []];
      const [begun, mayEnd] = [gate(), gate()];
      const outbox = newOutbox(env, { a: into(before, 'serial', () => (begun.open(), mayEnd.passed)) });
      await outbox.write([upTo(3).map((number) => ['a', number])]);
      const first = await outbox.start();
      await begun.passed;

      const stopped = first.stop();
      mayEnd.open();
      await stopped;
      await outbox.start({ a: into(after, 'serial') });

      await outbox.drained();
      expect({ before, after }).toEqual({ before: [0], after: [1, 2] });
    });
  });
});

describe.skipIf(!ownRedis)('when Redis loses everything', () => {
  let server;
  const env = { REDRESS_REDIS_URL: ownRedis?.url, REDRESS_REDIS_PREFIX: 'redress' };

  beforeAll(async () => {
    server = await ownRedis.start();
  });

  afterAll(() => server?.stop());

  async function flush() {
    const client = new Redis(ownRedis.url);
    await client.flushall();
    client.disconnect();
  }

  async function restart() {
    await server.stop();
    await sleep(1500);
    server = await ownRedis.start();
  }

  it.each([
    ['FLUSHALL', flush],
    ['a restart', restart],
  ])('by %s, queued tasks are queued again, and running ones are not', async (_, wipe) => {
    const seen = [];
    const { passed, open } = gate();
    const outbox = newOutbox(env, { a: into(seen, 'parallel', () => passed) });
    const { queues } = await outbox.start();
    await outbox.write([upTo(20).map((number) => ['a', number])]);
    const running = async () => (await outbox.jobs()).filter(({ state }) => state === 'running');
    await expect.poll(running, patience).toHaveLength(4);
    await expect.poll(() => queues.queue(`${outbox.name}-a`).size(), patience).toBeGreaterThanOrEqual(8);

    await wipe();
    open();

    await outbox.drained();
    expect(seen.toSorted((a, b) => a - b)).toEqual(upTo(20));
  });

  it('a service that starts while it is down refuses jobs, and works once it is back', async () => {
    await server.stop();
    const queue = (await replica(env)).queues.queue('early');
    const seen = [];
    queue.work(async (data) => void seen.push(...data));
    await expect(queue.add([{ data: ['refused'] }])).rejects.toThrow();

    server = await ownRedis.start();

    await expect.poll(() => queue.add([{ data: ['taken'] }]), patience).toBeUndefined();
    await expect.poll(() => seen, patience).toEqual(['taken']);
  });
});
