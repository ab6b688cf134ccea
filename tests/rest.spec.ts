import { hasRemedyExports, passwordOf, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql, tableOf } from './support/database.js';
import { sendRaw, verdict } from './support/raw-http.js';

let install, token;
let schemas = 0;

const timestamp = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.000\+0000$/);
const required = { Submitter: 'ann', 'Short Description': 'Printer' };

const logIn = (username, password) =>
  fetch(`${install.http}/api/jwt/login`, { method: 'POST', body: new URLSearchParams({ username, password }) });

/** A body that is not text or bytes is sent as its `values`. */
async function call(method, path, body, headers = {}) {
  const response = await fetch(path.startsWith('http') ? path : `${install.http}/api/arsys/v1/entry/${path}`, {
    method,
    headers: { authorization: `AR-JWT ${token}`, 'content-type': 'application/json', ...headers },
    body: typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify({ values: body }) : body,
  });
  const raw = await response.text();
  const header = (name) => response.headers.get(name);
  return { status: response.status, header, raw, json: raw ? JSON.parse(raw) : undefined };
}

async function newSchema(fields = {}, name = `Ticket${++schemas}`) {
  const added = Object.entries(fields).map(([name, type]) => ({ name, type }));
  await install.admin.schemas.create({ name, fields: added });
  return name;
}

async function newEntry(schema, values = {}) {
  const created = await call('POST', schema, { ...required, ...values });
  expect(created.json).toBeUndefined();
  return created.header('location');
}

const sayOn = (schema, operation, ...messages) =>
  install.admin.filters.create({
    name: `${schema} says`,
    schemas: [schema],
    operations: [operation],
    actions: messages.map((message) => ({ kind: 'message', number: 10001, ...message })),
  });

function expectRefusal({ status, json }, expectedStatus, messageNumber) {
  expect({ status, ...json[0] }).toEqual({
    status: expectedStatus,
    messageType: 'ERROR',
    messageNumber,
    messageText: expect.any(String),
    messageAppendedText: expect.toBeOneOf([null, expect.any(String)]),
  });
}

beforeAll(async () => {
  install = await startInstall();
  token = await (await logIn('admin', install.adminPassword)).text();
});

afterAll(() => install?.stop());

describe('logging in', () => {
  it('gives a bare token, which works until its logout', async () => {
    const response = await logIn('admin', install.adminPassword);
    const own = { authorization: `AR-JWT ${await response.text()}` };

    expect(response.status).toBe(200);
    expect(own.authorization).toMatch(/^AR-JWT [\w-]+\.[\w-]+\.[\w-]+$/);
    expect((await call('GET', 'Group', undefined, own)).status).toBe(200);
    expect((await call('POST', `${install.http}/api/jwt/logout`, undefined, own)).status).toBe(204);
    expectRefusal(await call('GET', 'Group', undefined, own), 401, 623);
  });

  it('answers a wrong password with 623 and the name', async () => {
    const response = await logIn('admin', 'wrong');

    expect(response.status).toBe(401);
    expect(await response.json()).toMatchObject([{ messageNumber: 623, messageAppendedText: 'admin' }]);
  });

  it.each([
    ['GET', 'Group?limit=many'],
    ['OPTIONS', 'Group'],
    ['POST', 'Group'],
    ['PUT', 'Group/1'],
    ['DELETE', 'Group/1'],
  ])('puts a bad token before any other fault of %s %s', async (method, path) => {
    expectRefusal(await call(method, path, undefined, { authorization: 'AR-JWT nonsense' }), 401, 623);
  });

  it('keeps a user out of a schema that is not theirs', async () => {
    const schema = await newSchema();
    await install.addUser('bob');
    const own = await (await logIn('bob', passwordOf('bob'))).text();

    expectRefusal(await call('GET', schema, undefined, { authorization: `AR-JWT ${own}` }), 403, 353);
  });
});

