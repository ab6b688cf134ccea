import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { field, message, newFilter, newSchema, preset, push, setFields, text } from './support/definitions.js';
import { numberOf, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const fields = [
  text('A'),
  text('B'),
  field('N', 'integer', { type: { max: 1000 } }),
  field('Log', 'diary'),
  text('Scratch', { option: 'displayOnly' }),
];
const schemaWith = async (operations, actions, rest) => {
  const schema = await newSchema(admin, fields);
  await newFilter(admin, schema, operations, actions, rest);
  return schema;
};
const create = async (schema, values = {}) => (await admin.entries.create(schema, values, { returning: 'all' })).values;
const texts = ({ messages }) => messages.map((it) => it.text);
const column = async (schema, name) =>
  (await admin.entries.list(schema, { fields: [name] })).entries.map(({ values }) => values[name]);

describe('filters', () => {
  it('run by order, then name, each seeing what the last one set', async () => {
    const schema = await newSchema(admin, fields);
    for (const [name, order, enabled] of [
      ['c', 1],
      ['b', 2],
      ['a', 2],
      ['off', 0, false],
    ]) {
      await newFilter(admin, schema, ['create'], [setFields({ A: `$A$ + "${name}"` })], { name, order, enabled });
    }
    expect((await create(schema)).A).toBe('cab');
  });

  it('run on the operations that they name', async () => {
    const schema = await schemaWith(
      ['get', 'set', 'create', 'delete', 'merge'],
      [message('note', '$OPERATION$ by $USER$: $A$')],
    );
    const created = await admin.entries.create(schema, { A: '$USER$' });
    const { id } = created;
    const later = [
      await admin.entries.get(schema, id),
      await admin.entries.set(schema, id, { A: 'y' }),
      await admin.entries.merge(schema, { A: 'z' }),
      await admin.entries.delete(schema, id),
    ];
    expect([created, ...later].flatMap(texts)).toEqual([
      'CREATE by admin: $USER$',
      'GET by admin: $USER$',
      'SET by admin: y',
      'MERGE by admin: z',
      'DELETE by admin: y',
    ]);
  });

  it('take the else branch when the condition fails', async () => {
    const schema = await schemaWith(['create'], [setFields({ B: '"then"' })], {
      qualification: `'N' > 1`,
      elseActions: [setFields({ B: '"else"' })],
    });
    expect([await create(schema, { N: 2 }), await create(schema)].map(({ B }) => B)).toEqual(['then', 'else']);
  });

  it('tell the value sent from the one stored', async () => {
    const schema = await schemaWith(['set'], [message('note', 'changed')], { qualification: `'A' != 'DB.A'` });
    await newFilter(admin, schema, ['set'], [message('warning', 'sent')], { qualification: `'TR.A' != $NULL$` });
    const { id } = await admin.entries.create(schema, {});
    const set = async (values) => texts(await admin.entries.set(schema, id, values));

    expect(await set({ A: 'x' })).toEqual(['sent', 'changed']);
    expect(await set({ A: 'x' })).toEqual(['sent']);
    expect(await set({ B: 'y' })).toEqual([]);
    expect(await set({ A: null })).toEqual(['changed']);
  });

  it('refuse with an error message, and nothing of the call remains', async () => {
    const audit = await newSchema(admin, fields);
    const schema = await schemaWith(['create', 'delete'], [push(audit, { A: '$A$' }), message('note', 'seen')], {
      order: 1,
    });
    await newFilter(admin, audit, ['create'], [message('error', 'No $A$', 10005)], { qualification: `'A' = "bad"` });
    await newFilter(admin, schema, ['delete'], [message('error', 'Kept')]);

    expect((await refusalOf(admin.entries.create(schema, { A: 'bad' }))).messages).toMatchObject([
      { number: 10005, text: 'No bad' },
      { text: 'seen' },
    ]);
    expect([await admin.entries.count(schema), await admin.entries.count(audit)]).toEqual([0, 0]);

    const { id } = await admin.entries.create(schema, { A: 'good' });
    expect(await numberOf(admin.entries.delete(schema, id))).toBe(10001);
    expect([await admin.entries.count(schema), await admin.entries.count(audit)]).toEqual([1, 1]);
  });

  it('are checked after they have run: they can fill a required field, and can break a limit', async () => {
    const schema = await newSchema(admin, [...fields, text('Needed', { option: 'required' })]);
    await newFilter(admin, schema, ['create'], [setFields({ Needed: '$Scratch$', N: '$N$ * 10' })]);
    expect(await create(schema, { Scratch: 'from scratch', N: 5 })).toMatchObject({ Needed: 'from scratch', N: 50 });
    expect(await numberOf(admin.entries.create(schema, { Scratch: 'x', N: 500 }))).toBe(306);
    expect(await numberOf(admin.entries.create(schema, {}))).toBe(326);
  });

  it('on get change what is returned, not what is stored; lists run them when asked', async () => {
    const schema = await schemaWith(['get'], [setFields({ Scratch: 'UPPER($A$)', A: '"masked"' })]);
    const { id } = await admin.entries.create(schema, { A: 'plain' });
    const shown = { Scratch: 'PLAIN', A: 'masked' };

    expect((await admin.entries.get(schema, id)).values).toMatchObject(shown);
    expect(await column(schema, 'A')).toEqual(['plain']);
    expect(
      (await admin.entries.list(schema, { fields: ['Scratch', 'A'], runFilters: true })).entries[0].values,
    ).toEqual(shown);
  });

  it('run on several schemas, setting the fields that each has', async () => {
    const [full, bare] = [await newSchema(admin, fields), await newSchema(admin)];
    await newFilter(admin, [full, bare], ['create'], [setFields({ A: '"a"', 8: '$SCHEMA$' })]);
    expect(await create(full)).toMatchObject({ A: 'a', 'Short Description': full });
    expect(await create(bare)).toMatchObject({ 'Short Description': bare });
  });

  it('take effect, change and go at once', async () => {
    const schema = await newSchema(admin, fields);
    const { name } = await newFilter(admin, schema, ['create'], [message('note', 'one')]);
    const notes = async () => texts(await admin.entries.create(schema, {}));
    expect(await notes()).toEqual(['one']);

    await admin.filters.set(name, { name: 'Renamed', actions: [message('note', 'two')] });
    expect(await notes()).toEqual(['two']);
    expect((await admin.filters.list({ schema })).map((it) => it.name)).toEqual(['Renamed']);

    await admin.filters.delete('Renamed');
    expect(await notes()).toEqual([]);
  });

  it.each([
    [{ order: 1001 }, 169],
    [{ actions: [] }, 9004],
    [{ actions: Array(26).fill(message('note', 'x')) }, 182],
    [{ actions: [message('note', 'x', 302)] }, 138],
    [{ schemas: ['Nope'] }, 303],
    [{ actions: [push('Nope', {})] }, 303],
    [{ actions: [setFields({ Nope: '1' })] }, 314],
    [{ qualification: `'Nope' = 1` }, 1587],
    [{ qualification: `'Password' = "x"` }, 351],
  ])('are refused with %j', async (rest, number) => {
    expect(await numberOf(newFilter(admin, 'User', ['create'], [message('note', 'x')], rest))).toBe(number);
  });
});

describe('set fields', () => {
  it('works out all its values before it sets any', async () => {
    const schema = await schemaWith(
      ['create'],
      [setFields({ A: '$B$', B: '$A$', N: 'LENGTH($A$ + $B$) / 2', Status: '"Fixed"' })],
    );
    const values = await create(schema, { A: 'one', B: 'four' });
    expect(values).toMatchObject({ A: 'four', B: 'one', N: 3, Status: 'Fixed' });
    expect(Object.keys(values['Status History'])).toEqual(['Fixed']);
  });

  it("restores a default, and can choose a new entry's id", async () => {
    const schema = await newSchema(admin, [text('Site', { default: preset('Leeds') })]);
    await newFilter(admin, schema, ['create'], [setFields({ Site: '$DEFAULT$', 1: '"X-" + $Site$' })]);
    expect(await create(schema, { Site: 'York' })).toMatchObject({ Site: 'Leeds', 'Request ID': 'X-York' });
    expect(await numberOf(admin.entries.create(schema, { Site: 'York' }))).toBe(382);
  });

  it("adds its note to a diary beside the caller's, and is named in the history", async () => {
    const schema = await schemaWith(['set'], [setFields({ Log: '"by filter"', B: '"b"' })], {
      name: 'Noter',
      qualification: `'DB.Log' LIKE "first%"`,
    });
    const { id } = await admin.entries.create(schema, { Log: 'first' });
    const { values } = await admin.entries.set(schema, id, { Log: 'by user', A: 'a' }, { returning: ['Log'] });

    expect(values.Log.map((item) => item.text)).toEqual(['first', 'by user', 'by filter']);
    const { changes } = (await admin.entries.history(schema, id)).at(-1);
    expect(changes.map((it) => [it.field, it.setBy?.name])).toEqual([
      ['A', undefined],
      ['B', 'Noter'],
    ]);
  });

  it('looks values up in other entries', async () => {
    const people = await newSchema(admin, fields);
    for (const [A, B] of [
      ['ada', 'first'],
      ['ada', 'second'],
      ['bob', 'only'],
    ])
      await admin.entries.create(people, { A, B });
    const schema = await schemaWith(['create'], [setFields({ B: `"<" + LOOKUP("${people}", 'B', 'A' = $A$) + ">"` })]);

    expect(
      [await create(schema, { A: 'bob' }), await create(schema, { A: 'ada' }), await create(schema, { A: 'eve' })].map(
        ({ B }) => B,
      ),
    ).toEqual(['<only>', '<first>', '<>']);
  });

  it('can insist that a look-up finds exactly one entry', async () => {
    const take = { kind: 'field', fieldId: 8, source: 'entry' };
    const people = await newSchema(admin);
    const schema = await schemaWith(
      ['create'],
      [setFields({ B: { kind: 'lookup', schema: people, take, noMatch: 'error', multipleMatches: 'error' } })],
    );

    expect(await numberOf(admin.entries.create(schema, {}))).toBe(380);
    await admin.entries.create(people, { 8: 'one' });
    expect((await create(schema)).B).toBe('one');
    await admin.entries.create(people, {});
    expect(await numberOf(admin.entries.create(schema, {}))).toBe(381);
  });

  it('names the filter that divides by zero', async () => {
    const schema = await schemaWith(['create'], [setFields({ N: '1 / $N$' })], { name: 'Divider' });
    expect(await refusalOf(admin.entries.create(schema, { N: 0 }))).toMatchObject({
      number: 350,
      message: expect.stringContaining('"Divider"'),
    });
  });
});

describe('push fields', () => {
  it("sees the new entry's id and final values, and runs the target's filters", async () => {
    const target = await schemaWith(['create'], [setFields({ N: '42' })]);
    const schema = await schemaWith(['create'], [push(target, { A: '$1$', B: '$B$' })], { order: 1 });
    await newFilter(admin, schema, ['create'], [setFields({ B: '"set later"' })], { order: 2 });

    const { id } = await admin.entries.create(schema, {});
    expect((await admin.entries.get(target, id)).values).toMatchObject({
      A: id,
      B: 'set later',
      N: 42,
      Submitter: 'admin',
    });
  });

  it.each([
    ['x', { matches: 'first' }, ['pushed', null]],
    ['x', { matches: 'all' }, ['pushed', 'pushed']],
    ['x', { matches: 'nothing' }, [null, null]],
    ['x', { matches: 'error' }, 381],
    ['y', { noMatch: 'create' }, [null, null, 'pushed']],
    ['y', { noMatch: 'nothing' }, [null, null]],
    ['y', { noMatch: 'error' }, 380],
  ])('to "%s" with %j gives %j', async (A, options, expected) => {
    const target = await newSchema(admin, fields);
    for (let count = 0; count < 2; count++) await admin.entries.create(target, { A: 'x' });
    const schema = await schemaWith(
      ['create'],
      [push(target, { B: '"pushed"' }, { qualification: `'A' = $A$`, ...options })],
    );

    const outcome = await admin.entries.create(schema, { A }).then(
      () => column(target, 'B'),
      ({ number }) => number,
    );
    expect(outcome).toEqual(expected);
  });

  it('to the entry itself is reflected in the answer', async () => {
    const schema = await schemaWith(['create'], [push('@', { B: '"Entry " + $1$' }, { qualification: `'1' = $1$` })]);
    expect(await admin.entries.create(schema, {}, { returning: ['B'] })).toMatchObject({
      version: 2,
      values: { B: 'Entry 000000000000001' },
    });
  });

  it('makes one summary entry and loses no count when calls race', async () => {
    const totals = await schemaWith(['create', 'set'], [setFields({ N: '$N$ + 1' })]);
    const schema = await schemaWith(['create'], [push(totals, { A: '$A$' }, { qualification: `'A' = $A$` })]);
    await Promise.all(Array.from({ length: 30 }, () => admin.entries.create(schema, { A: 'shared' })));
    expect(await column(totals, 'N')).toEqual([30]);
  });

  it('that deadlocks is retried unseen', async () => {
    const schema = await schemaWith(['set'], [push('@', { Log: '"pushed"' }, { qualification: `'1' = $Scratch$` })], {
      qualification: `'Scratch' != $NULL$`,
    });
    const [{ id: one }, { id: two }] = [await admin.entries.create(schema, {}), await admin.entries.create(schema, {})];
    for (let round = 0; round < 3; round++) {
      await Promise.all([
        admin.entries.set(schema, one, { Scratch: two }),
        admin.entries.set(schema, two, { Scratch: one }),
      ]);
    }
    expect((await column(schema, 'Log')).map((log) => log.length)).toEqual([3, 3]);
  });

  it('in a loop ends with an error that names the chain', async () => {
    const schema = await schemaWith(['create'], [push('@', { A: '"again"' })], { name: 'Looper' });
    expect(await refusalOf(admin.entries.create(schema, {}))).toMatchObject({
      number: 299,
      message: expect.stringContaining('"Looper" → "Looper"'),
    });
    expect(await admin.entries.count(schema)).toBe(0);
  });

  it('that fans out too far ends with an error', async () => {
    const schema = await schemaWith(['create'], Array(3).fill(push('@', { N: '$N$ + 1' })), {
      qualification: `'N' < 10`,
    });
    for (let count = 0; count < 30; count++) await newFilter(admin, schema, ['create'], [setFields({ A: '"x"' })]);
    expect(await numberOf(admin.entries.create(schema, { N: 0 }))).toBe(298);
  });
});
