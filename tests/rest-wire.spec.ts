import { passwordOf, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { choices, field, groups, message, newFilter, text, usableBy, view } from './support/definitions.js';
import { pathOf, rawUser, sendRaw, verdict } from './support/raw-http.js';

// What Remedy's REST clients send and rely on, byte for byte.

let install, admin, send, bob;
let schemas = 0;

const site = 'http://desk.example/api/arsys/v1';
const timestamp = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.000\+0000$/);
const form = 'Content-Type: application/x-www-form-urlencoded';
const idOf = (number) => String(number).padStart(15, '0');

async function newSchema(fields = [], { name = `Form${++schemas}`, ...rest } = {}) {
  await admin.schemas.create({ name, fields, ...rest });
  return name;
}

async function newEntry(schema, values = {}) {
  const created = await send(`POST /entry/${schema}`, { values: { 'Short Description': 'Printer', ...values } });
  expect(created).toMatchObject({ status: 201, text: '' });
  return pathOf(created.headers.location);
}

const valuesAt = async (path) => (await send(`GET ${path}`)).json.values;

beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
  await install.addUser('bob');
  send = await rawUser(install.http, 'admin', install.adminPassword);
  bob = await rawUser(install.http, 'bob', passwordOf('bob'));
});
afterAll(() => install?.stop());

describe('authentication', () => {
  const logIn = (body, target = '/api/jwt/login') => sendRaw(install.http, [`POST ${target}`, form], body);

  it('gives a bare token for an hour, and ends it, at absolute targets', async () => {
    const login = await logIn(
      'username=bob&password=password+of%20bob&authString=',
      'http://desk.example:8008/api/jwt/login',
    );
    const claims = JSON.parse(Buffer.from(login.text.split('.')[1], 'base64url'));
    const own = [`Authorization: AR-JWT ${login.text}`, 'Content-Type: application/json'];

    expect(login).toMatchObject({ status: 200, text: expect.stringMatching(/^[\w-]+\.[\w-]+\.[\w-]+$/) });
    expect(claims).toMatchObject({ sub: 'bob', iss: expect.any(String), nbf: expect.any(Number) });
    expect(claims.exp - claims.iat).toBeGreaterThanOrEqual(3599);
    expect((await sendRaw(install.http, ['POST http://desk.example:8008/api/jwt/logout', ...own])).status).toBe(204);
    expect(verdict(await sendRaw(install.http, ['GET /api/arsys/v1/form', ...own]))).toEqual([401, 623]);
  });

  it('takes a token on another server of the group', async () => {
    const { address } = await install.startService('entry-server');
    const { http } = await install.startService('gateway', { ...install.servers, REDRESS_ENTRY_SERVERS: address });

    const count = ['GET /api/arsys/v1/entry/User/000000000000001', `Authorization: AR-JWT ${send.token}`];
    expect((await sendRaw(http, count)).status).toBe(200);
  });

  it('names the user of a failed login', async () => {
    expect(await logIn('username=bob&password=no')).toMatchObject({
      status: 401,
      json: [{ messageNumber: 623, messageAppendedText: 'bob' }],
    });
  });

  it.each([
    ['OPTIONS', 'entry/User'],
    ['POST', 'entry/User'],
    ['PUT', 'entry/User/1'],
    ['POST', 'mergeEntry/User'],
    ['POST', 'menu/expand'],
    ['POST', 'webhook'],
    ['PUT', 'webhook/1'],
  ])('gives 401 for a bad token in %s %s without a body', async (method, path) => {
    for (const type of ['application/json', 'multipart/form-data; boundary=x']) {
      const head = [`${method} /api/arsys/v1/${path}`, 'Authorization: AR-JWT bad', `Content-Type: ${type}`];
      expect(verdict(await sendRaw(install.http, head))).toEqual([401, 623]);
    }
  });

  it('marks a guest with warning 59, in a header of ASCII', async () => {
    await admin.settings.set({ allowGuests: true });
    const { status, headers } = await logIn('username=Zo%C3%AB&password=');
    await admin.settings.set({ allowGuests: false });

    expect(status).toBe(200);
    expect(headers['x-ar-messages']).toMatch(/^[ -~]+$/);
    expect(JSON.parse(headers['x-ar-messages'])).toMatchObject([{ messageType: 'WARNING', messageNumber: 59 }]);
  });

  it("takes Remedy's optional headers", async () => {
    const headers = ['Client-Type: 34', 'RPC-Queue: 390620', 'Timeout: 30', 'Trace-Id: t1', 'TR-Core-Id: c'];
    const lines = [...headers, 'TR-Counter: 1', 'TR-Is-Counter-Locked: false'].map((line) => `X-AR-${line}`);

    expect((await send('GET /entry/User', undefined, ...lines)).status).toBe(200);
  });
});