describe('an entry', () => {
  it.each(['v1', 'v1.0'])('is created, read, changed and deleted under %s', async (version) => {
    const schema = `${install.http}/api/arsys/${version}/entry/${await newSchema()}`;

    const created = await call('POST', `${schema}/`, required);
    const entry = created.header('location');
    expect(created).toMatchObject({ status: 201, raw: '' });
    expect(entry).toBe(`${schema}/000000000000001`);

    expect((await call('PUT', `${entry}/`, { 'Assigned To': 'bob' })).status).toBe(204);
    expect((await call('GET', entry)).json).toMatchObject({
      values: { ...required, 'Assigned To': 'bob' },
      _links: { self: [{ href: entry }] },
    });
    expect((await call('OPTIONS', schema)).status).toBe(200);

    expect((await call('DELETE', `${entry}?options=NOCASCADE`, '{}')).status).toBe(204);
    expectRefusal(await call('GET', entry), 404, 302);
  });

  it('has the shapes that clients expect, and loses no digit', async () => {
    const schema = await newSchema({
      Count: { kind: 'integer' },
      Ratio: { kind: 'real' },
      Cost: { kind: 'decimal', precision: 4 },
      Budget: { kind: 'decimal' },
      Due: { kind: 'time' },
      Day: { kind: 'date' },
      Hour: { kind: 'timeOfDay' },
      Log: { kind: 'diary' },
      Note: { kind: 'character' },
      Code: { kind: 'character' },
    });
    const body = `{"values": {"2": "ann", "8": "🖨", "Status": 1, "Count": "12", "Ratio": 1.5e-300, "Budget": 1.25E3,
      "Cost": 12345678901234567890.1234, "Due": "2025-12-15T14:00:42.000+0100", "Day": "2025-02-28", "Hour": "13:05:09",
      "Log": "First", "Note": "", "Code": 12345678901234567890}}`;

    const created = await call('POST', schema, body);
    expect(created.json).toBeUndefined();
    const { raw, json } = await call('GET', created.header('location'));

    expect(raw).toContain('"Cost":12345678901234567890.1234');
    expect(json.values).toMatchObject({
      'Short Description': '🖨',
      Status: 'Assigned',
      Count: 12,
      Ratio: 1.5e-300,
      Budget: 1250,
      Due: '2025-12-15T13:00:42.000+0000',
      Day: '2025-02-28',
      Hour: '13:05:09',
      Log: [{ user: 'admin', timestamp, text: 'First' }],
      Note: null,
      Code: '12345678901234567890',
    });
    expect(Object.values(json.values)).toContainEqual({ Assigned: { user: 'admin', timestamp } });
  });

  it('can be sent back whole, as it was read', async () => {
    const [diary, attachment] = [{ kind: 'diary' }, { kind: 'attachment' }];
    const schema = await newSchema({ Log: diary, Empty: diary, File: attachment, None: attachment });
    const entry = await newEntry(schema, { Log: 'First' });
    const File = await install.admin.attachments.upload({ name: 'jam.png', content: Buffer.from('jam') });
    await install.admin.entries.set(schema, entry.split('/').at(-1), { File });
    const { json } = await call('GET', entry);
    json.values['Short Description'] = 'Scanner';
    await call('PUT', entry, { Log: 'Meanwhile' });

    expect(await call('PUT', entry, JSON.stringify(json))).toMatchObject({ status: 204 });
    expect((await call('GET', entry)).json.values).toMatchObject({
      'Short Description': 'Scanner',
      Log: [{ text: 'First' }, { text: 'Meanwhile' }],
      Empty: null,
      File: json.values.File,
    });
    expectRefusal(await call('PUT', entry, { Log: [{ ...json.values.Log[0], text: 'Edited' }] }), 400, 310);
    expectRefusal(await call('PUT', entry, { Log: null }), 400, 364);
  });

  it('returns the fields that a create asks for', async () => {
    const schema = await newSchema({ 'Cost (EUR)': { kind: 'integer' } });
    const self = [{ href: `${install.http}/api/arsys/v1/entry/${schema}` }];

    const some = await call('POST', `${schema}?fields=values(Status, Cost (EUR)),assoc(Tasks)`, required);
    const none = await call('POST', `${schema}?fields=values()`, required);

    expect(some.status).toBe(201);
    expect(some.json).toEqual({ values: { Status: 'New', 'Cost (EUR)': null }, _links: { self } });
    expect(none.json).toEqual({ values: {}, _links: { self } });
  });

  it('is made once for one Idempotency-Key', async () => {
    const schema = await newSchema();
    const create = async () => (await call('POST', schema, required, { 'idempotency-key': 'a' })).header('location');

    expect(await create()).toBe(await create());
    expect(await install.admin.entries.count(schema)).toBe(1);
  });

  it('refuses a change to a version that is out of date', async () => {
    const entry = await newEntry(await newSchema());
    const tag = (await call('GET', entry)).header('etag');
    const change = (headers) => call('PUT', entry, { 'Assigned To': JSON.stringify(headers).slice(2, 12) }, headers);

    const first = await change({ 'if-match': tag });

    expect(first.status).toBe(204);
    expect(first.header('etag')).toBe((await call('GET', entry)).header('etag'));
    expectRefusal(await change({ 'if-match': tag }), 412, 309);
    expectRefusal(await change({ 'if-unmodified-since': 'Mon, 15 Dec 2003 13:00:42 GMT' }), 412, 309);
    expectRefusal(await change({ 'if-unmodified-since': new Date(0).toUTCString() }), 412, 309);
    expectRefusal(await change({ 'if-unmodified-since': 'yesterday' }), 400, 9001);
    expectRefusal(await call('DELETE', entry, undefined, { 'if-match': tag }), 412, 309);
    expect((await change({ 'if-unmodified-since': new Date().toUTCString() })).status).toBe(204);
  });

  it('is found under any spelling of its schema, and linked under the public host', async () => {
    const schema = await newSchema({}, `HPD:Help Desk_ü/50%+${'x'.repeat(200)}`);
    const path = `HPD:Help%20Desk_%C3%BC%2F50%25%2B${'x'.repeat(200)}`;
    const forwarded = { 'x-forwarded-host': 'desk.example', 'x-forwarded-proto': 'https' };

    const created = await call('POST', encodeURIComponent(schema).replace('_', '%5F'), required, forwarded);

    expect(created.header('location')).toBe(`https://desk.example/api/arsys/v1/entry/${path}/000000000000001`);
    expect((await call('GET', `${path}/000000000000001`)).status).toBe(200);
  });

  it('can have a field called __proto__', async () => {
    const schema = await newSchema({ ['__proto__']: { kind: 'character' } });

    const entry = await newEntry(schema, { ['__proto__']: 'plain' });

    expect((await call('GET', entry)).raw).toContain('"__proto__":"plain"');
  });
});

