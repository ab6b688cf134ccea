import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Client, credentials, Metadata } from '@grpc/grpc-js';
import { allServices, services } from '@redress/api';
import { reservePort, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

let install;

const required = { Submitter: 'ann', 'Short Description': 'Printer' };

async function bufCurl(path, ...args) {
  const flags = ['--protocol=grpc', '--http2-prior-knowledge', `--header=authorization: Bearer ${install.admin.token}`];
  const command = ['node_modules/@bufbuild/buf/bin/buf', 'curl', ...flags, ...args, `http://${install.grpc}${path}`];
  return (await promisify(execFile)(process.execPath, command)).stdout;
}

async function bridge(rpc, body, headers = {}) {
  const response = await fetch(`${install.http}/api/v1/${rpc}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${install.admin.token}`, 'content-type': 'application/json', ...headers },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });
  const lines = (await response.text()).trim().split('\n');
  return {
    status: response.status,
    type: response.headers.get('content-type'),
    lines: lines.map((l) => JSON.parse(l)),
  };
}

const statusOf = async (url) => (await fetch(url)).status;

/** A definition file with one filter on Ticket. */
const filterFile = (name) =>
  [
    'begin filter',
    `   name           : ${name}`,
    '   schema-name    : Ticket',
    '   filter-op      : 8',
    '   enable         : 1',
    '   filter-order   : 500',
    '   action {',
    '      message-type: 0',
    '      message-num : 10000',
    '      message-text: Gone',
    '   }',
    'end',
    '',
  ].join('\n');

beforeAll(async () => {
  install = await startInstall({ separate: true });
  await install.admin.schemas.create({ name: 'Ticket', fields: [{ name: 'Notes', type: { kind: 'character' } }] });
});

afterAll(() => install?.stop());

describe('the gRPC port', () => {
  it('lists every RPC by reflection', async () => {
    const paths = allServices.flatMap(({ methods }) => Object.values(methods).map(({ path }) => path.slice(1)));

    expect((await bufCurl('', '--list-methods')).split('\n')).toEqual(expect.arrayContaining(paths));
  });

  it('serves a client that has only reflection', async () => {
    const request = { schema: 'Ticket', values: { Submitter: { text: 'ann' }, 8: { text: 'By buf' } } };

    const { entryId } = JSON.parse(
      await bufCurl('/redress.v1.EntryService/CreateEntry', '-d', JSON.stringify(request)),
    );

    expect((await install.admin.entries.get('Ticket', entryId)).values['Short Description']).toBe('By buf');
    expect(JSON.parse(await bufCurl('/grpc.health.v1.Health/Check'))).toEqual({ status: 'SERVING' });
  });

  it("passes on a refusal's whole status list, from calls and from streams", async () => {
    await expect(install.admin.entries.create('Ticket', { ...required, Colour: 'red', Size: 1 })).rejects.toMatchObject(
      {
        messages: [
          { number: 314, field: 'Colour' },
          { number: 314, field: 'Size' },
        ],
      },
    );
    await expect(install.admin.entries.stream('Nowhere').next()).rejects.toMatchObject({ number: 303 });
  });

  it('takes a request of up to 16 MB, and returns more', async () => {
    const Notes = 'x'.repeat(15 * 2 ** 20);
    await install.admin.schemas.create({ name: 'Big', fields: [{ name: 'Notes', type: { kind: 'character' } }] });
    for (let made = 0; made < 2; made++) await install.admin.entries.create('Big', { ...required, Notes });

    const { entries } = await install.admin.entries.list('Big', { fields: ['Notes'] });

    expect(entries.map(({ values }) => values.Notes.length)).toEqual([Notes.length, Notes.length]);
  });

  it.each([
    ['more than 16 MB, naming the limit', Buffer.alloc(2 ** 24 + 1), { code: 8, details: /16777216/ }],
    ['bytes that are not protobuf', Buffer.from([0xff]), { code: 3, details: /not valid protobuf/ }],
  ])('refuses %s', async (_what, bytes, { code, details }) => {
    const client = new Client(install.grpc, credentials.createInsecure());
    onTestFinished(() => client.close());
    const { path, requestSerialize: raw } = services.EntryService.definition.createEntry;

    const failure = await new Promise((done) => client.makeUnaryRequest(path, raw, raw, bytes, new Metadata(), done));

    expect(failure).toMatchObject({ code, details: expect.stringMatching(details) });
  });

  it('imports nothing from an upload that is broken off', async () => {
    async function* upload(name, breaks) {
      yield { fileName: 'one.def', content: Buffer.from(filterFile(name)) };
      await new Promise((resume) => setTimeout(resume, 300));
      if (breaks) throw new Error('The disk failed.');
    }

    await expect(install.admin.calls.importDefinitions(upload('Broken', true))).rejects.toThrow('The disk failed.');
    await install.admin.calls.importDefinitions(upload('Whole', false));

    expect((await install.admin.filters.get('Whole')).name).toBe('Whole');
    await expect(install.admin.filters.get('Broken')).rejects.toMatchObject({ number: 323 });
  });
});