describe('routes', () => {
  it.each(['v1', 'v1.0'])('serve an entry under %s, with slashes at the end and idle bodies', async (version) => {
    const schema = await newSchema();
    const base = `/api/arsys/${version}/entry/${schema}`;
    const json = 'Content-Type: application/json';

    const created = await send(`POST ${base}/`, { values: { 8: 'Printer' } });
    const entry = `${base}/${idOf(1)}`;
    expect(created).toMatchObject({ status: 201, text: '', headers: { location: `http://desk.example${entry}` } });

    expect(await send(`PUT ${entry}/`, { values: { 'Assigned To': 'bob' } })).toMatchObject({ status: 204, text: '' });
    for (const [body, type] of [
      [undefined, json],
      ['', json],
      [undefined, form],
      ['{}', json],
    ]) {
      expect((await send(`GET ${entry}/`, body, type)).json).toMatchObject({
        values: { 'Short Description': 'Printer', 'Assigned To': 'bob' },
        _links: { self: [{ href: created.headers.location }] },
      });
      expect((await send(`GET ${base}/`, body, type)).json.entries).toHaveLength(1);
      expect(await send(`OPTIONS ${base}`, body, type)).toMatchObject({ status: 200, json: { name: schema } });
    }
    expect((await send(`DELETE ${entry}/`, undefined, json)).status).toBe(204);
    expect(verdict(await send(`DELETE ${entry}`, {}))).toEqual([404, 302]);
  });

  it.each(['NONE', 'FORCE', 'NOCASCADE'])('delete with the option %s', async (option) => {
    const entry = await newEntry(await newSchema());

    expect((await send(`DELETE ${entry}?options=${option}`)).status).toBe(204);
    expect((await send(`GET ${entry}`)).status).toBe(404);
  });

  it('take a form name raw or escaped, and link to it under the public host', async () => {
    await newSchema([], { name: 'HPD:Help Desk_Create' });
    const proxy = ['X-Forwarded-Host: public.example', 'X-Forwarded-Proto: https'];

    for (const [at, name] of ['HPD:Help%20Desk_Create', 'HPD%3AHelp%20Desk%5FCreate'].entries()) {
      const { headers } = await send(`POST /entry/${name}`, { values: { 8: 'x' } }, ...proxy);
      expect(headers.location).toBe(`https://public.example/api/arsys/v1/entry/HPD:Help%20Desk_Create/${idOf(at + 1)}`);
    }
  });

  it('return the values that a create asks for, with a link to the form alone', async () => {
    const schema = await newSchema();
    const create = (fields) => send(`POST /entry/${schema}?fields=${fields}`, { values: { 8: 'x' } });
    const _links = { self: [{ href: `${site}/entry/${schema}` }] };

    const some = await create('values(Request%20ID,%20Status)');

    expect([some.status, some.json]).toEqual([201, { values: { 'Request ID': idOf(1), Status: 'New' }, _links }]);
    expect((await create('values()')).json).toEqual({ values: {}, _links });
  });

  it('answer a create on a display-only form with 204', async () => {
    const schema = await newSchema([text('Note', { option: 'displayOnly' })], { shape: { kind: 'displayOnly' } });

    const { status, headers } = await send(`POST /entry/${schema}`, { values: { Note: 'x' } });

    expect([status, headers.location]).toEqual([204, undefined]);
  });

  it('take the ids of a join, and answer a create on it with 204', async () => {
    const [primary, secondary] = [await newSchema(), await newSchema()];
    await Promise.all([newEntry(primary), newEntry(secondary)]);
    const join = await newSchema([{ name: 'Summary', origin: { member: 'primary', fieldId: 8 } }], {
      shape: { kind: 'join', primary, secondary, outer: false, qualification: `$8$ = '8'` },
    });

    const [{ _links }] = (await send(`GET /entry/${join}`)).json.entries;
    const changed = await send(`PUT /entry/${join}/${idOf(1)}|${idOf(1)}`, { values: { Summary: 'Printer' } });
    const created = await send(`POST /entry/${join}`, { values: { Summary: 'x' } });

    expect(_links.self[0].href).toBe(`${site}/entry/${join}/${idOf(1)}%7C${idOf(1)}`);
    expect(await valuesAt(pathOf(_links.self[0].href))).toMatchObject({ Summary: 'Printer' });
    expect([changed.status, created.status, created.headers.location]).toEqual([204, 204, undefined]);
  });

  it('answer for associations as a form without any does', async () => {
    const schema = await newSchema();
    const entry = await newEntry(schema);
    const _links = { self: [{ href: `http://desk.example${entry}` }] };
    const values = { Status: 'New' };

    for (const more of ['assoc', 'assoc(A,B)']) {
      expect((await send(`GET ${entry}?fields=values(Status),${more}`)).json).toEqual({ values, _links });
    }
    const query = 'fields=values(Status)&expand=assoc(A)';
    expect((await send(`GET ${entry}?${query}`)).json).toEqual({ values, _links, _embedded: {} });
    expect((await send(`GET /entry/${schema}?${query}`)).json.entries).toEqual([{ values, _links, _embedded: {} }]);
    expect(verdict(await send(`GET ${entry}/assoc/A`))).toEqual([404, 9131]);
    expect(verdict(await send(`GET /entry/${schema}/9/assoc/A`))).toEqual([404, 302]);
  });
});