describe('a list', () => {
  let schema;
  const list = (query) => call('GET', `${schema}?${new URLSearchParams(query)}`);
  const ranks = ({ json }) => json.entries.map(({ values }) => values.Rank);

  beforeAll(async () => {
    schema = await newSchema({ Rank: { kind: 'integer' } });
    for (const Rank of [3, 1, 5, 2, 4]) await newEntry(schema, { Rank, 'Short Description': `Größe ${Rank}` });
  });

  it('is searched, sorted and paged by its next links', async () => {
    const first = await list({
      q: `'Rank' > 1`,
      sort: 'Status,Rank.DESC',
      fields: 'values(Rank)',
      offset: 1,
      limit: 2,
    });
    const second = await call('GET', first.json._links.next[0].href);

    expect([ranks(first), ranks(second)]).toEqual([[4, 3], [2]]);
    expect(second.json).toEqual({
      entries: [{ values: { Rank: 2 }, _links: { self: [{ href: expect.stringMatching(/\/000000000000004$/) }] } }],
      _links: { self: first.json._links.next },
      numMatches: null,
    });
  });

  it('of large entries ends early with a next link, but is refused if that would fall short of a limit', async () => {
    const large = await newSchema({ Text: { kind: 'character' } });
    await sql(
      install,
      `INSERT INTO ${await tableOf(install, large)} (c1, version, c7, c536870913)
      SELECT n, 1, 0, repeat('x', 1 << 23) FROM generate_series(1, 5) n`,
    );
    const first = (await call('GET', large)).json;
    const second = (await call('GET', first._links.next[0].href)).json;
    expect([first.entries.length, second.entries.length, second._links.next]).toEqual([4, 1, undefined]);

    const refused = await call('GET', `${large}?limit=5`);
    expectRefusal(refused, 400, 9003);
    expect(refused.raw).toContain('4 entries and not 5');
    expect((await call('GET', `${large}?limit=5&fields=values(Status)`)).json.entries).toHaveLength(5);
  });

  it('is empty, or only counted', async () => {
    expect(await list({ q: `'Rank' = $NULL$` })).toMatchObject({ status: 200, json: { entries: [] } });
    expect((await list({ q: `'Rank' < 4`, countOnly: true })).json).toMatchObject({ entries: [], numMatches: 3 });
  });

  it('runs the filters on get only when asked', async () => {
    const other = await newSchema();
    await newEntry(other);
    await sayOn(other, 'get', { type: 'note', text: 'Seen' });

    expect((await call('GET', other)).header('x-ar-messages')).toBeNull();
    expect((await call('GET', `${other}?runfilters=true`)).header('x-ar-messages')).toContain('Seen');
  });

  it('takes a qualification of nearly a megabyte, and refuses a longer one', async () => {
    const q = (length) => `'Rank' = 5 OR '8' = "${'%'.repeat(length)}"`;
    const status = async (length) => {
      const target = `/api/arsys/v1/entry/${schema}?q=${encodeURIComponent(q(length))}`;
      return sendRaw(install.http, [`GET ${target}`, `Authorization: AR-JWT ${token}`]);
    };

    expect(ranks(await status(1_040_000))).toEqual([5]);
    expect(verdict(await status(1_050_000))).toEqual([400, 9003]);
    expect(verdict(await status(2_000_000))).toEqual([431, 9003]);
  });

  it('says what is wrong with unescaped text in the URL', async () => {
    const head = [`GET /api/arsys/v1/entry/${schema}?q='8'="Größe+2"`, `Authorization: AR-JWT ${token}`];

    expect(await sendRaw(install.http, head)).toMatchObject({
      status: 400,
      text: expect.stringContaining('percent-escaped'),
    });
  });
});

