import { setTimeout as sleep } from 'node:timers/promises';
import { services } from '@redress/api';
import { Connection } from '@redress/client';
import { refusal } from '@redress/model';
import { reservePort } from '@redress/store';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { defineService, Serves } from './index.js';

const anonymous = { token: undefined, locale: {} };
const search = { schema: 'Ticket', sort: [], projection: { fields: 'all' } };
const lacking = () => Promise.reject(new Error('Not part of this test.'));

function serviceWith(service, methods, { complete = true } = {}) {
  class Provider {}
  if (complete) for (const name of Object.keys(service.methods)) Provider.prototype[name] = lacking;
  Object.assign(Provider.prototype, methods);
  Serves(service)(Provider);
  const module = () => ({ module: class Sample {}, providers: [Provider] });
  return defineService({ name: 'sample', settings: z.object({}), module });
}

async function serve(service, methods, environment = {}) {
  const running = await serviceWith(service, methods).start({
    REDRESS_GRPC_PORT: '0',
    REDRESS_LOG_LEVEL: 'silent',
    ...environment,
  });
  const connection = new Connection(running.address);
  onTestFinished(async () => {
    connection.close();
    await running.stop();
  });
  return { calls: connection.calls, running };
}

describe('a service', () => {
  it('lists all that is wrong with its settings, without their values', async () => {
    const service = defineService({ name: 'sample', settings: z.object({ REDRESS_DATABASE_URL: z.string() }) });

    await expect(service.start({ REDRESS_GRPC_PORT: 'eighty', REDRESS_LOG_LEVEL: 'loud' })).rejects.toThrow(
      'REDRESS_GRPC_PORT: must be a port, from 0 to 65535; ' +
        'REDRESS_LOG_LEVEL: must be one of debug, info, warn, error, silent; REDRESS_DATABASE_URL: is not set.',
    );
  });

  it('does not start if an RPC has no handler', async () => {
    const service = serviceWith(services.DirectoryService, { listUsers: lacking }, { complete: false });

    await expect(service.start({ REDRESS_GRPC_PORT: '0' })).rejects.toThrow(/DirectoryService.*no method listGroups/);
  });

  it("hands a method the caller's token, zone and deadline, and does not abort a call that was answered", async () => {
    let seen, signal;
    const { calls, running } = await serve(services.SessionService, {
      async logout(context) {
        [seen, signal] = [context, context.signal];
        return { messages: [] };
      },
    });
    const deadline = Date.now() + 50_000;

    await calls.logout({ token: 'abc', locale: { zone: 'Asia/Tokyo' }, deadline }, {});
    await running.stop();

    expect(seen).toMatchObject({
      token: 'abc',
      locale: { zone: 'Asia/Tokyo' },
      deadline: expect.closeTo(deadline, -4),
    });
    expect(signal.aborted).toBe(false);
  });

  it('passes a refusal on, hides any other failure, and counts both', async () => {
    const port = await reservePort();
    const methods = {
      logout: () => Promise.reject(refusal('noSuchUser', 'Nobody.')),
      verifyUser: () => Promise.reject(new Error('relation "t12" does not exist')),
    };
    const { calls } = await serve(services.SessionService, methods, { REDRESS_METRICS_PORT: String(port) });

    await expect(calls.logout(anonymous, {})).rejects.toMatchObject({ number: 612, message: 'Nobody.' });
    await expect(calls.verifyUser(anonymous, {})).rejects.toMatchObject({
      number: 9000,
      message: expect.not.stringContaining('t12'),
    });
    const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
    expect(metrics).toMatch(/_count\{.*Logout",status="NOT_FOUND".*\} 1/);
    expect(metrics).toMatch(/_count\{.*VerifyUser",status="INTERNAL".*\} 1/);
  });

  it('finishes a call in flight before it stops', async () => {
    let entered = false;
    const { calls, running } = await serve(services.SessionService, {
      async logout() {
        entered = true;
        return sleep(300, { messages: [] });
      },
    });
    const answer = calls.logout(anonymous, {});
    await expect.poll(() => entered, { interval: 5 }).toBe(true);

    await running.stop();

    expect(await answer).toEqual({ messages: [] });
    await expect(calls.logout(anonymous, {})).rejects.toMatchObject({ number: 90 });
  });

  it('streams no faster than the caller reads, and stops when the caller goes', async () => {
    const values = new Map([['Notes', { type: 'character', value: 'x'.repeat(100_000) }]]);
    let [made, aborted] = [0, undefined];
    const { calls } = await serve(services.SearchService, {
      async *streamEntries(context) {
        try {
          for (; made < 1000; made++) yield { entries: [{ id: '1', version: 1, values }], messages: [] };
        } finally {
          aborted = context.signal.aborted;
        }
      },
    });

    const stream = calls.streamEntries(anonymous, search);
    await stream.next();
    await sleep(300);
    await stream.return();

    await expect.poll(() => aborted).toBe(true);
    expect(made).toBeLessThan(200);
  });

  it('never takes an upload that was broken off for a whole one', async () => {
    const outcomes = [];
    let received = 0;
    const { calls } = await serve(services.ImportService, {
      async importDefinitions(_context, chunks) {
        try {
          for await (const { content } of chunks) received += content.length;
          outcomes.push('whole');
        } catch {
          outcomes.push('broken');
        }
        return { objects: [], messages: [] };
      },
    });
    async function* upload(breaks) {
      const before = received;
      yield { content: Buffer.from('begin') };
      while (received === before) await sleep(5);
      if (breaks) throw new Error('The disk failed.');
    }

    await calls.importDefinitions(anonymous, upload(false));
    await expect(calls.importDefinitions(anonymous, upload(true))).rejects.toThrow('The disk failed.');

    await expect.poll(() => outcomes).toEqual(['whole', 'broken']);
  });
});