describe('a search', () => {
  let schema;
  const list = (query) => send(`GET /entry/${schema}?${query}`);
  const ranks = ({ json }) => json.entries.map(({ values }) => values['My Rank']);

  beforeAll(async () => {
    schema = await newSchema([field('My Rank', 'integer')]);
    for (const rank of [3, 1, 2])
      await newEntry(schema, { 'My Rank': rank, 8: `No ${rank}`, 'Short Description': undefined });
  });

  it.each([
    ['', [3, 1, 2]],
    [`q='My+Rank'+%3E+1`, [3, 2]],
    [`q='8'%20=%20"No%202"`, [2]],
    ['q=%27Assigned%20To%27%3D%24NULL%24', [3, 1, 2]],
    [`q='Assigned+To'!=$NULL$`, []],
    ['sort=My%20Rank', [1, 2, 3]],
    ['sort=My+Rank.asc', [1, 2, 3]],
    ['sort=Status.ASC,My%20Rank.DESC', [3, 2, 1]],
    ['sort=My%20Rank.desc&offset=1&limit=1', [2]],
    ['offset=0&limit=2', [3, 1]],
  ])('by %j finds %j', async (query, expected) => {
    expect(ranks(await list(query))).toEqual(expected);
  });

  it('has a next link for as long as there are more entries', async () => {
    const query = 'fields=values(Status,%20My+Rank)&limit=2';
    const first = (await list(query)).json;
    const second = (await send(`GET ${pathOf(first._links.next[0].href)}`)).json;

    expect(first._links.self).toEqual([{ href: `${site}/entry/${schema}?${query}` }]);
    expect(second).toEqual({
      entries: [
        { values: { Status: 'New', 'My Rank': 2 }, _links: { self: [{ href: `${site}/entry/${schema}/${idOf(3)}` }] } },
      ],
      _links: { self: first._links.next },
      numMatches: null,
    });
  });

  it('counts, and runs the filters on get, only when asked', async () => {
    await newFilter(admin, schema, ['get'], [message('warning', 'Seen')]);

    expect((await list('countOnly=true')).json).toMatchObject({ entries: [], numMatches: 3 });
    expect((await list('limit=1')).headers).not.toHaveProperty('x-ar-messages');
    expect((await list('limit=1&runfilters=true')).headers['x-ar-messages']).toContain('Seen');
  });
});