describe('messages', () => {
  it.skipIf(!hasRemedyExports)("carry the note of a real export's filter", async () => {
    expect(await install.cli(['import', remedyExport('aptest45.def')])).toMatchObject({ code: 0 });
    const create = (Status) => call('POST', 'ARSperl Test', { ...required, Status });

    const [assigned, fresh] = [await create('Assigned'), await create('New')];
    const found = await call('GET', `ARSperl Test?q='Status' = "Assigned"`);

    expect(JSON.parse(assigned.header('x-ar-messages'))).toMatchObject([{ messageNumber: 10000 }]);
    expect(fresh.header('x-ar-messages')).toBeNull();
    expect(found.json.entries.map(({ _links }) => _links.self[0].href)).toEqual([assigned.header('location')]);
  });

  it('are escaped in their header, and cut to fit it', async () => {
    const schema = await newSchema();
    const text = `Zoë\r\nX-Evil: ${'…'.repeat(100)}`;
    await sayOn(schema, 'create', ...Array.from({ length: 20 }, (_, n) => ({ type: 'warning', text: text + n })));

    const header = (await call('POST', schema, required)).header('x-ar-messages');

    expect(header).toMatch(/^[ -~]{1,3000}$/);
    expect(JSON.parse(header)[0]).toMatchObject({ messageType: 'WARNING', messageText: expect.stringContaining(text) });
    expect(JSON.parse(header).at(-1).messageText).toMatch(/^\d+ more messages were left out/);
  });

  it("make a filter's error the caller's fault", async () => {
    const schema = await newSchema();
    await sayOn(schema, 'create', { type: 'error', text: 'No.' });

    expectRefusal(await call('POST', schema, required), 400, 10001);
  });

  it('name fields in the way that clients read them', async () => {
    const schema = await newSchema();
    await install.admin.fields.set(schema, 'Assigned To', { option: 'required' });

    const missing = await call('POST', schema, { Submitter: 'ann' });
    const unknown = await call('POST', schema, { ...required, 4: 'bob', Colour: 'red' });

    expect(missing.json).toMatchObject([{ messageNumber: 307, messageAppendedText: 'Assigned To, Short Description' }]);
    expect(unknown.json).toMatchObject([{ messageNumber: 314, messageAppendedText: `${schema} : <Colour>` }]);
  });
});

