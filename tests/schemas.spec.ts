import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectTo, sql, tableOf } from './support/database.js';
import {
  change,
  choices,
  field,
  keyword,
  message,
  newFilter,
  newSchema,
  preset,
  push,
  setFields,
  text,
  view,
} from './support/definitions.js';
import { faultsOf, numberOf, numbers } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const names = (list) => list.map(({ name }) => name);
const nextSecond = async () => {
  await new Promise((resolve) => setTimeout(resolve, 1010 - (Date.now() % 1000)));
  return new Date();
};
const tag = text('Tag', { type: { maxLength: 20 } });

describe('schemas', () => {
  it('start with the core fields', async () => {
    await admin.schemas.create({ name: 'Störung 障害', helpText: 'Faults', changeNote: 'Begun' });
    expect((await admin.fields.list('Störung 障害')).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 15]);

    await admin.schemas.set('Störung 障害', { owner: 'ops', changeNote: 'Handed over' });
    expect(await admin.schemas.get('Störung 障害')).toMatchObject({
      helpText: 'Faults',
      owner: 'ops',
      lastChangedBy: 'admin',
      changeDiary: [{ user: 'admin', text: 'Begun' }, { text: 'Handed over' }],
    });
  });

  it.each([
    [{ name: '' }, 102],
    [{ name: 'x'.repeat(255) }, 103],
    [{ name: 'User' }, 317],
    [{ name: 'A', permissions: [{ group: 999, hidden: false }] }, 318],
    [{ name: 'A', indexes: [{ fields: ['Nope'], unique: false }] }, 314],
    [{ name: 'A', fields: [field('Log', 'diary')], indexes: [{ fields: ['Log'], unique: false }] }, 9004],
    [{ name: 'A', fields: [text('Long')], indexes: [{ fields: ['Long'], unique: false }] }, 9004],
    [{ name: 'A', listFields: [{ field: 8, width: 129, separator: '' }] }, 9003],
  ])('refuse %j', async (schema, number) => {
    expect(await numberOf(admin.schemas.create(schema))).toBe(number);
    expect(await numberOf(admin.schemas.get('A'))).toBe(303);
  });

  it('report all faulty fields of a new schema at once', async () => {
    const fields = [text('A', { id: 50 }), field('B', 'selection', { type: choices('x', 'x') }), text('C')];
    expect(await faultsOf(admin.schemas.create({ name: 'Faulty', fields }))).toEqual({ A: 157, B: 176 });
  });

  it('are listed by the time of their last change, which includes that of a field', async () => {
    const [changed] = [await newSchema(admin, [tag]), await newSchema(admin)];
    const changedSince = await nextSecond();
    await admin.fields.set(changed, 'Tag', { helpText: 'New help' });

    expect(names(await admin.schemas.list({ changedSince }))).toEqual([changed]);
    expect(names(await admin.fields.list(changed, { changedSince }))).toEqual(['Tag']);
  });

  it('keep their data and workflow through renames', async () => {
    const [source, target] = [await newSchema(admin, [tag]), await newSchema(admin, [tag])];
    await admin.entries.create(target, { Tag: 'first' });
    const actions = [setFields({ 8: `LOOKUP("${target}", 'Tag', 'Tag' = "first")` }), push(target, { Tag: '$Tag$' })];
    const filter = await newFilter(admin, source, ['create'], actions, { qualification: `'Tag' != $NULL$` });

    await admin.schemas.set(source, { name: 'New source' });
    await admin.schemas.set(target, { name: 'New target' });
    await admin.fields.set('New source', 'Tag', { name: 'Label' });

    const { values } = await admin.entries.create('New source', { Label: 'second' }, { returning: [8] });
    expect(values).toEqual({ 'Short Description': 'first' });
    expect(await admin.entries.count('New target')).toBe(2);
    expect(await admin.filters.get(filter.name)).toMatchObject({
      schemas: ['New source'],
      qualificationText: `'Label' != $NULL$`,
    });
  });

  it('are deleted with their filters, and with their entries only if asked', async () => {
    const [doomed, other] = [await newSchema(admin), await newSchema(admin)];
    const own = await newFilter(admin, doomed, ['delete'], [message('note', 'own')]);
    const shared = await newFilter(admin, [doomed, other], ['delete'], [message('note', 'shared')]);
    await newFilter(admin, other, ['create'], [push(doomed, { 8: '"x"' })]);
    await admin.entries.create(doomed, {});
    const table = await tableOf(install, doomed);

    expect(await numberOf(admin.schemas.delete(doomed))).toBe(315);
    await admin.entries.create(doomed, {});
    expect(numbers(await admin.schemas.delete(doomed, { deleteEntries: true }))).toEqual([9011]);

    expect(await numberOf(admin.filters.get(own.name))).toBe(323);
    expect((await admin.filters.get(shared.name)).schemas).toEqual([other]);
    expect(await numberOf(admin.entries.create(other, {}))).toBe(303);
    expect(await sql(install, 'SELECT to_regclass($1) AS found', [table])).toEqual([{ found: null }]);
  });

  it('protect what the built-in ones need', async () => {
    expect(await numberOf(admin.schemas.delete('User', { deleteEntries: true }))).toBe(9012);
    expect(await numberOf(admin.schemas.set('Group', { name: 'Teams' }))).toBe(9012);
    expect(await numberOf(admin.schemas.set('User', { indexes: [] }))).toBe(9012);
    expect(await numberOf(admin.fields.delete('User', 104, { deleteData: true }))).toBe(349);
    expect(await numberOf(admin.fields.set('User', 103, { option: 'displayOnly' }))).toBe(9012);
    expect((await admin.fields.create('User', text('Phone'))).id).toBe(536870913);
  });

  it('have a reporting view with readable names, which holds no password', async () => {
    const longName = 'A very long name '.repeat(5);
    const schema = await newSchema(admin, [
      text('Say "hi"'),
      field('Log', 'diary'),
      text(`${longName}1`),
      text(`${longName}2`),
    ]);
    await admin.entries.create(schema, { 'Say "hi"': 'hello', Status: 'Fixed', Log: 'noted' });
    await admin.schemas.set(schema, { name: 'Reported' });

    expect(await sql(install, 'SELECT * FROM reporting."Reported"')).toMatchObject([
      { 'Say "hi"': 'hello', Status: 'Fixed', Log: expect.stringContaining('admin: noted') },
    ]);
    expect(JSON.stringify(await sql(install, 'SELECT * FROM reporting."User"'))).not.toContain('scrypt');
  });

  it('leave a record of each change', async () => {
    const schema = await newSchema(admin, [tag]);
    await admin.fields.set(schema, 'Tag', { name: 'Recorded' });
    const found = await sql(
      install,
      `SELECT login, before->>'name' AS was FROM redress.definition_changes WHERE after->>'name' = 'Recorded'`,
    );
    expect(found).toEqual([{ login: 'admin', was: 'Tag' }]);
  });
});

