import { setTimeout as sleep } from 'node:timers/promises';
import { services } from '@redress/api';
import { Connection } from '@redress/client';
import { refusal } from '@redress/model';
import { defineService, Serves } from '@redress/service-kit';
import { reservePort } from '@redress/store';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { gateway } from './service.js';

const values = new Map([['Notes', { type: 'character', value: 'x'.repeat(100_000) }]]);
const batch = { entries: [{ id: '1', version: 1, values }], messages: [] };
const runs = new Map();

/** Streams without end, or fails after 40 batches, as no real search can be made to. */
class Searches {
  async *streamEntries(context, { schema }) {
    const run = { made: 0, ended: false, context };
    runs.set(schema, run);
    try {
      for (; schema !== 'Failing' || run.made < 40; run.made++) yield batch;
      throw refusal('databaseFailed', 'The database went away.');
    } finally {
      run.ended = true;
    }
  }
}
for (const name of Object.keys(services.SearchService.methods)) Searches.prototype[name] ??= () => undefined;
Serves(services.SearchService)(Searches);

let server, front, connection, http;

const overGrpc = (schema, context = {}) =>
  connection.calls.streamEntries({ locale: {}, ...context }, { schema, sort: [], projection: { fields: 'all' } });
const overHttp = (schema) =>
  fetch(`${http}/api/v1/SearchService/StreamEntries`, { method: 'POST', body: JSON.stringify({ schema }) });

beforeAll(async () => {
  const common = { REDRESS_GRPC_PORT: '0', REDRESS_LOG_LEVEL: 'silent' };
  const module = () => ({ module: class Sample {}, providers: [Searches] });
  const port = await reservePort();
  server = await defineService({ name: 'sample', settings: z.object({}), module }).start(common);
  front = await gateway.start({
    ...common,
    REDRESS_HTTP_PORT: String(port),
    REDRESS_ENTRY_SERVERS: server.address,
    REDRESS_ADMIN_SERVERS: server.address,
  });
  connection = new Connection(front.address);
  http = `http://127.0.0.1:${port}`;
});

afterAll(async () => {
  connection.close();
  await front.stop();
  await server.stop();
});

describe('a stream through the gateway', () => {
  it.each([
    ['gRPC', async (schema) => overGrpc(schema)],
    ['HTTP', async (schema) => (await overHttp(schema)).body.values()],
  ])('over %s waits for a slow reader, and ends when the reader goes', async (name, open) => {
    const stream = await open(name);
    await stream.next();
    const run = runs.get(name);
    const standsStill = async () => run.made === (await sleep(300).then(() => run.made));

    await expect.poll(standsStill).toBe(true);
    expect(run).toMatchObject({ ended: false, made: expect.toSatisfy((made) => made < 500) });

    await stream.return();
    await expect.poll(() => run.ended).toBe(true);
  });

  it("carries the caller's headers and deadline", async () => {
    const deadline = Date.now() + 50_000;
    const stream = overGrpc('Timed', { token: 'abc', locale: { zone: 'Asia/Tokyo' }, deadline });

    await stream.next();
    await stream.return();

    const expected = { token: 'abc', locale: { zone: 'Asia/Tokyo' }, deadline: expect.closeTo(deadline, -4) };
    expect(runs.get('Timed').context).toMatchObject(expected);
  });

  it('fails over gRPC if the server fails half-way', async () => {
    const read = async () => {
      for await (const { entries } of overGrpc('Failing')) expect(entries).toHaveLength(1);
    };

    await expect(read()).rejects.toMatchObject({ number: 552 });
  });

  it('ends over HTTP with a line for such a failure', async () => {
    const lines = (await (await overHttp('Failing')).text()).trim().split('\n');

    expect(JSON.parse(lines.at(-1))).toMatchObject({ error: [{ messageNumber: 552 }] });
  });
});