describe('bad input', () => {
  const withValue = (json) => `{"values":{"2":"ann","8":"x","Count":${json}}}`;

  beforeAll(() => newSchema({ Count: { kind: 'integer' } }, 'Strict'));

  it.each([
    ['no body', undefined, 400, 9001],
    ['cut JSON', '{"values":{', 400, 9001],
    ['JSON with a comment', '{"values":{}} // fine', 400, 9001],
    ['bytes that are not UTF-8', Buffer.from(withValue('"\xff"'), 'latin1'), 400, 9001],
    ['an array', '[]', 400, 9001],
    ['values without their wrapper', '{"8":"x"}', 400, 9001],
    ['a field given twice', '{"values":{"8":"x","8":"x"}}', 400, 308],
    ['a boolean', withValue('true'), 400, 310],
    ['an object', withValue('{"a":1}'), 400, 310],
    ['a NUL', withValue('"\\u0000"'), 400, 310],
    ['half a surrogate pair', withValue('"\\ud800"'), 400, 310],
    ['half a surrogate pair in a name', '{"values":{"\\ud800":1}}', 400, 9001],
    ['a number past any type', withValue('1e999'), 400, 306],
    ['a number past its field', withValue('99999999999999999999'), 400, 306],
    ['deep nesting', withValue('['.repeat(100_000)), 400, 9003],
    ['17 MB', withValue(`"${'x'.repeat(17 * 2 ** 20)}"`), 413, 9003],
  ])('refuses %s, and stores nothing', async (_what, body, status, number) => {
    expectRefusal(await call('POST', 'Strict', body), status, number);
    expect(await install.admin.entries.count('Strict')).toBe(0);
  });

  it.each([
    ['Nowhere', 404, 303],
    ['Strict/1/2/3', 404, 9001],
    ['Strict%zz', 400, 9001],
    ['Strict%00', 400, 9001],
    ['Strict/%ED%A0%80', 400, 9001],
    ['Strict?q=%E0%A4', 400, 9001],
    ['Strict?q=(', 400, 9002],
    ['Strict?limit=1&limit=2', 400, 9001],
    ['Strict?limit=-1', 400, 9001],
    ['Strict?limit=10001', 400, 9003],
    ['Strict?offset=99999999999', 400, 9001],
    ['Strict?fields=Count', 400, 9001],
    ['Strict?sort=Nothing.asc', 400, 314],
  ])('refuses GET %s', async (path, status, number) => {
    expectRefusal(await call('GET', path), status, number);
  });

  it.each([
    [{ 'x-ar-timeout': 'soon' }, 400, 9001],
    [{ 'content-type': ';' }, 415, 9001],
    [{ authorization: `AR-JWT ${'x'.repeat(100_000)}` }, 401, 623],
  ])('refuses bad header %#', async (headers, status, number) => {
    expectRefusal(await call('POST', 'Strict', required, headers), status, number);
  });
});
