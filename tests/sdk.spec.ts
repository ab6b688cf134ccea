import { createServer } from 'node:net';
import { connect, login, Refusal, TracedRefusal } from '@redress/client';
import { passwordOf, reservePort, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { message, newFilter, push, setFields } from './support/definitions.js';

let install;
let admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

let schemas = 0;
async function newSchema(fields = []) {
  const name = `Schema ${++schemas}`;
  const optionalSummary = { id: 8, option: 'optional' };
  await admin.schemas.create({ name, fields: [optionalSummary, ...fields] });
  return name;
}
const field = (name, kind, limits = {}) => ({ name, type: { kind, ...limits } });
const refused = (call) =>
  call.then(
    () => expect.unreachable('It was not refused.'),
    (thrown) => thrown,
  );

async function bridge(rpc, request) {
  const headers = { authorization: `Bearer ${admin.token}`, 'content-type': 'application/json' };
  return (
    await fetch(`${install.http}/api/v1/${rpc}`, { method: 'POST', headers, body: JSON.stringify(request) })
  ).json();
}

describe('values', () => {
  it('come back as plain JavaScript', async () => {
    const choices = [
      { value: 0, label: 'Low' },
      { value: 5, label: 'High' },
    ];
    const schema = await newSchema([
      ...[field('Count', 'integer'), field('Weight', 'real'), field('Cost', 'decimal'), field('Log', 'diary')],
      ...[field('When', 'time'), field('Due', 'date'), field('Opens', 'timeOfDay')],
      ...[field('Priority', 'selection', { choices }), field('__proto__', 'character'), field('Empty', 'character')],
    ]);
    const kept = {
      ...{ Count: -7, Weight: 0.1, Cost: '12345678901234567890.25', Priority: 'High', Empty: '', 'Assigned To': null },
      ...{ When: new Date('1969-07-20T20:17:40Z'), Due: '2024-02-29', Opens: '09:30:00', ['__proto__']: '\uFEFF😀' },
    };

    const created = await admin.entries.create(schema, {
      ...kept,
      Log: 'First',
      8: { keyword: 'SCHEMA' },
      Status: undefined,
    });
    expect(created).toEqual({ id: '000000000000001', version: 1, messages: [] });

    const { values } = await admin.entries.get(schema, created.id);
    expect(Object.keys(kept).map((name) => values[name])).toEqual(Object.values(kept));
    expect(values).toMatchObject({
      'Short Description': schema,
      Log: [{ user: 'admin', time: values['Create Date'], text: 'First' }],
      'Status History': { New: { user: 'admin', time: values['Create Date'] } },
    });
  });

  it('can be merged into another schema as they were read', async () => {
    const [from, to] = [await newSchema([field('Log', 'diary')]), await newSchema([field('Log', 'diary')])];
    const time = new Date('2001-02-03T04:05:06Z');
    const old = {
      ...{ 'Request ID': '000000000000042', 'Create Date': time, Status: 'Fixed' },
      ...{ Log: [{ user: 'ada', time, text: 'Old' }], 'Status History': { Fixed: { user: 'ada', time } } },
    };
    expect(await admin.entries.merge(from, old)).toMatchObject({ id: '000000000000042', created: true });

    const { values } = await admin.entries.get(from, '000000000000042');
    expect((await admin.entries.merge(to, values, { returning: 'all' })).values).toMatchObject(old);
    expect(await refused(admin.entries.merge(to, values))).toMatchObject({ number: 338 });
    expect(await admin.entries.merge(to, values, { mode: 'overwrite' })).toMatchObject({ created: false });
  });

  it.each([
    ['Text', 'half \ud83d'],
    ['Text', 'a\0b'],
    ['Text', true],
    ['Count', 3_000_000_000],
    ['Count', NaN],
    ['Count', 1e300],
    ['When', new Date(NaN)],
    ['When', new Date(8e15)],
  ])('are refused by name if field %s cannot hold %j', async (name, value) => {
    const schema = await newSchema([field('Text', 'character'), field('Count', 'integer'), field('When', 'time')]);
    const refusal = await refused(admin.entries.create(schema, { [name]: value }));

    expect(refusal).toBeInstanceOf(Refusal);
    expect(refusal.messages).toMatchObject([{ number: expect.toBeOneOf([306, 310]), schema, field: name }]);
    expect(await admin.entries.count(schema)).toBe(0);
  });

  it("are read in the client's zone and language", async () => {
    const schema = await newSchema([field('When', 'time')]);
    const create = async (locale, When) => {
      const client = connect({ server: install.grpc, token: admin.token, locale });
      const { values } = await client.entries
        .create(schema, { When }, { returning: ['When'] })
        .finally(() => client.close());
      return values.When.toISOString();
    };
    expect(await create({ zone: 'Europe/Berlin', language: 'de' }, '03.04.2026 12:00')).toBe(
      '2026-04-03T10:00:00.000Z',
    );
    expect(await create({ zone: 'Asia/Tokyo', dateFormat: '%Y年%m月%d日' }, '2026年04月03日')).toBe(
      '2026-04-02T15:00:00.000Z',
    );
  });
});

describe('entries', () => {
  it('are changed only at the expected version, keep their history, and are deleted', async () => {
    const schema = await newSchema();
    const { id, version } = await admin.entries.create(schema, {});

    expect(await admin.entries.set(schema, id, { Status: 'Fixed' }, { version })).toMatchObject({ id, version: 2 });
    expect(await refused(admin.entries.set(schema, id, { Status: 'New' }, { version }))).toMatchObject({ number: 309 });
    const stale = { getTime: new Date(Date.now() - 60_000) };
    expect(await refused(admin.entries.set(schema, id, { Status: 'New' }, stale))).toMatchObject({ number: 309 });

    expect((await admin.entries.history(schema, id, { fields: ['Status'] })).at(-1)).toEqual({
      ...{ version: 2, time: expect.any(Date), user: 'admin', operation: 'set' },
      changes: [{ fieldId: 7, field: 'Status', before: 'New', after: 'Fixed' }],
    });

    await admin.entries.delete(schema, id);
    expect(await refused(admin.entries.get(schema, id))).toMatchObject({ number: 302 });
  });

  it('are listed, streamed, counted and summed', async () => {
    const schema = await newSchema([field('Hours', 'integer')]);
    for (const Hours of [3, 1, 5, 2, 4])
      await admin.entries.create(schema, { Hours, Status: Hours % 2 ? 'New' : 'Fixed' });
    const search = { where: "'Hours' > 1", sort: ['Status', '-Hours'], fields: ['Hours'] };
    const hoursOf = (entries) => entries.map(({ values }) => values.Hours);

    const first = await admin.entries.list(schema, { ...search, pageSize: 3, count: true });
    const second = await admin.entries.list(schema, { ...search, pageToken: first.nextPageToken });
    expect([hoursOf(first.entries), first.total, hoursOf(second.entries)]).toEqual([[5, 3, 4], 4, [2]]);
    expect(second.nextPageToken).toBeUndefined();
    expect((await admin.entries.list(schema, { offset: 4 })).entries).toMatchObject([{ id: '000000000000005' }]);

    const streamed = [];
    for await (const entry of admin.entries.stream(schema, search)) streamed.push(entry);
    expect(hoursOf(streamed)).toEqual([5, 3, 4, 2]);
    expect(await refused(admin.entries.stream('Nowhere').next())).toMatchObject({ number: 303 });

    expect(await admin.entries.count(schema, search.where)).toBe(4);
    expect(
      await admin.entries.statistics(schema, { statistic: 'sum', target: "'Hours'", groupBy: ['Status'] }),
    ).toEqual([
      { group: ['New'], result: 9 },
      { group: ['Fixed'], result: 6 },
    ]);
  });

  it('are searched by a tree as deep as the language allows', async () => {
    const schema = await newSchema();
    await admin.entries.create(schema, {});
    const text = `${`'7' = 1 OR '7' = 0 AND (`.repeat(31)}'7' = 0${')'.repeat(31)}`;
    const { tree } = await admin.calls.parseQualification({ schema, qualification: text });
    expect(await admin.entries.count(schema, tree)).toBe(1);
  });
});

describe('traces and dry runs', () => {
  it('come with the result of each entry call', async () => {
    const schema = await newSchema();
    const operations = ['create', 'get', 'set', 'merge', 'delete', 'service'];
    const { name } = await newFilter(admin, schema, operations, [message('note', 'Seen')]);
    const options = { trace: true };

    const created = await admin.entries.create(schema, {}, options);
    const results = [
      created,
      await admin.entries.get(schema, created.id, options),
      await admin.entries.list(schema, { ...options, runFilters: true }),
      await admin.entries.set(schema, created.id, { 8: 'a' }, options),
      await admin.entries.merge(schema, { 8: 'b' }, options),
      await admin.entries.service(schema, {}, options),
      await admin.entries.delete(schema, created.id, options),
    ];
    for (const { trace } of results) expect(JSON.stringify(trace.steps)).toContain(`"name":"${name}","matched":true`);
  });

  it('give the values of a write that is not stored', async () => {
    const schema = await newSchema();
    await newFilter(admin, schema, ['create'], [setFields({ 8: 'UPPER($8$)' })]);
    const tried = await admin.entries.create(schema, { 8: 'toner' }, { dryRun: true });
    expect(tried).toMatchObject({ values: { 'Short Description': 'TONER' }, trace: { kind: 'operation' } });
    expect(await admin.entries.count(schema)).toBe(0);
  });

  it('reject with the trace of a refusal, however deep, which the JSON bridge can show too', async () => {
    const schema = await newSchema();
    await newFilter(admin, schema, ['create'], [push(schema, { 8: '"again"' })]);
    const depthOf = ({ steps = [] }) => 1 + Math.max(0, ...steps.map(depthOf));

    const thrown = await refused(admin.entries.create(schema, {}, { trace: true }));
    expect(thrown).toBeInstanceOf(TracedRefusal);
    expect(thrown.number).toBe(299);
    expect(depthOf(thrown.trace)).toBeGreaterThan(50);

    const answer = await bridge('EntryService/CreateEntry', { schema, trace: true });
    expect([answer.refused, depthOf(answer.trace)]).toEqual([true, depthOf(thrown.trace)]);
  });
});

describe('a service call', () => {
  it('starts from an entry, and leaves it as it was', async () => {
    const schema = await newSchema([field('N', 'integer')]);
    await newFilter(admin, schema, ['service'], [setFields({ 8: '$8$ + $N$' })]);
    const { id } = await admin.entries.create(schema, { 8: 'Floor ' });

    const { values } = await admin.entries.service(schema, { N: 3 }, { entryId: id, fields: [8] });
    expect(values).toEqual({ 'Short Description': 'Floor 3' });
    expect(await admin.entries.get(schema, id)).toMatchObject({ version: 1, values: { N: null } });
  });
});

describe('definitions', () => {
  const on = { schemas: ['Group'], enabled: false, actions: [setFields({ 8: '"a"' })] };
  it.each([
    ['escalations', { ...on, schedule: { kind: 'calendar', hours: [2] } }, { schedule: { hours: [2], minute: 0 } }],
    ['activeLinks', { ...on, executeOn: ['return'], focusField: 'Group Name' }, { focusField: 105 }],
    ['guides', { schemas: ['Group'], steps: [{ kind: 'label', name: 'Top' }] }, { type: 'filter' }],
    [
      'menus',
      { source: { kind: 'query', schema: 'Group', valueField: 'Group Name' } },
      { source: { labelFields: [105] } },
    ],
    [
      'calendars',
      { hours: [{ from: '09:00', to: 86_400 }], holidays: [{ first: '1970-01-02' }] },
      { hours: [{ from: 32_400, to: 86_400 }], holidays: [{ first: 1, last: 1 }] },
    ],
    ['adminExtensions', { command: 'report $USER$' }, { command: 'report $-1$' }],
  ])('of each kind have the same five calls: %s', async (kind, draft, stored) => {
    const definitions = admin[kind];
    expect(await definitions.create({ name: 'One', ...draft })).toMatchObject({ ...stored, messages: [] });
    await definitions.set('One', { name: 'Two' });
    expect(await definitions.get('Two')).toMatchObject(stored);
    expect(await definitions.list()).toMatchObject([{ name: 'Two', ...stored }]);
    await definitions.delete('Two');
    expect((await refused(definitions.get('Two'))).message).toMatch(/^There is no .* "Two"/);
  });

  it('can be written by hand through the JSON bridge', async () => {
    const calendar = { name: 'By hand', hours: [{ days: ['WEEKDAY_MONDAY'], from: '09:00', to: '24:00' }] };
    const holidays = [{ first: '2026-12-25' }];
    expect(await bridge('CalendarService/CreateCalendar', { calendar: { ...calendar, holidays } })).toMatchObject({
      calendar: { ...calendar, holidays: [{ first: '2026-12-25', last: '2026-12-25' }] },
    });
    await admin.calendars.delete('By hand');

    const actions = [{ notify: { recipients: '$Assigned To$', text: 'Hello' } }];
    const filter = { name: 'By hand', schemas: [await newSchema()], operations: ['OPERATION_CREATE'], actions };
    expect((await bridge('FilterService/CreateFilter', { filter })).filter.actions).toMatchObject([
      { notify: { recipients: '$4$', mechanism: 'NOTIFY_MECHANISM_DEFAULT' } },
    ]);
  });

  it('keep what a change leaves out, and lose what it clears', async () => {
    const schema = await newSchema();
    const permissions = [{ group: 0, access: 'view' }];
    const given = { ...field('Owner', 'character'), permissions, default: { kind: 'keyword', keyword: 'USER' } };
    const { id } = await admin.fields.create(schema, given);

    expect(await admin.fields.set(schema, id, { helpText: 'Who' })).toMatchObject({ ...given, messages: [] });
    const cleared = await admin.fields.set(schema, 'Owner', { permissions: [], default: null });
    expect([cleared.helpText, cleared.permissions, cleared.default]).toEqual(['Who', [], undefined]);

    await admin.fields.delete(schema, 'Owner');
    expect((await admin.fields.list(schema)).map(({ name }) => name)).not.toContain('Owner');
  });

  it('tell an empty list from a default in a new schema', async () => {
    const schema = await newSchema([{ id: 2, permissions: [] }]);
    expect((await admin.fields.get(schema, 2)).permissions).toEqual([]);
    expect((await admin.fields.get(schema, 8)).permissions).not.toEqual([]);
  });

  it('are written as text, and read as trees and text', async () => {
    const schema = await newSchema();
    await admin.filters.create({
      ...{ name: 'Greet', schemas: [schema], operations: ['create'], qualification: `'Status' = "New"` },
      actions: [
        { kind: 'setFields', assignments: [{ field: 'Short Description', value: 'UPPER($Submitter$)' }] },
        { kind: 'message', type: 'warning', number: 10_001, text: 'Hello $Short Description$' },
      ],
    });
    const filter = await admin.filters.get('Greet');
    expect(filter).toMatchObject({ qualification: { kind: 'comparison' }, qualificationText: `'Status' = "New"` });

    await admin.filters.set('Greet', { ...filter, name: 'Welcome' });
    expect(await admin.filters.list({ schema })).toMatchObject([{ name: 'Welcome', actions: filter.actions }]);
    expect((await admin.entries.create(schema, {})).messages).toMatchObject([{ number: 10_001, text: 'Hello ADMIN' }]);

    await admin.filters.delete('Welcome');
    await admin.schemas.set(schema, { name: 'Renamed' });
    expect(await refused(admin.schemas.delete('Renamed'))).toMatchObject({ number: 315 });
    await admin.schemas.delete('Renamed', { deleteEntries: true });
    expect((await admin.schemas.list()).map(({ name }) => name)).not.toContain('Renamed');
  });

  it('are listed to the end, past one page', async () => {
    const boxes = Array.from({ length: 1001 }, (_, n) => ({
      ...field(`Box ${n}`, 'layout', { layout: 'trim' }),
      option: 'displayOnly',
    }));
    const fields = await admin.fields.list(await newSchema(boxes));
    expect(fields).toHaveLength(1010);
    expect(fields.messages).toEqual([]);
  });

  it('include the settings', async () => {
    await admin.settings.set({ serverName: 'desk' });
    expect(await admin.settings.get()).toMatchObject({ serverName: 'desk', caseSensitive: true });
  });
});

describe('an import', () => {
  const file = (name) =>
    Buffer.from(
      `begin filter\n   name           : ${name}\n   schema-name    : Group\n   filter-op      : 8\n   export-version : 12\nend\n`,
    );
  const filterNames = async () => (await admin.filters.list({ schema: 'Group' })).map(({ name }) => name);

  it('takes bytes and streams', async () => {
    async function* byteByByte() {
      for (const byte of file('Zweiter Größter')) yield Uint8Array.of(byte);
    }
    const files = [
      { name: 'a.def', content: file('First') },
      { name: 'b.def', content: byteByByte() },
    ];
    const { objects } = await admin.importDefinitions(files, { dryRun: true });
    expect(objects.map(({ name }) => name)).toEqual(['First', 'Zweiter Größter']);
    expect(await filterNames()).not.toContain('First');
  });

  it('changes nothing if its source fails after a whole file', async () => {
    async function* failing() {
      yield file('Half');
      await admin.verify();
      throw new Error('The disk is gone.');
    }
    await expect(admin.importDefinitions([{ name: 'a.def', content: failing() }])).rejects.toThrow('The disk is gone.');
    await admin.importDefinitions([{ name: 'b.def', content: file('Whole') }]);
    expect(await filterNames()).toEqual(['Whole']);
  });

  it.each([
    [{ totalFollows: true }, 'was cut off after'],
    [{ totalBytes: 1 }, 'gives its total as 1 bytes'],
  ])('changes nothing if it ends cleanly, but not as it said: %j', async (mark, words) => {
    const content = Buffer.from('begin filter\n   name           : Cut\n   schema-name    : Group\nend\n');
    expect((await refused(admin.calls.importDefinitions([{ content, ...mark }]))).message).toContain(words);
    expect((await refused(admin.filters.get('Cut'))).number).toBe(323);
  });

  it('stops sending when it is refused', async () => {
    const user = await install.addUser('importer');
    async function* endless() {
      for (;;) yield new Uint8Array(100_000);
    }
    expect(await refused(user.importDefinitions([{ name: 'a.def', content: endless() }]))).toMatchObject({
      number: 304,
    });
  });
});

describe('a login', () => {
  async function endToken({ token }) {
    const other = connect({ server: install.grpc, token });
    await other.logout().finally(() => other.close());
  }

  it('is renewed when its token has ended, once for all waiting calls', async () => {
    const ada = await install.addUser('ada', { groups: [1] });
    const calls = [
      () => Promise.all(Array.from({ length: 10 }, () => ada.verify())),
      () => ada.entries.stream('Group').next(),
      () => ada.importDefinitions([{ name: 'a.def', content: Buffer.from('begin menu\n   name : M\nend\n') }]),
    ];
    for (const call of calls) {
      const { token } = ada;
      await endToken(ada);
      await call();
      expect(ada.token).not.toBe(token);
    }
    await ada.logout();
    expect((await admin.users.list({ scope: 'current' })).map(({ login }) => login)).not.toContain('ada');
  });

  it('is renewed with a changed password', async () => {
    const bob = await install.addUser('bob');
    await bob.changePassword(passwordOf('bob'), 'another password');
    await endToken(bob);
    expect((await bob.verify()).user.login).toBe('bob');
  });

  it('is not renewed after a logout', async () => {
    const cy = await install.addUser('cy');
    await cy.logout();
    expect(await refused(cy.verify())).toMatchObject({ number: 623 });
  });

  it('is refused for a wrong password', async () => {
    expect(await refused(login({ server: install.grpc, user: 'admin', password: 'no' }))).toMatchObject({
      number: 623,
    });
  });

  it('knows its groups', async () => {
    await install.addGroup('Desk', 200);
    const di = await install.addUser('di', { groups: [200] });
    expect(di.identity).toMatchObject({ user: { groups: [200] }, administrator: false });
    expect(await admin.groups.list({ login: 'di' })).toContainEqual({ id: 200, names: ['Desk'], type: 'change' });
  });
});

describe('a failure', () => {
  it('with 1,000 faults arrives as that refusal', async () => {
    const values = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`Missing ${n}`, n]));
    const { number, messages } = await refused(admin.entries.create(await newSchema(), values));
    expect(number).toBe(314);
    expect(messages.at(-1).text).toBe(`${1001 - messages.length} more messages were left out.`);
  });

  it('names the limit that a request is past', async () => {
    const refusal = await refused(admin.entries.create('Group', { 8: 'x'.repeat(17_000_000) }));
    expect(refusal).toMatchObject({ number: 9003, message: expect.stringContaining('16777216') });
  });

  it('is error 90 if no server listens', async () => {
    const server = `127.0.0.1:${await reservePort()}`;
    expect(await refused(login({ server, user: 'a', password: 'b' }))).toMatchObject({
      number: 90,
      message: `The server at ${server} cannot be reached (ECONNREFUSED).`,
    });
  });

  it("is error 93 if the server never answers, or the signal's reason if the caller gives up", async () => {
    const silent = createServer((socket) => socket.unref());
    await new Promise((listening) => silent.listen(0, '127.0.0.1', listening));
    const client = connect({ server: `127.0.0.1:${silent.address().port}`, timeout: 200 });
    try {
      expect(await refused(client.verify())).toMatchObject({ number: 93 });
      const options = { deadline: Date.now() + 30_000, signal: AbortSignal.timeout(20) };
      expect(await refused(client.entries.get('T', '1', options))).toMatchObject({ name: 'TimeoutError' });
    } finally {
      client.close();
      silent.close();
    }
  });
});