describe('values', () => {
  let schema;

  beforeAll(async () => {
    const scalars = ['integer', 'real', 'decimal', 'time', 'date', 'timeOfDay', 'diary', 'currency', 'attachment'];
    const fields = [
      ...scalars.map((kind) => field(kind, kind)),
      field('Impact', 'selection', { type: choices('Low', 'High') }),
      text('Helper', { option: 'displayOnly' }),
      text('Assignee Group', { id: 112 }),
      { id: 15, name: 'Status-History' },
    ];
    await admin.schemas.create({ name: (schema = 'Typed'), fields }, { allowReservedIds: true });
  });

  it("go out in Remedy's shapes", async () => {
    const sent = { integer: 7, real: 0.5, decimal: 1.25, date: '2025-02-28', timeOfDay: '13:05:09' };
    const entry = await newEntry(schema, { ...sent, Impact: 1, diary: 'First', 'Assignee Group': `1;'bob';` });
    await send(`PUT ${entry}`, { values: { diary: 'Second', Status: 'Fixed' } });
    const visit = { user: 'admin', timestamp };

    const values = await valuesAt(entry);

    expect(values).toMatchObject({ ...sent, Impact: 'High', 'Create Date': timestamp });
    expect(values).toMatchObject({ Helper: null, time: null, currency: null, attachment: null });
    expect(values['Request ID']).toMatch(/^\d{15}$/);
    expect(values['Assignee Group']).toBe(`1;'bob';`);
    expect(values['Status-History']).toEqual({ New: visit, Fixed: visit });
    expect(values.diary).toEqual(['First', 'Second'].map((note) => ({ ...visit, text: note })));
  });

  it.each(['13:00:42Z', '13:00:42.000+0000', '14:00:42+01:00', '08:00:42.000-0500'])(
    'take the time %s',
    async (time) => {
      const entry = await newEntry(schema, { time: `2025-12-15T${time}` });

      expect((await valuesAt(entry)).time).toBe('2025-12-15T13:00:42.000+0000');
    },
  );

  it('take money as an object or as text, with all its digits', async () => {
    const money =
      '{"decimal":12345678901234567890.12,"currency":"EUR","conversionDate":"2025-12-15T13:00:42.000+0000",' +
      '"functionalValues":{"USD":10.50}}';
    const entry = await newEntry(schema, { currency: '9.95 GBP' });
    expect((await valuesAt(entry)).currency).toMatchObject({ decimal: 9.95, currency: 'GBP' });

    expect((await send(`PUT ${entry}`, `{"values":{"currency":${money}}}`)).status).toBe(204);

    expect((await send(`GET ${entry}`)).text).toContain(`"currency":${money}`);
    expect(verdict(await send(`PUT ${entry}`, { values: { currency: { decimal: 'much' } } }))).toEqual([400, 310]);
  });
});

