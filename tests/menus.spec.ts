import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  change,
  field,
  groups,
  newFilter,
  newSchema,
  preset,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let root, install, admin, ann, towns;
let count = 0;

const everyone = { permissions: change(groups.public) };
const open = { permissions: usableBy(groups.public) };

beforeAll(async () => {
  root = await mkdtemp(join(tmpdir(), 'redress-test-'));
  await mkdir(join(root, 'menus'));
  await writeFile(join(root, 'private'), 'Private\\1');
  await symlink(join(root, 'private'), join(root, 'menus', 'link'));
  install = await startInstall({ env: { REDRESS_MENU_DIR: join(root, 'menus') } });
  admin = install.admin;
  ann = await install.addUser('ann');

  const fields = [
    { id: 1, permissions: view(groups.assignee) },
    ...['Country', 'Town'].map((name) => text(name, everyone)),
    field('Size', 'integer', everyone),
    text('Secret'),
    field('Notes', 'diary'),
  ];
  towns = await newSchema(admin, fields, open);
  for (const [Country, Town, Size, assignee = 'ann'] of [
    ['Norway', 'Oslo', 700],
    ['Germany', 'Zwickau', 90],
    ['Germany', 'Überlingen', 23],
    ['Germany', 'Zwickau', 90],
    ['Germany', null, 1],
    ['Germany', 'Bielefeld', 330, 'bob'],
  ]) {
    await admin.entries.create(towns, { Country, Town, Size, Secret: 'hush', 'Assigned To': assignee });
  }
});
afterAll(async () => {
  await install?.stop();
  await rm(root, { recursive: true, force: true });
});

const value = (label, content = label) => ({ kind: 'value', label, value: content });
const submenu = (label, ...items) => ({ kind: 'submenu', label, items });
const list = (...items) => ({ kind: 'list', items });
const query = (rest) => ({ kind: 'query', schema: towns, valueField: 'Town', ...rest });
const sql = (statement, rest) => ({ kind: 'sql', sql: statement, ...rest });
const file = (name, location = 'server') => ({ kind: 'file', location, file: name });
const stored = async (source) => (await admin.menus.create({ name: `Menu ${++count}`, source })).name;
const labels = async (client, menu, options) => (await client.menus.expand(menu, options)).items.map((it) => it.label);

/** A schema whose field Pick takes only the values of a menu. */
async function schemaWith(source) {
  const menu = await stored(source);
  const fields = [
    { id: 1, permissions: view(groups.public) },
    text('Country', { id: 600_000_000, ...everyone }),
    text('Pick', { ...everyone, type: { menu, pattern: '$MENU$' } }),
  ];
  return { menu, schema: await newSchema(admin, fields, open) };
}
const outcomeOf = (call) =>
  call.then(
    () => 'stored',
    ({ number }) => number,
  );
const outcomes = (schema, picks, rest) =>
  Promise.all(picks.map((Pick) => outcomeOf(ann.entries.create(schema, { Pick, ...rest }))));

describe('menus', () => {
  it('are created, read, changed, listed and deleted, by administrators', async () => {
    const source = list(value('Low', '1'), submenu('More', value('High')));
    const name = await stored(source);
    expect(await ann.menus.get(name)).toMatchObject({ source, refresh: 'connect' });
    expect(await numberOf(admin.menus.create({ name, source }))).toBe(356);
    expect(await numberOf(ann.menus.set(name, { refresh: 'open' }))).toBe(304);

    expect(await admin.menus.set(name, { refresh: 'open' })).toMatchObject({ source, refresh: 'open' });
    expect((await ann.menus.list()).map((menu) => menu.name)).toContain(name);
    expect((await ann.menus.expand(name)).items).toEqual(source.items);
    await admin.menus.delete(name);
    expect(await numberOf(ann.menus.expand(name))).toBe(320);
  });

  it('keep their fields through a rename', async () => {
    const { menu, schema } = await schemaWith(list(value('a')));
    await admin.menus.set(menu, { name: 'Renamed' });
    expect((await admin.fields.get(schema, 'Pick')).type.menu).toBe('Renamed');
    expect(await outcomes(schema, ['a', 'b'])).toEqual(['stored', 306]);
  });

  it('are refused with the fault in their source', async () => {
    const deep = Array.from({ length: 15 }).reduce((item) => submenu('a', item), value('a'));
    for (const [source, reason] of [
      [list(submenu('More', value('a'), value(' '))), 'Item 2 of the submenu "More" has no label'],
      [list(deep), 'at most 15 levels'],
      [query({ valueField: 'Nowhere' }), 'no field "Nowhere"'],
      [query({ labelFields: ['Notes'] }), 'no single stored value'],
      [query({ schema: 'User', valueField: 'Password' }), 'is a password'],
      [file(''), 'needs a file'],
      [sql(' '), 'needs a statement'],
      [sql('SELECT 1', { labelColumns: [0] }), 'count from 1'],
      [sql('TABLE "$8$"'), 'name of a table'],
    ]) {
      expect((await refusalOf(stored(source))).message).toContain(reason);
      expect((await refusalOf(admin.menus.expand(source))).message).toContain(reason);
    }
  });

  it('of their own making are for anyone, unless they read a file or run SQL', async () => {
    expect(await labels(ann, list(value('a')))).toEqual(['a']);
    expect(await labels(ann, query({ qualification: `'Size' > 100` }))).toEqual(['Oslo']);
    expect(await numberOf(ann.menus.expand(file('any')))).toBe(304);
    expect(await numberOf(ann.menus.expand(sql('SELECT 1')))).toBe(304);
    expect(await labels(admin, sql('SELECT 1'))).toEqual(['1']);
    expect(await numberOf(admin.calls.expandMenu({ values: new Map() }))).toBe(9001);
  });
});