describe('the JSON bridge', () => {
  it('takes the short and the full name of a service, in proto3 JSON', async () => {
    const values = { 2: { text: 'ann' }, 8: { text: 'By bridge' }, Notes: { null: null } };

    const [{ entryId }] = (await bridge('EntryService/CreateEntry', { schema: 'Ticket', values })).lines;
    const read = await bridge('redress.v1.EntryService/GetEntry', { schema: 'Ticket', entry_id: entryId });

    expect(read.status).toBe(200);
    expect(read.lines[0].entry.values).toMatchObject({
      'Short Description': { text: 'By bridge' },
      Status: { selection: { number: 0, label: 'New' } },
      Notes: { null: null },
    });
  });

  it('takes an empty body as an empty request', async () => {
    expect((await bridge('SessionService/VerifyUser')).lines).toMatchObject([{ user: { login: 'admin' } }]);
  });

  it('sends a stream as one line for each message', async () => {
    await install.admin.schemas.create({ name: 'Many' });
    for (let batch = 0; batch < 60; batch++) {
      await Promise.all(Array.from({ length: 20 }, () => install.admin.entries.create('Many', required)));
    }

    const { type, lines } = await bridge('SearchService/StreamEntries', { schema: 'Many' });

    expect(type).toBe('application/x-ndjson');
    expect(lines.length).toBeGreaterThan(1);
    expect(new Set(lines.flatMap(({ entries = [] }) => entries.map(({ id }) => id))).size).toBe(1200);
  });

  it('takes a stream as one line for each message', async () => {
    const file = Buffer.from(filterFile('By bridge'));
    const chunks = [
      { fileName: 'one.def', content: file.subarray(0, 40).toString('base64') },
      { content: file.subarray(40).toString('base64') },
    ];
    const body = chunks.map((chunk) => JSON.stringify(chunk)).join('\r\n\n');

    const { lines } = await bridge('ImportService/ImportDefinitions', body, { 'content-type': 'application/x-ndjson' });

    expect(lines).toMatchObject([{ objects: [{ name: 'By bridge', result: 'IMPORT_RESULT_CREATED' }] }]);
  });

  it('refuses an upload early, while the caller is still sending', async () => {
    const body = `${JSON.stringify({ fileName: 'a.def', content: 'AAAA'.repeat(250_000) })}\n`.repeat(30);
    const headers = { 'content-type': 'application/x-ndjson', authorization: 'Bearer nonsense' };

    expect(await bridge('ImportService/ImportDefinitions', body, headers)).toMatchObject({ status: 401 });
  });

  it.each([
    ['EntryService/Nothing', '{}', 404, 9001],
    ['EntryService/constructor', '{}', 404, 9001],
    ['EntryService/GetEntry', '{"schema":', 400, 9001],
    ['EntryService/GetEntry', '{"shema":"Ticket"}', 400, 9001],
    ['EntryService/GetEntry', '{"schema":"a","schema":"b"}', 400, 308],
    ['EntryService/GetEntry', '{"schema":"\\ud800","entryId":"1"}', 400, 9001],
    ['EntryService/GetEntry', '{"schema":"\\u0000","entryId":"1"}', 400, 9001],
    ['EntryService/CreateEntry', '{"schema":"Ticket","values":{"\\ud800":{"text":"a"}}}', 400, 9001],
    ['EntryService/CreateEntry', '{"schema":"Ticket","values":{"8":{"text":"\\ud800"}}}', 400, 9001],
    ['EntryService/CreateEntry', '{"schema":"Ticket","values":{"8":{"integer":9007199254740993}}}', 400, 310],
    ['SearchService/StreamEntries', '{"schema":"Nowhere"}', 404, 303],
  ])('refuses %s with %s', async (rpc, body, status, messageNumber) => {
    expect(await bridge(rpc, body)).toMatchObject({ status, lines: [[{ messageNumber }]] });
  });
});

