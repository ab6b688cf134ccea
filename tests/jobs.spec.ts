import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as bodyOf } from 'node:stream/consumers';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { message, newFilter, newSchema, notify, run, text } from './support/definitions.js';
import { numberOf, refusalOf } from './support/outcomes.js';

const patience = { timeout: 20_000, interval: 50 };
let install;
let admin;
let receiver;
/** How the receiver of webhooks answers, and the ids of those that it was sent. */
let answer;
let received;

beforeAll(async () => {
  receiver = createServer(async (request, response) => {
    await bodyOf(request);
    received.push(request.headers['webhook-id']);
    response.writeHead(await answer()).end();
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  install = await startInstall({
    queues: 'postgresql',
    env: {
      REDRESS_WEBHOOK_HOSTS: `127.0.0.1:${receiver.address().port}`,
      REDRESS_WEBHOOK_SECRET: 'a secret that is long enough',
      REDRESS_JOB_ATTEMPTS: '3',
      REDRESS_JOB_BACKOFF_MS: '50',
    },
  });
  ({ admin } = install);
});

afterAll(async () => {
  await install?.stop();
  receiver.close();
});

beforeEach(async () => {
  [answer, received] = [() => 200, []];
  await admin.jobs.discard('allParked');
});

const webhook = () => ({
  kind: 'webhook',
  url: `http://127.0.0.1:${receiver.address().port}/`,
  headers: [],
  fields: [],
});
const inbox = async (schema) => (await admin.notifications.list()).filter(({ text: content }) => content === schema);

async function schemaThat(...actions) {
  const schema = await newSchema(admin, [text('Note')]);
  const { name } = await newFilter(admin, schema, ['create'], [...actions, notify('admin', schema)]);
  return { schema, filter: name, create: () => admin.entries.create(schema, { Note: 'x' }) };
}

it('says that the queues are in the database when there is no redis-server', () => {
  expect(install.redisUrl).toBeUndefined();
  expect(install.controller.output()).toMatch(/Queues +in PostgreSQL/);
});

it('sends nothing when a later filter refuses the change', async () => {
  const { schema, create } = await schemaThat(webhook());
  await newFilter(admin, schema, ['create'], [message('error', 'No.')], { order: 1000 });

  expect(await numberOf(create())).toBe(10001);

  await install.queuesDrained();
  expect({ received, inbox: await inbox(schema) }).toEqual({ received: [], inbox: [] });
});

it('parks what keeps failing, and a retry repeats nothing else of its write', async () => {
  const { schema, filter, create } = await schemaThat(webhook());
  answer = () => 503;
  const { id: entryId } = await create();
  await install.queuesDrained();

  const [job, ...others] = await admin.jobs.list();
  expect(others).toEqual([]);
  expect(job).toMatchObject({ kind: 'webhook', state: 'parked', workflow: filter, schema, entryId, attempts: 3 });
  expect((await install.cli(['jobs', 'list'])).stdout).toMatch(
    new RegExp(`^${job.id} +webhook +${filter} +${schema} +${entryId} +3 +parked +.*status 503`, 'm'),
  );

  answer = () => 200;
  expect(await install.cli(['jobs', 'retry', String(job.id)])).toMatchObject({ code: 0, stdout: 'Queued 1 job.\n' });
  await install.queuesDrained();

  expect(received).toEqual(Array(4).fill(received[0]));
  expect(await inbox(schema)).toHaveLength(1);
  expect(await admin.jobs.list({ includeWaiting: true })).toEqual([]);
});

it('parks at once what the operator does not allow, lists it in pages, and discards it', async () => {
  const { create } = await schemaThat(run('report now'));
  for (let count = 0; count < 3; count++) await create();
  await install.queuesDrained();

  const first = await admin.calls.listJobs({ pageSize: 2 });
  const second = await admin.calls.listJobs({ pageSize: 2, pageToken: first.nextPageToken });
  const parked = { kind: 'runProcess', attempts: 1, reason: expect.stringContaining('REDRESS_') };
  expect([first.jobs, second.jobs, second.nextPageToken]).toMatchObject([[parked, parked], [parked], undefined]);

  expect((await refusalOf(admin.jobs.discard([first.jobs[0].id, 999_999]))).message).toContain('no job 999999');
  expect(await admin.jobs.discard([first.jobs[0].id])).toMatchObject({ count: 1 });
  expect(JSON.parse((await install.cli(['jobs', 'discard', '--all', '--json'])).stdout)).toMatchObject({ count: 2 });
  expect(await admin.jobs.list()).toEqual([]);
});

it('notifies while a webhook hangs, and leaves a running job alone', async () => {
  const { schema, create } = await schemaThat(webhook());
  let release;
  answer = () => new Promise((resolve) => (release = resolve));
  await create();

  await expect.poll(() => inbox(schema), patience).toHaveLength(1);
  await expect.poll(() => received, patience).toHaveLength(1);
  const job = (await admin.jobs.list({ includeWaiting: true })).find(({ kind }) => kind === 'webhook');
  expect(job.state).toBe('running');
  expect(await admin.jobs.list()).toEqual([]);
  expect(await numberOf(admin.jobs.discard([job.id]))).toBe(9031);

  release(200);
  await install.queuesDrained();
  expect(received).toHaveLength(1);
});

it('is for administrators, who must say which jobs they mean', async () => {
  const { jobs } = await install.addUser('ann');

  for (const call of [jobs.list, () => jobs.retry('allParked'), () => jobs.discard([1])]) {
    expect(await numberOf(call())).toBe(304);
  }
  expect(await numberOf(admin.jobs.retry([]))).toBe(9001);
  expect(await numberOf(admin.calls.discardJobs({ ids: [1], allParked: true }))).toBe(9001);
  expect(await numberOf(admin.calls.listJobs({ pageToken: 'x' }))).toBe(9001);
  expect(await install.cli(['jobs', 'discard'])).toMatchObject({ code: 1, stderr: expect.stringContaining('--all') });
});