describe('indexes', () => {
  it('become unique only if the data is, and a failed attempt leaves nothing', async () => {
    const schema = await newSchema(admin, [tag]);
    const twin = () => admin.entries.create(schema, { Tag: 'twin' });
    const unique = { helpText: 'changed', indexes: [{ fields: ['Tag'], unique: true }] };
    const twins = [await twin(), await twin()];

    expect(await numberOf(admin.schemas.set(schema, unique))).toBe(382);
    expect((await admin.schemas.get(schema)).helpText).toBe('');
    twins.push(await twin());

    for (const { id } of twins.slice(1)) await admin.entries.delete(schema, id);
    await admin.schemas.set(schema, unique);
    expect(await numberOf(twin())).toBe(382);
    expect(await numberOf(admin.fields.set(schema, 'Tag', { type: { kind: 'character' } }))).toBe(9004);

    await admin.schemas.set(schema, { indexes: [] });
    expect((await twin()).version).toBe(1);
  });
});

describe('fields', () => {
  let schema;
  beforeAll(async () => {
    schema = await newSchema(admin, [tag]);
    await admin.menus.create({ name: 'Sites', source: { kind: 'list', items: [] } });
    await install.addGroup('Onlookers', 50, 'view');
  });

  it.each([
    [text('A', { id: 9 }), 157],
    [text('A', { id: 500 }), 181],
    [text('A', { id: 536870913 }), 407],
    [text('Tag'), 9005],
    [text('8'), 9005],
    [{ name: 'A' }, 9004],
    [field('A', 'integer', { type: { min: 2, max: 1 } }), 9004],
    [field('A', 'integer', { type: { max: 1 }, default: preset('5') }), 306],
    [field('A', 'integer', { default: preset('five') }), 310],
    [field('A', 'selection', { type: choices() }), 9004],
    [text('A', { type: { pattern: '[a' } }), 179],
    [text('A', { default: keyword('DEFAULT') }), 198],
    [text('A', { type: { menu: 'Nope' } }), 320],
    [text('A', { permissions: view(999) }), 318],
    [text('A', { permissions: change(50) }), 344],
  ])('refuse %j', async (draft, number) => {
    expect(await numberOf(admin.fields.create(schema, draft))).toBe(number);
  });

  it.each([
    ['Tag', { type: { kind: 'integer' } }, 310],
    [7, { default: null }, 140],
    [1, { type: { kind: 'character', maxLength: 16 } }, 319],
    [8, { type: { kind: 'character' } }, 319],
    [3, { option: 'optional' }, 9004],
  ])('refuse to change %s by %j', async (ref, changes, number) => {
    expect(await numberOf(admin.fields.set(schema, ref, changes))).toBe(number);
  });

  it('keep all that they are given, and change only what is named', async () => {
    const draft = {
      id: 700,
      name: 'Full',
      type: {
        kind: 'character',
        maxLength: 9,
        pattern: '$UPPER$',
        menu: 'Sites',
        menuStyle: 'append',
        queryMatch: 'leading',
        fullText: true,
      },
      option: 'required',
      createMode: 'open',
      default: preset('X'),
      permissions: view(50),
      displays: [
        { viewId: 1, label: 'In full', bounds: [{ x: 1, y: 2 }], properties: [{ id: 60, dataType: 40, value: 3 }] },
      ],
      helpText: 'Help',
    };
    await admin.fields.create(schema, draft, { allowReservedId: true });
    await admin.fields.set(schema, 700, { helpText: '' });
    expect(await admin.fields.get(schema, 'Full')).toMatchObject({ ...draft, helpText: '' });
    expect(numbers(await admin.fields.set(schema, 700, { permissions: [] }))).toEqual([9009]);
  });

  it('of attachment, currency and layout types take no text', async () => {
    const kept = await newSchema(admin, [
      field('File', 'attachment'),
      field('Money', 'currency'),
      field('Line', 'layout', { type: { layout: 'trim' } }),
    ]);
    expect(await faultsOf(admin.entries.create(kept, { File: 'a', Money: 'c', Line: 'b' }))).toEqual({
      File: 310,
      Money: 310,
      Line: 310,
    });
  });

  it.each([
    ['character', 'secret'],
    ['diary', 'secret'],
  ])('of type %s are deleted with their data only if asked, and leave none of it', async (kind, value) => {
    const own = await newSchema(admin, [field('Doomed', kind), field('Empty', kind)]);
    const { id } = await admin.entries.create(own, { Doomed: value });
    const { id: fieldId } = await admin.fields.get(own, 'Doomed');

    await admin.fields.delete(own, 'Empty');
    expect(await numberOf(admin.fields.delete(own, 'Doomed'))).toBe(315);
    expect(await numberOf(admin.fields.set(own, 'Doomed', { option: 'displayOnly' }))).toBe(315);
    await admin.fields.delete(own, 'Doomed', { deleteData: true });

    expect((await admin.fields.create(own, text('Next'))).id).toBe(fieldId + 2);
    await admin.fields.create(own, field('Again', kind, { id: fieldId }));
    expect(JSON.stringify([await admin.entries.get(own, id), await admin.entries.history(own, id)])).not.toContain(
      value,
    );
  });

  it('take their indexes with them, and warn of filters that use them', async () => {
    const own = await newSchema(admin, [tag], { indexes: [{ fields: ['Tag', 7], unique: true }] });
    await newFilter(admin, own, ['create'], [message('note', 'no tag')], { qualification: `'Tag' = $NULL$` });

    expect(numbers(await admin.fields.delete(own, 'Tag'))).toEqual([9011, 9011]);
    expect((await admin.schemas.get(own)).indexes).toEqual([]);
    expect(numbers(await admin.entries.create(own, {}))).toEqual([10001]);
    expect(await numberOf(admin.fields.delete(own, 8))).toBe(349);
  });

  it('keep a choice that entries hold', async () => {
    const own = await newSchema(admin, [field('Size', 'selection', { type: choices('S', 'M', 'L') })]);
    await admin.entries.create(own, { Size: 'M' });
    const narrow = (...labels) => admin.fields.set(own, 'Size', { type: { kind: 'selection', ...choices(...labels) } });

    expect(await numberOf(narrow('S'))).toBe(315);
    await narrow('Small', 'Medium');
    expect(await admin.entries.count(own, `'Size' = "Medium"`)).toBe(1);
  });

  it('are added without stalling calls, even while a long transaction holds the table', async () => {
    const own = await newSchema(admin);
    const report = await connectTo(install);
    await report.query(`BEGIN; SELECT FROM ${await tableOf(install, own)}`);

    let added = false;
    const adding = admin.fields.create(own, text('Late')).then(() => (added = true));
    await expect
      .poll(async () => (await report.query('SELECT FROM pg_locks WHERE NOT granted')).rows, { interval: 5 })
      .toHaveLength(1);
    for (let count = 0; count < 20; count++) await admin.entries.create(own, {});
    expect(added).toBe(false);

    await report.end();
    await adding;
    expect((await admin.entries.create(own, { Late: 'x' })).id).toBe('000000000000021');
  });
});