describe('errors', () => {
  let schema, entry;

  beforeAll(async () => {
    const fields = [field('Code', 'integer', { type: { max: 9 } }), text('Site', { option: 'required' })];
    const indexes = [{ fields: ['Code'], unique: true }];
    schema = await newSchema(fields, { name: 'Strict', indexes, permissions: usableBy(groups.public) });
    await newFilter(admin, schema, ['set'], [message('error', 'No.', 1291053)], { qualification: `'Code' = 2` });
    entry = await newEntry(schema, { Code: 1, Site: 'A' });
  });

  it.each([
    ['GET /entry/Strict/9', undefined, 404, 302, expect.anything()],
    ['GET /entry/Nowhere', undefined, 404, 303, 'Nowhere'],
    ['POST /entry/Strict', {}, 400, 307, 'Short Description, Site'],
    ['POST /entry/Strict', { 8: 'x', Site: 'B', Colour: 1 }, 400, 314, 'Strict : <Colour>'],
    ['POST /entry/Strict', { 8: 'x', Site: 'B', Code: 1 }, 400, 382, expect.anything()],
    [`PUT /entry/Strict/${idOf(1)}`, { Code: 10 }, 400, 306, 'Strict : Code : 10'],
    [`PUT /entry/Strict/${idOf(1)}`, { Site: null }, 400, 326, 'Strict : Site'],
    [`PUT /entry/Strict/${idOf(1)}`, { Code: 2 }, 400, 1291053, expect.toBeOneOf([null, expect.any(String)])],
  ])('of %s with %j are an array with every key', async (line, values, status, messageNumber, messageAppendedText) => {
    const answer = await send(line, values && { values });

    expect([answer.status, answer.json]).toEqual([
      status,
      [{ messageType: 'ERROR', messageText: expect.any(String), messageAppendedText, messageNumber }],
    ]);
  });

  it('give 403 for a form or a field that is closed to the user', async () => {
    expect(verdict(await bob('GET /entry/User'))).toEqual([403, 353]);
    expect((await bob(`PUT ${entry}`, { values: { Code: 3 } })).status).toBe(403);
  });

  it.each([
    ['PUT', { values: { 8: 'Scanner' } }],
    ['DELETE', undefined],
  ])('give 412 for a %s of an entry that has changed', async (method, body) => {
    const own = await newEntry(await newSchema());
    const { etag } = (await send(`GET ${own}`)).headers;
    const latest = (await send(`PUT ${own}`, { values: { 4: 'bob' } })).headers.etag;
    const attempt = (header) => send(`${method} ${own}`, body, header);

    expect(verdict(await attempt('If-Unmodified-Since: Mon, 15 Dec 2003 13:00:42 GMT'))).toEqual([412, 309]);
    expect(verdict(await attempt(`If-Match: ${etag}`))).toEqual([412, 309]);
    expect((await attempt(`If-Match: ${latest}`)).status).toBe(204);
  });
});

