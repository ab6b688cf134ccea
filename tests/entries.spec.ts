import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { choices, field, keyword, newSchema, preset, text } from './support/definitions.js';
import { faultsOf, numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const everyType = [
  field('Count', 'integer', { type: { min: 0, max: 100 } }),
  field('Ratio', 'real'),
  field('Price', 'decimal', { type: { precision: 2 } }),
  text('Code', { type: { maxLength: 4, pattern: '[A-Z]%' } }),
  text('Body'),
  field('Log', 'diary'),
  field('Size', 'selection', { type: choices('Small', 'Large') }),
  field('Due', 'time'),
  field('Day', 'date'),
  field('At', 'timeOfDay'),
  text('Scratch', { option: 'displayOnly' }),
];
const valuesOf = async (schema, id, fields) => (await admin.entries.get(schema, id, { fields })).values;

describe('create and get', () => {
  it('keeps a value of every type', async () => {
    const schema = await newSchema(admin, everyType);
    const values = {
      Count: 7,
      Ratio: 0.1 + 0.2,
      Price: '12345678901234567890123.45',
      Code: 'Aé😀z',
      Body: `it's "quoted" \\ \n$1$ %`,
      Size: 'Large',
      Due: new Date('0044-03-15T12:00:01Z'),
      Day: '9999-12-31',
      At: '23:59:59',
    };
    const { id, version } = await admin.entries.create(schema, { ...values, Log: 'First', Scratch: 'gone' });

    expect([id, version]).toEqual(['000000000000001', 1]);
    expect(await valuesOf(schema, id)).toEqual({
      ...values,
      'Request ID': id,
      Submitter: 'admin',
      'Create Date': expect.any(Date),
      'Assigned To': null,
      'Last Modified By': 'admin',
      'Modified Date': expect.any(Date),
      Status: 'New',
      'Short Description': null,
      'Status History': { New: { user: 'admin', time: expect.any(Date) } },
      Log: [{ user: 'admin', time: expect.any(Date), text: 'First' }],
      Scratch: null,
    });
  });

  it('fills in defaults and keywords, and lets null override a default', async () => {
    const schema = await newSchema(admin, [
      text('Site', { default: preset('Leeds') }),
      text('Who', { default: keyword('USER') }),
      field('When', 'time', { default: keyword('TIMESTAMP') }),
      text('Where'),
    ]);
    const create = async (values) => (await admin.entries.create(schema, values, { returning: 'all' })).values;

    const plain = await create({ Where: { keyword: 'SCHEMA' } });
    expect(plain).toMatchObject({ Site: 'Leeds', Who: 'admin', When: plain['Create Date'], Where: schema });
    expect(await create({ Site: null })).toMatchObject({ Site: null });
    expect(await create({ Site: { keyword: 'DEFAULT' } })).toMatchObject({ Site: 'Leeds' });
  });

  it('keeps the empty string apart from null', async () => {
    const schema = await newSchema(admin, [text('Body')]);
    const { id } = await admin.entries.create(schema, { Body: '' });
    expect(await valuesOf(schema, id, ['Body'])).toEqual({ Body: '' });
  });

  it('builds ids from the default and the length of field 1', async () => {
    const schema = await newSchema(admin, [
      { id: 1, type: { kind: 'character', maxLength: 6 }, default: preset("I'N") },
    ]);
    expect((await admin.entries.create(schema, {})).id).toBe("I'N001");

    await admin.entries.merge(schema, { 1: "I'N999" });
    expect((await admin.entries.create(schema, {})).id).toBe("I'1000");

    await admin.entries.merge(schema, { 1: 'INC000123456789' });
    expect((await admin.entries.create(schema, {})).id).toBe("I'1001");

    await admin.entries.merge(schema, { 1: 999998 });
    expect((await admin.entries.create(schema, {})).id).toBe('999999');
    expect(await numberOf(admin.entries.create(schema, {}))).toBe(9003);
  });

  it('lists every faulty field at once, names the value, and stores nothing', async () => {
    const schema = await newSchema(admin, [...everyType, text('Needed', { option: 'required' })]);
    const values = {
      Count: 101,
      Ratio: NaN,
      Price: 'cheap',
      Code: 'abc',
      Body: 'a\0b',
      Size: 'Huge',
      Nope: 1,
      Status: null,
    };
    const call = () => admin.entries.create(schema, { ...values, Submitter: 'a', 2: 'b' });

    expect(await faultsOf(call())).toMatchObject({
      Count: 306,
      Price: 310,
      Code: 306,
      Size: 306,
      Nope: 314,
      Needed: 307,
      Status: 326,
      Submitter: 308,
    });
    const { messages } = await refusalOf(call());
    expect(messages.map((it) => it.field)).toEqual(expect.arrayContaining(['Ratio', 'Body']));
    expect(messages.find((it) => it.field === 'Count').text).toMatch(new RegExp(`(?=.*101)(?=.*Count)(?=.*${schema})`));
    expect(await admin.entries.count(schema)).toBe(0);
  });

  it('does not let the empty string satisfy a required field', async () => {
    const schema = await newSchema(admin, [text('Needed', { option: 'required' })]);
    expect(await numberOf(admin.entries.create(schema, { Needed: '' }))).toBe(307);
    const { id } = await admin.entries.create(schema, { Needed: 'x' });
    expect(await numberOf(admin.entries.set(schema, id, { Needed: '' }))).toBe(326);
  });

  it('ignores system fields, with a warning', async () => {
    const schema = await newSchema(admin);
    const created = await admin.entries.create(schema, { 'Request ID': 'MINE', 'Last Modified By': 'nobody' });
    expect([created.id, numbers(created)]).toEqual(['000000000000001', [52, 52]]);
    expect(await admin.entries.set(schema, created.id, { 3: new Date(0) })).toMatchObject({
      version: 1,
      messages: [{ number: 54 }, { number: 52 }],
    });
  });

  it('warns of unknown fields in a get, and can check existence alone', async () => {
    const schema = await newSchema(admin);
    const { id } = await admin.entries.create(schema, {});
    expect(await admin.entries.get(schema, id, { fields: [7, 'Nope'], keyById: true })).toMatchObject({
      values: { 7: 'New' },
      messages: [{ number: 51 }],
    });
    expect(await valuesOf(schema, id, [])).toEqual({});
  });

  it.each([
    ['', 100],
    ['1234567890123456', 101],
    ['000000000000404', 302],
  ])('refuses the entry id "%s" with %i', async (id, number) => {
    expect(await numberOf(admin.entries.get('User', id))).toBe(number);
  });

  it('names the fields and values that break a unique index', async () => {
    const schema = await newSchema(admin, [text('Tag', { type: { maxLength: 9 } })], {
      indexes: [{ fields: ['Tag'], unique: true }],
    });
    await admin.entries.create(schema, { Tag: 'T-1' });
    await admin.entries.create(schema, {});
    await admin.entries.create(schema, {});
    expect(await refusalOf(admin.entries.create(schema, { Tag: 'T-1' }))).toMatchObject({
      number: 382,
      message: expect.stringContaining('"T-1" in field "Tag"'),
    });
  });

  it('stores a schema of 1,000 fields, and says when a row is too wide', async () => {
    const names = Array.from({ length: 991 }, (_, at) => `F${at}`);
    const schema = await newSchema(
      admin,
      names.map((name) => text(name)),
    );
    const filled = (value) => Object.fromEntries(names.map((name) => [name, value]));

    const { id } = await admin.entries.create(schema, filled('abc'));
    expect(await valuesOf(schema, id, names)).toEqual(filled('abc'));
    expect(await numberOf(admin.entries.create(schema, filled('fifteen letters')))).toBe(9003);
    expect(await numberOf(admin.fields.create(schema, text('One more')))).toBe(9003);
  });
});

describe('set and delete', () => {
  it('changes only what is named, and adds to diaries and the status history', async () => {
    const schema = await newSchema(admin, everyType);
    const { id } = await admin.entries.create(schema, { Count: 1, Body: 'stays', Log: 'one' });
    const changed = await admin.entries.set(
      schema,
      id,
      { Count: null, Log: 'two', Status: 'Fixed' },
      { returning: 'all' },
    );

    expect(changed).toMatchObject({
      version: 2,
      values: { Count: null, Body: 'stays', Log: [{ text: 'one' }, { text: 'two' }] },
    });
    expect(Object.keys(changed.values['Status History'])).toEqual(['New', 'Fixed']);
    expect(await valuesOf(schema, id)).toEqual(changed.values);
    expect(await numberOf(admin.entries.set(schema, id, { Log: null }))).toBe(364);
    expect(await numberOf(admin.entries.set(schema, id, {}))).toBe(104);
  });

  it('refuses a change to an entry that has changed since it was read', async () => {
    const schema = await newSchema(admin, [text('Body')]);
    const { id, values } = await admin.entries.create(schema, {}, { returning: [6] });
    const read = values['Modified Date'];

    await admin.entries.set(schema, id, { Body: 'a' }, { getTime: read, version: 1 });
    expect(await numberOf(admin.entries.set(schema, id, { Body: 'b' }, { version: 1 }))).toBe(309);
    expect(await numberOf(admin.entries.set(schema, id, { Body: 'b' }, { getTime: new Date(read - 1000) }))).toBe(309);
    expect(await valuesOf(schema, id, ['Body'])).toEqual({ Body: 'a' });
  });

  it('records who changed which field, from what to what', async () => {
    const schema = await newSchema(admin, everyType);
    const { id } = await admin.entries.create(schema, { Price: 1.5 });
    await admin.entries.set(schema, id, { Price: '2', Size: 'Small', Status: 'New' });

    expect([...(await admin.entries.history(schema, id, { fields: ['Price', 'Size', 'Status'] }))]).toMatchObject([
      {
        version: 1,
        user: 'admin',
        operation: 'create',
        changes: [
          { field: 'Price', before: null, after: '1.50' },
          { field: 'Status', after: 'New' },
        ],
      },
      {
        version: 2,
        operation: 'set',
        changes: [
          { field: 'Price', before: '1.50', after: '2.00' },
          { field: 'Size', before: null, after: 'Small' },
        ],
      },
    ]);
  });

  it('records no history where the schema asks for none', async () => {
    const schema = await newSchema(admin, [], { history: false });
    const { id } = await admin.entries.create(schema, {});
    expect(await admin.entries.history(schema, id)).toHaveLength(0);
  });

  it('deletes an entry with its diary and history', async () => {
    const schema = await newSchema(admin, everyType);
    const { id } = await admin.entries.create(schema, { Log: 'secret', Body: 'secret' });
    await admin.entries.delete(schema, id);
    expect(await numberOf(admin.entries.delete(schema, id))).toBe(302);

    await admin.entries.merge(schema, { 1: id });
    expect(JSON.stringify([await valuesOf(schema, id), await admin.entries.history(schema, id)])).not.toContain(
      'secret',
    );
  });
});

describe('merge', () => {
  const long = new Date('1999-05-04T03:02:01Z');
  const old = {
    'Request ID': '000000000000050',
    'Create Date': long,
    'Modified Date': long,
    'Last Modified By': 'founder',
    Status: 'Fixed',
    'Status History': { Fixed: { user: 'founder', time: long } },
    Log: [{ user: 'founder', time: long, text: 'Long ago' }],
    Body: 'old',
  };
  const withOld = async () => {
    const schema = await newSchema(admin, everyType);
    await admin.entries.merge(schema, old);
    return schema;
  };

  it('keeps the id, dates, diary and status history, and later ids follow', async () => {
    const schema = await withOld();
    expect(await valuesOf(schema, old['Request ID'])).toMatchObject(old);
    expect((await admin.entries.create(schema, {})).id).toBe('000000000000051');
  });

  it("reads Remedy's encodings of diaries and status histories", async () => {
    const schema = await newSchema(admin, everyType);
    const { id } = await admin.entries.merge(schema, {
      Log: '925786921\x04founder\x04Long ago\x03',
      15: '\x03\x03925786921\x04founder\x03',
    });
    expect(await valuesOf(schema, id)).toMatchObject({ Log: old.Log, 'Status History': old['Status History'] });
    expect(await numberOf(admin.entries.merge(schema, { Log: 'never\x04x\x03' }))).toBe(339);
    expect(await numberOf(admin.entries.merge(schema, { 15: 'nonsense' }))).toBe(340);
  });

  it('refuses a taken id unless told what to do', async () => {
    expect(await numberOf(admin.entries.merge(await withOld(), old))).toBe(338);
  });

  it.each([
    ['newId', '000000000000051', { Body: null, Log: null }],
    ['alwaysNewId', '000000000000051', { Body: null, Log: null }],
    [
      'overwrite',
      '000000000000050',
      { Body: null, Log: null, Status: 'New', 'Status History': { New: expect.anything() } },
    ],
    ['update', '000000000000050', { Body: 'old', Log: old.Log, Status: 'Fixed', 'Create Date': long }],
  ])('in mode %s gives entry %s', async (mode, id, rest) => {
    const schema = await withOld();
    const merged = await admin.entries.merge(schema, { 1: old['Request ID'], Count: 5 }, { mode });
    expect(merged).toMatchObject({ id, created: id !== old['Request ID'] });
    expect(await valuesOf(schema, id)).toMatchObject({ Count: 5, ...rest });
  });

  it('does not double a diary when the same data is merged again', async () => {
    const schema = await withOld();
    const Log = [...old.Log, { user: 'heir', time: long, text: 'Later' }];
    const { id } = await admin.entries.merge(schema, { ...old, Log }, { mode: 'update' });
    expect(await valuesOf(schema, id, ['Log'])).toEqual({ Log });
  });

  it('can skip required fields and patterns', async () => {
    const schema = await newSchema(admin, [...everyType, text('Needed', { option: 'required' })]);
    expect(await faultsOf(admin.entries.merge(schema, { Code: 'abc' }))).toEqual({ Code: 306, Needed: 307 });
    await admin.entries.merge(schema, { Code: 'abc' }, { skipRequired: true, skipPatterns: true });
    expect(await admin.entries.count(schema)).toBe(1);
  });
});

describe('idempotency keys', () => {
  it.each(['create', 'merge'])('make one entry however often a %s is sent', async (call) => {
    const schema = await newSchema(admin, [text('Body')]);
    const send = (Body) => admin.entries[call](schema, { Body }, { idempotencyKey: 'order 1', returning: ['Body'] });

    const answers = await Promise.all(Array.from({ length: 20 }, () => send('same')));
    expect(new Set(answers.map((answer) => JSON.stringify(answer))).size).toBe(1);
    expect(await admin.entries.count(schema)).toBe(1);
    expect(await numberOf(send('other'))).toBe(9008);
  });

  it('are not used up by a refused call', async () => {
    const schema = await newSchema(admin, [field('Count', 'integer')]);
    await refusalOf(admin.entries.create(schema, { Count: 'x' }, { idempotencyKey: 'k' }));
    expect((await admin.entries.create(schema, { Count: 1 }, { idempotencyKey: 'k' })).version).toBe(1);
  });
});