describe('a gateway with several servers behind it', () => {
  const port = async () => String(await reservePort());

  async function counted(env) {
    const metrics = await port();
    const replica = await install.startService('entry-server', { REDRESS_METRICS_PORT: metrics, ...env });
    const count = async (rpc) => {
      const text = await (await fetch(`http://127.0.0.1:${metrics}/metrics`)).text();
      return Number(new RegExp(`_count\\{.*/${rpc}",status="OK".*\\} (\\d+)`).exec(text)?.[1] ?? 0);
    };
    return { ...replica, count };
  }

  it('spreads calls, sends searches apart, skips a server that is down and finds it again', async () => {
    const [one, two, lists, admin] = await Promise.all([
      counted({ REDRESS_ENTRY_ROLE: 'fast' }),
      counted({ REDRESS_ENTRY_ROLE: 'fast' }),
      counted({ REDRESS_ENTRY_ROLE: 'list' }),
      install.startService('admin-server', { REDRESS_GRPC_PORT: await port() }),
    ]);
    const gateway = await install.startService('gateway', {
      REDRESS_ENTRY_SERVERS: `${one.address}, ${two.address}`,
      REDRESS_LIST_SERVERS: lists.address,
      REDRESS_ADMIN_SERVERS: admin.address,
    });
    const ready = () => statusOf(`${gateway.http}/readyz`);
    await expect.poll(ready, { timeout: 20_000 }).toBe(200);
    const client = await install.login('admin', install.adminPassword, gateway.address);

    // The gateway is ready once it reaches one of the two.
    const verified = () => Promise.all([one.count('VerifyUser'), two.count('VerifyUser')]);
    await expect.poll(() => client.verify().then(verified)).not.toContain(0);
    const [byOne, byTwo] = await verified();

    for (let calls = 0; calls < 10; calls++) await client.verify();
    await client.entries.list('Ticket');
    expect([...(await verified()), await lists.count('ListEntries')]).toEqual([byOne + 5, byTwo + 5, 1]);

    await one.stop();
    for (let calls = 0; calls < 4; calls++) await client.verify();
    expect([await two.count('VerifyUser'), await ready()]).toEqual([byTwo + 9, 200]);

    await admin.stop('SIGKILL');
    expect([await ready(), await statusOf(`${gateway.http}/healthz`)]).toEqual([503, 200]);
    await expect(client.schemas.get('Ticket')).rejects.toThrow('The gateway cannot reach the admin-server.');

    await install.startService('admin-server', { REDRESS_GRPC_PORT: admin.address.split(':')[1] });
    await expect.poll(ready, { timeout: 20_000 }).toBe(200);
    expect((await client.schemas.get('Ticket')).name).toBe('Ticket');
  });
});