describe('attachments', () => {
  let schema;
  const multipart = 'Content-Type: multipart/form-data;boundary=SEP';
  const binary = Buffer.from([0, 255, 13, 10, 45, 45, 83, 69, 10, 13]);
  const part = (end, name, content, ...more) =>
    Buffer.concat(
      [['--SEP', `Content-Disposition: form-data; ${name}`, ...more, '', ''].join(end), content, end].map((it) =>
        Buffer.from(it),
      ),
    );
  const entryPart = (end, values, rest) => part(end, 'name="entry"', JSON.stringify({ values, ...rest }));
  const bodyOf = (...pieces) => Buffer.concat([...pieces, '--SEP--\r\n'].map((it) => Buffer.from(it)));
  const fileAt = async (entry, name) => (await send(`GET ${entry}/attach/${encodeURIComponent(name)}`)).bytes;

  async function upload(body) {
    const created = await send(`POST /entry/${schema}`, body, multipart);
    expect(created).toMatchObject({ status: 201, text: '' });
    return pathOf(created.headers.location);
  }
  const withFile = (name, content = binary) =>
    upload(bodyOf(entryPart('\r\n', { 8: 'x', B: name }), part('\r\n', 'name="attach-B"; filename="f"', content)));

  beforeAll(async () => {
    const fields = [
      field('My File', 'attachment'),
      field('B', 'attachment'),
      field('C', 'attachment', { type: { maxBytes: 100 }, permissions: view(groups.public) }),
    ];
    schema = await newSchema(fields, { permissions: usableBy(groups.public) });
  });

  it('arrive three at a time and in any order, named by the values or else by the part', async () => {
    const entry = await upload(
      bodyOf(
        part('\r\n', 'name="attach-My File"; filename="attach-other"', binary, 'Content-Transfer-Encoding: binary'),
        entryPart('\r\n', { 8: 'x', 'My File': 'a.bin' }),
        part('\r\n', 'name="attach-B"; filename="Größe.txt"', 'text', 'Content-Transfer-Encoding: 8bit'),
        part('\r\n', 'name="attach-C"; filename="empty"', ''),
      ),
    );

    const values = await valuesAt(entry);
    expect(values['My File']).toEqual({
      name: 'a.bin',
      sizeBytes: 10,
      href: `http://desk.example${entry}/attach/My%20File`,
    });
    expect(values).toMatchObject({ B: { name: 'Größe.txt', sizeBytes: 4 }, C: { name: 'empty', sizeBytes: 0 } });
    expect((await send(`GET ${pathOf(values['My File'].href)}`)).bytes).toEqual(binary);
    expect(await send(`GET ${entry}/attach/C`)).toMatchObject({ status: 200, text: '' });
  });

  it('arrive with bare line feeds, a preamble, Base64, and a closing boundary after each', async () => {
    const entry = await upload(
      Buffer.concat([
        Buffer.from('\n'),
        part('\n', 'name="entry"', '{"values":{"8":"x"}}\n\n', 'Content-Type: application/json; charset=UTF-8'),
        part('\n', 'name="attach-B"; filename="b"', binary.toString('base64'), 'Content-Transfer-Encoding: BASE64'),
        Buffer.from('--SEP--\n\n'),
        part('\n', 'name="attach-C"; filename="c"', binary),
        Buffer.from('--SEP--\n'),
      ]),
    );

    expect([await fileAt(entry, 'B'), await fileAt(entry, 'C')]).toEqual([binary, binary]);
  });

  it('need not be there: an entry part alone may end the body', async () => {
    expect(await valuesAt(await upload(entryPart('\n', { 8: 'Alone' })))).toMatchObject({
      'Short Description': 'Alone',
    });
  });

  it('are replaced by a PUT or a merge, kept when sent back as read, and removed by null', async () => {
    const entry = await withFile('a.txt');
    const file = (content) => part('\r\n', 'name="attach-B"; filename="new.txt"', content);

    expect((await send(`PUT ${entry}`, bodyOf(entryPart('\r\n', {}), file('put')), multipart)).status).toBe(204);
    const values = await valuesAt(entry);
    expect((await send(`PUT ${entry}`, { values })).status).toBe(204);
    const noneChosen = part('\r\n', 'name="attach-B"; filename=""', '');
    expect((await send(`PUT ${entry}`, bodyOf(entryPart('\r\n', { 8: 'y' }), noneChosen), multipart)).status).toBe(204);
    expect(String(await fileAt(entry, 'B'))).toBe('put');
    expect(verdict(await send(`POST /entry/${schema}`, { values: { 8: 'x', B: values.B } }))).toEqual([400, 310]);

    const merge = entryPart('\r\n', { 1: values['Request ID'] }, { mergeOptions: { mergeType: 'DUP_MERGE' } });
    expect((await send(`POST /mergeEntry/${schema}`, bodyOf(merge, file('merged')), multipart)).status).toBe(204);
    expect(String(await fileAt(entry, 'B'))).toBe('merged');

    await send(`PUT ${entry}`, { values: { B: null } });
    expect((await valuesAt(entry)).B).toBeNull();
    expect(verdict(await send(`GET ${entry}/attach/B`))).toEqual([404, 9121]);
  });

  it('always come as a download, under a name that stays in its header', async () => {
    const entry = await withFile('é"; x=€.html', '<script>alert(1)</script>');

    expect((await send(`GET ${entry}/attach/B`)).headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename="__; x=_.html"; filename*=UTF-8''%C3%A9%22%3B%20x%3D%E2%82%AC.html`,
      'content-length': '25',
      'x-content-type-options': 'nosniff',
    });
    expect((await bob(`GET ${entry}/attach/B`)).status).toBe(403);
  });

  it('make one entry for one Idempotency-Key', async () => {
    const body = bodyOf(entryPart('\r\n', { 8: 'x' }), part('\r\n', 'name="attach-B"; filename="f"', binary));
    const create = () => send(`POST /entry/${schema}`, body, multipart, 'Idempotency-Key: once');

    const { location } = (await create()).headers;

    expect(await create()).toMatchObject({ status: 201, headers: { location } });
  });

  it('can be larger than any other request', async () => {
    const large = Buffer.alloc(17 * 2 ** 20, '\r\n--SE');

    expect((await fileAt(await withFile('large', large), 'B')).equals(large)).toBe(true);
  });

  const file = (name, content = 'x') => part('\r\n', `name="${name}"; filename="f"`, content);

  it.each([
    ['a body that ends within a file', [file('attach-B')], '', 9001],
    ['a part of another name', [file('upload')], '--SEP--', 9001],
    ['two files for one field', [file('attach-B'), file('attach-B')], '--SEP--', 9001],
    ['a file for no field', [file('attach-Z')], '--SEP--', 314],
    ['a file for a text field', [file('attach-Assigned To')], '--SEP--', 310],
    ["a file past its field's limit", [file('attach-C', 'x'.repeat(101))], '--SEP--', 306],
  ])('refuse %s, and store nothing', async (_what, parts, end, number) => {
    const before = await admin.entries.count(schema);
    const body = Buffer.concat([entryPart('\r\n', { 8: 'x' }), ...parts, Buffer.from(end)]);

    expect(verdict(await send(`POST /entry/${schema}`, body, multipart))).toEqual([400, number]);
    expect(await admin.entries.count(schema)).toBe(before);
  });

  it('are refused for a bad token while the caller is still sending', async () => {
    const response = await fetch(`${install.http}/api/arsys/v1/entry/${schema}`, {
      method: 'POST',
      headers: { authorization: 'AR-JWT bad', 'content-type': 'multipart/form-data; boundary="SEP"' },
      body: bodyOf(file('attach-B', Buffer.alloc(20 * 2 ** 20))),
    });

    expect(verdict({ status: response.status, json: await response.json() })).toEqual([401, 623]);
  });
});

describe('a merge', () => {
  const merge = (schema, values, mergeOptions, qualification, as = send) =>
    as(`POST /mergeEntry/${schema}`, { values, mergeOptions, qualification });
  const rows = async (schema) =>
    (await send(`GET /entry/${schema}?sort=1`)).json.entries.map(({ values }) =>
      [Number(values['Request ID']), values['Short Description'], values['Assigned To']].join(' ').trim(),
    );

  const modes = [
    [undefined, 400, undefined, ['1 Old bob']],
    ['DUP_ERROR', 400, undefined, ['1 Old bob']],
    ['DUP_NEW_ID', 201, 2, ['1 Old bob', '2 New']],
    ['DUP_OVERWRITE', 204, 1, ['1 New']],
    ['DUP_MERGE', 204, 1, ['1 New bob']],
    ['GEN_NEW_ID', 201, 2, ['1 Old bob', '2 New']],
  ];

  describe.each([
    ['field 1', { 1: idOf(1) }, undefined],
    ['a qualification', {}, `'Assigned To' = "bob"`],
  ])('that finds an entry by %s', (_how, id, qualification) => {
    it.each(modes)('with %s gives %i', async (mergeType, status, at, expected) => {
      const schema = await newSchema();
      await newEntry(schema, { 'Short Description': 'Old', 'Assigned To': 'bob' });

      const answer = await merge(schema, { ...id, 8: 'New' }, mergeType && { mergeType }, qualification);

      expect(verdict(answer)).toEqual([status, at ? undefined : 338]);
      expect(answer.headers.location).toBe(at && `${site}/entry/${schema}/${idOf(at)}`);
      expect(await rows(schema)).toEqual(expected);
    });
  });

  it('that finds nothing creates an entry under the id that it brings, if that is free', async () => {
    const schema = await newSchema([field('Log', 'diary')]);
    const Log = [{ user: 'ann', timestamp: '2001-02-03T04:05:06.000+0000', text: 'Then' }];
    const attempt = (mergeType, id) => merge(schema, { 1: idOf(id), 8: 'A', Log }, { mergeType }, `'8' = "None"`);

    expect((await attempt('DUP_MERGE', 40)).status).toBe(201);
    expect(verdict(await attempt('DUP_OVERWRITE', 40))).toEqual([400, 338]);
    await attempt('GEN_NEW_ID', 90);

    expect(await rows(schema)).toEqual(['40 A', '41 A']);
    expect((await valuesAt(`/entry/${schema}/${idOf(40)}`)).Log).toEqual(Log);
  });

  it('refuses several matches or takes the first, and needs no required fields to update', async () => {
    const schema = await newSchema();
    for (const summary of ['A', 'B']) await newEntry(schema, { 'Short Description': summary });
    const attempt = (multimatchOption) =>
      merge(schema, { 4: 'bob' }, { mergeType: 'DUP_MERGE', multimatchOption }, `'Status' = "New"`);

    expect(verdict(await attempt(0))).toEqual([400, 381]);
    expect((await attempt(1)).status).toBe(204);
    expect(await rows(schema)).toEqual(['1 A bob', '2 B']);
  });

  it('creates one entry when many race with the same search, however they spell it', async () => {
    const schema = await newSchema();
    const racers = Array.from({ length: 8 }, (_, n) =>
      merge(schema, { 8: 'Key' }, { mergeType: 'DUP_MERGE' }, `'8' = "Key" OR '8' = "Never ${n}"`),
    );

    const statuses = (await Promise.all(racers)).map(({ status }) => status);

    expect(statuses.toSorted()).toEqual([201, ...Array(7).fill(204)]);
    expect(await rows(schema)).toEqual(['1 Key']);
  });

  it('skips patterns, required fields and filters as its options say', async () => {
    const schema = await newSchema([text('Digits', { type: { pattern: '$DIGIT$' } })]);
    await newFilter(admin, schema, ['merge'], [message('error', 'No.')]);
    const all = { ignorePatterns: true, ignoreRequired: true, workflowEnabled: false, associationsEnabled: true };
    const attempt = async (changes) => verdict(await merge(schema, { Digits: 'x' }, { ...all, ...changes }));

    expect(await attempt({ workflowEnabled: true })).toEqual([400, 10001]);
    expect(await attempt({ ignoreRequired: false })).toEqual([400, 307]);
    expect(await attempt({ ignorePatterns: 'false' })).toEqual([400, 306]);
    expect(await attempt({ mergeType: 'UPSERT' })).toEqual([400, 9001]);
    expect(await attempt({})).toEqual([201, undefined]);
  });

  it('lets no ordinary user search for a target or skip the filters', async () => {
    const schema = await newSchema([], { permissions: usableBy(groups.public) });
    const attempt = async (options, qualification) =>
      (await merge(schema, { 8: 'x' }, options, qualification, bob)).status;

    expect(await attempt({ mergeType: 'DUP_MERGE' }, `'1' != $NULL$`)).toBe(403);
    expect(await attempt({ workflowEnabled: false })).toBe(403);
    expect(await attempt({ workflowEnabled: true }, '')).toBe(201);
  });
});