describe('a query menu', () => {
  it('has each value once, from the entries that the caller may read', async () => {
    const menu = await stored(query());
    expect(await labels(admin, menu)).toEqual(['Oslo', 'Zwickau', 'Überlingen', 'Bielefeld']);
    expect(await labels(ann, menu)).toEqual(['Oslo', 'Zwickau', 'Überlingen']);
  });

  it('uses no field or schema that the caller may not read', async () => {
    for (const part of [
      { valueField: 'Secret' },
      { labelFields: ['Secret'] },
      { qualification: `'Secret' = "hush"` },
    ]) {
      expect(await numberOf(ann.menus.expand(query(part)))).toBe(333);
      expect(await numberOf(ann.menus.expand(await stored(query(part))))).toBe(333);
    }
    expect(await numberOf(ann.menus.expand(query({ schema: await newSchema(admin), valueField: 'Any' })))).toBe(353);
  });

  it('makes submenus of several labels, and sorts them as people do', async () => {
    const source = query({ labelFields: ['Country', 'Town'], valueField: 'Size', sortOnLabel: true });
    expect((await ann.menus.expand(source)).items).toEqual([
      submenu('Germany', value('Überlingen', '23'), value('Zwickau', '90'), value('1')),
      submenu('Norway', value('Oslo', '700')),
    ]);
    expect(await labels(ann, query({ valueField: 'Size', sortOnLabel: true }))).toEqual(['1', '23', '90', '700']);
  });

  it('takes values from the entry in which it is opened, also on the command line', async () => {
    const { menu, schema } = await schemaWith(
      query({ qualification: `'Country' = $600000000$`, labelFields: ['Size'] }),
    );
    expect(await labels(ann, menu, { schema, values: { Country: 'Germany' } })).toEqual(['90', '23']);
    expect(await labels(ann, menu)).toEqual([]);
    expect(await numberOf(ann.menus.expand(menu, { values: { Country: 'Germany' } }))).toBe(9001);
    const { stdout } = await install.cli(['menu', 'expand', menu, '--schema', schema, 'Country=Norway']);
    expect(stdout).toBe('700 = Oslo\n');
  });

  it("is cut at the server's limit, which does not limit a pattern", async () => {
    const { menu, schema } = await schemaWith(query());
    await admin.settings.set({ maxEntriesPerList: 2 });
    const [cut, picked] = [await ann.menus.expand(menu), await outcomes(schema, ['Überlingen'])];
    await admin.settings.set({ maxEntriesPerList: 0 });
    expect([cut.items.length, numbers(cut), picked]).toEqual([2, [72], ['stored']]);
  });
});

describe('a file menu', () => {
  it('follows its file', async () => {
    const { menu, schema } = await schemaWith(file('sizes'));
    await writeFile(join(root, 'menus', 'sizes'), '\uFEFFShirts\r\n\tSmall\\S\r\n');
    expect((await ann.menus.expand(menu)).items).toEqual([submenu('Shirts', value('Small', 'S'))]);
    expect(await outcomes(schema, ['S', 'Small', 'L'])).toEqual(['stored', 306, 306]);
    await writeFile(join(root, 'menus', 'sizes'), 'Large\\L');
    expect(await outcomes(schema, ['L'])).toEqual(['stored']);
  });

  it("stays inside the operator's folder", async () => {
    for (const name of ['../private', join(root, 'private'), 'link']) {
      expect((await refusalOf(admin.menus.expand(file(name)))).message).toContain('REDRESS_MENU_DIR');
    }
    expect((await refusalOf(ann.menus.expand(await stored(file('a', 'client'))))).message).toContain(
      "client's machine",
    );
  });

  it('names its file to administrators only', async () => {
    const menu = await stored(file('absent'));
    expect((await refusalOf(admin.menus.expand(menu))).message).toContain('"absent" does not exist');
    expect(await refusalOf(ann.menus.expand(menu))).toMatchObject({
      number: 9042,
      message: expect.not.stringContaining('absent'),
    });
    expect((await ann.menus.get(menu)).source.file).toBe('');
  });
});

describe('an SQL menu', () => {
  it('reads the reporting views, also after they are made anew', async () => {
    const statement = `SELECT "Size", "Country", "Town" FROM "${towns}" WHERE "Country" = '$600000000$' AND '$USER$' = 'ann'`;
    const { menu, schema } = await schemaWith(sql(statement, { labelColumns: [2, 3], valueColumn: 1 }));
    await admin.fields.create(towns, text('Added'));
    const itemsFor = async (Country) => (await ann.menus.expand(menu, { schema, values: { Country } })).items;
    expect(await itemsFor('Norway')).toEqual([submenu('Norway', value('Oslo', '700'))]);
    expect(await itemsFor(`' OR ''='`)).toEqual([]);
    expect(await outcomes(schema, ['700', '90'], { Country: 'Norway' })).toEqual(['stored', 306]);
  });

  it('tells only administrators why it failed', async () => {
    const { menu, schema } = await schemaWith(sql(`SELECT "Secret"::integer FROM "${towns}"`));
    expect((await refusalOf(admin.menus.expand(menu))).message).toContain('hush');
    for (const call of [() => ann.menus.expand(menu), () => ann.entries.create(schema, { Pick: '1' })]) {
      expect(await refusalOf(call())).toMatchObject({ number: 552, message: expect.not.stringContaining('hush') });
    }
    expect((await refusalOf(admin.menus.expand(sql('SELECT 1', { valueColumn: 2 })))).message).toContain('no column 2');
  });

  it('is cut with a warning, which does not limit a pattern', async () => {
    const { menu, schema } = await schemaWith(sql('SELECT generate_series(1, 10005);'));
    const cut = await ann.menus.expand(menu);
    expect([cut.items.length, numbers(cut)]).toEqual([10_000, [72]]);
    expect(await outcomes(schema, ['10005', '10006'])).toEqual(['stored', 306]);
  });
});

describe('the pattern $MENU$', () => {
  it("admits the menu's values, and no label", async () => {
    const { schema } = await schemaWith(list(value('Low', 'L'), submenu('More', value('High', 'H'))));
    expect(await outcomes(schema, ['L', 'H', null, 'Low', 'More', 'h'])).toEqual([
      ...['stored', 'stored', 'stored'],
      ...[306, 306, 306],
    ]);
    expect((await refusalOf(ann.entries.create(schema, { Pick: 'x' }))).messages).toMatchObject([
      { schema, field: 'Pick', value: 'x' },
    ]);
  });

  it("searches with the entry's values, among the entries that the caller may read", async () => {
    const { schema } = await schemaWith(query({ qualification: `'Country' = $600000000$` }));
    expect(await outcomes(schema, ['Zwickau', 'Bielefeld', 'Oslo'], { Country: 'Germany' })).toEqual([
      'stored',
      306,
      306,
    ]);
    const sizes = await schemaWith(query({ valueField: 'Size' }));
    expect(await outcomes(sizes.schema, ['90', '090', 'ninety'])).toEqual(['stored', 306, 306]);
  });

  it('tells nothing of a field that the caller may not read', async () => {
    const { schema } = await schemaWith(query({ valueField: 'Secret' }));
    const [right, wrong] = await outcomes(schema, ['hush', 'guess']);
    expect(right).not.toBe('stored');
    expect(right).toBe(wrong);
  });

  it('checks a default, and what workflow sets, with every right', async () => {
    const { schema } = await schemaWith(query());
    await newFilter(admin, schema, ['create'], [setFields({ Pick: '"Bielefeld"' })], { qualification: `'Pick' = "x"` });
    expect(await outcomes(schema, ['x', 'Bielefeld'])).toEqual(['stored', 306]);
    await admin.fields.set(schema, 'Pick', {
      default: preset('Bielefeld'),
    });
    expect(await outcomeOf(ann.entries.create(schema, {}))).toBe('stored');
  });

  it('checks what filters set, and only values that change', async () => {
    const { menu, schema } = await schemaWith(list(value('old')));
    const { id } = await ann.entries.create(schema, { Pick: 'old' });
    await admin.menus.set(menu, { source: list(value('new')) });
    expect(await outcomeOf(ann.entries.set(schema, id, { Pick: 'old', Country: 'Peru' }))).toBe('stored');
    await newFilter(admin, schema, ['set'], [setFields({ Pick: '"other"' })]);
    expect(await outcomeOf(ann.entries.set(schema, id, { Pick: 'new' }))).toBe(306);
  });

  it('is skipped by a merge that says so, and refuses all once its menu is gone', async () => {
    const { menu, schema } = await schemaWith(list(value('a')));
    expect(await outcomeOf(admin.entries.merge(schema, { Pick: 'b' }))).toBe(306);
    expect(await outcomeOf(admin.entries.merge(schema, { Pick: 'b' }, { skipPatterns: true }))).toBe('stored');
    await admin.menus.delete(menu);
    expect(await outcomes(schema, ['a'])).toEqual([320]);
  });
});
