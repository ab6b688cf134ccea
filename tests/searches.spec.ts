import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectTo, sql, tableOf } from './support/database.js';
import { field, newSchema, text, usableBy } from './support/definitions.js';
import { all, numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const rows = [
  { Name: 'ash', Team: 'red', Hours: 3, Cost: '1.10', Log: 'printer jam' },
  { Name: 'Birch', Team: 'blue', Hours: null, Cost: '2.20' },
  { Name: 'cedar', Team: 'red', Hours: 4, Status: 'Fixed' },
  { Name: 'dogwood', Team: null, Hours: 3, Cost: '0.05' },
  { Name: 'elm', Team: 'blue', Hours: 10 },
  { Name: 'fir', Team: null, Hours: null },
];
let schema;
beforeAll(async () => {
  const fields = [
    text('Name'),
    text('Team'),
    field('Hours', 'integer'),
    field('Cost', 'decimal'),
    field('Log', 'diary'),
  ];
  schema = await newSchema(admin, fields, { permissions: usableBy(0) });
  for (const row of rows) await admin.entries.create(schema, { ...row, 8: `About ${row.Name}` });
});

const namesIn = ({ entries }) => entries.map(({ values }) => values.Name);
const list = (options) => admin.entries.list(schema, { fields: ['Name'], ...options });

async function withSettings(changes, body) {
  const { settings: before } = await admin.calls.getSettings({});
  await admin.settings.set(changes);
  await body().finally(() => admin.settings.set(before));
}

describe('lists', () => {
  it.each([
    [`'Team' = "red"`, ['ash', 'cedar']],
    [`'Team' != "red"`, ['Birch', 'elm']],
    [`'Team' = $NULL$`, ['dogwood', 'fir']],
    [`'Hours' * 2 > 7 AND NOT 'Status' = "Fixed"`, ['elm']],
    [`'Name' LIKE "[a-c]%"`, ['ash', 'cedar']],
    [`'Log' LIKE "%jam%"`, ['ash']],
    [`'Status History.Fixed.USER' = $USER$`, ['cedar']],
    [`'Create Date' < $TIMESTAMP$ - 3600`, []],
    [`'Name' = "x'; DROP TABLE entries.s1; --"`, []],
  ])('find %s', async (where, names) => {
    expect(namesIn(await list({ where }))).toEqual(names);
  });

  it('take 10,000 terms joined by OR', async () => {
    const where = Array.from({ length: 10_000 }, (_, at) =>
      at % 2 ? `'Hours' = ${at + 9}` : `'Name' LIKE "z${at}%"`,
    ).join(' OR ');
    expect(namesIn(await list({ where }))).toEqual(['elm']);
  });

  it.each([
    [{ where: `'Nope' = 1` }, 1587],
    [{ where: `'Name' =` }, 9002],
    [{ where: `'TR.Name' = "a"` }, 242],
    [{ where: `${'('.repeat(100)}1 = 1${')'.repeat(100)}` }, 9003],
    [{ sort: ['Nope'] }, 314],
    [{ sort: ['Log'] }, 313],
    [{ pageSize: 10_001 }, 9003],
    [{ pageToken: 'nonsense' }, 9001],
  ])('refuse %j', async (options, number) => {
    expect(await numberOf(list(options))).toBe(number);
  });

  it.each([
    [
      ['Team', '-Hours'],
      ['Birch', 'elm', 'cedar', 'ash', 'fir', 'dogwood'],
    ],
    [
      ['-Team', 'Hours'],
      ['dogwood', 'fir', 'ash', 'cedar', 'elm', 'Birch'],
    ],
    [['Cost'], ['dogwood', 'ash', 'Birch', 'cedar', 'elm', 'fir']],
    [['Create Date'], rows.map(({ Name }) => Name)],
    [['-Request ID'], rows.map(({ Name }) => Name).reverse()],
  ])('give each entry once, page by page, sorted by %j', async (sort, expected) => {
    for (const pageSize of [1, 2, 6]) {
      const names = [];
      let pageToken;
      do {
        const page = await list({ sort, pageSize, pageToken, count: true });
        expect(page.total).toBe(6);
        names.push(...namesIn(page));
        pageToken = page.nextPageToken;
      } while (pageToken);
      expect(names).toEqual(expected);
    }
  });

  it('skip by offset, and refuse the token of another list', async () => {
    const page = await list({ offset: 2, pageSize: 2 });
    expect(namesIn(page)).toEqual(['cedar', 'dogwood']);
    expect(await numberOf(list({ pageToken: page.nextPageToken, sort: ['Name'] }))).toBe(9001);
  });

  it('page by long texts with short tokens', async () => {
    const long = await newSchema(admin, [text('Name')]);
    for (const letter of 'cab') await admin.entries.create(long, { Name: letter.repeat(5000) });
    const first = await admin.entries.list(long, { sort: ['Name'], pageSize: 2 });
    const second = await admin.entries.list(long, { sort: ['Name'], pageToken: first.nextPageToken });
    expect(first.nextPageToken.length).toBeLessThan(100);
    expect([...first.entries, ...second.entries].map(({ id }) => Number(id))).toEqual([2, 3, 1]);
  });

  it("describe entries by the schema's list fields, in the schema's order", async () => {
    expect((await list()).entries[0].description).toBe('About ash');
    const listed = await newSchema(admin, [text('Name')], {
      listFields: [
        { field: 'Name', width: 4, separator: '|' },
        { field: 'Status', width: 8, separator: '' },
      ],
      sort: [{ field: 'Name', descending: true }],
    });
    for (const Name of ['ab', 'longer']) await admin.entries.create(listed, { Name });
    expect((await admin.entries.list(listed)).entries.map((it) => it.description)).toEqual(['long|New', 'ab  |New']);
  });

  it('follow the settings for case, list size and unqualified searches', async () => {
    const user = await install.addUser('searcher');
    expect(namesIn(await list({ where: `'Name' = "birch"` }))).toEqual([]);

    await withSettings({ caseSensitive: false, maxEntriesPerList: 2, allowUnqualifiedSearches: false }, async () => {
      expect(namesIn(await list({ where: `'Name' = "birch"` }))).toEqual(['Birch']);
      expect(await list()).toMatchObject({ entries: { length: 2 }, messages: [{ number: 72 }] });
      expect(await all(admin.entries.stream(schema))).toHaveLength(2);
      expect(await numberOf(user.entries.list(schema))).toBe(361);
    });
  });

  it('are cancelled in the database at the deadline', async () => {
    const slow = await newSchema(admin);
    const table = await tableOf(install, slow);
    const blocker = await connectTo(install);
    await blocker.query(`BEGIN; LOCK TABLE ${table}`);
    const waiting = async () =>
      (await sql(install, `SELECT FROM pg_locks WHERE NOT granted AND relation = $1::regclass`, [table])).length;

    const refused = refusalOf(admin.entries.list(slow, { deadline: Date.now() + 1500 }));
    await expect.poll(waiting).toBe(1);
    expect((await refused).number).toBe(93);
    await expect.poll(waiting).toBe(0);
    await blocker.end();
  });
});

describe('streams', () => {
  it('give all matches as of one moment, and do not hold up restructuring', async () => {
    const big = await newSchema(admin);
    await sql(
      install,
      `INSERT INTO ${await tableOf(install, big)} (c1, version, c7, c8)
      SELECT 'S' || lpad(n::text, 14, '0'), 1, 0, repeat('x', 250) FROM generate_series(1, 30000) n`,
    );

    const ids = [];
    for await (const { id } of admin.entries.stream(big, { fields: 'all', sort: ['-Request ID'] })) {
      if (ids.push(id) > 1) continue;
      await admin.entries.create(big, {});
      await admin.fields.create(big, text('Added meanwhile'));
    }
    expect([ids.length, ids[0], ids.at(-1)]).toEqual([30_000, 'S00000000030000', 'S00000000000001']);
  });
});

describe('statistics', () => {
  it.each([
    ['count', undefined, 6, []],
    ['count', `'Hours'`, 4, [57]],
    ['sum', 'Hours', 20, [57]],
    ['sum', `'Cost' * 2`, '6.7', [57]],
    ['average', `'Hours'`, 5, [57]],
    ['minimum', `'Name'`, 'Birch', []],
    ['maximum', `'Status'`, 'Fixed', []],
    ['maximum', `'Create Date'`, expect.any(Date), []],
  ])('take the %s of %s', async (statistic, target, result, warnings) => {
    const found = await admin.entries.statistics(schema, { statistic, target });
    expect([found[0].result, numbers(found)]).toEqual([result, warnings]);
  });

  it('group by several fields', async () => {
    const found = await admin.entries.statistics(schema, {
      statistic: 'sum',
      target: 'Hours',
      groupBy: ['Team', 'Status'],
    });
    expect([...found]).toEqual([
      { group: ['blue', 'New'], result: 10 },
      { group: ['red', 'New'], result: 3 },
      { group: ['red', 'Fixed'], result: 4 },
      { group: [null, 'New'], result: 3 },
    ]);
  });

  it('refuse a target of the wrong type, or none', async () => {
    expect(await numberOf(admin.entries.statistics(schema, { statistic: 'sum', target: 'Name' }))).toBe(327);
    expect(await numberOf(admin.entries.statistics(schema, { statistic: 'average' }))).toBe(327);
  });
});

it('turns text into a tree that finds the same entries', async () => {
  const { tree, text: printed } = await admin.calls.parseQualification({
    schema,
    qualification: `'7'="Fixed"||'Hours'>9`,
  });
  expect(printed).toBe(`'Status' = "Fixed" OR 'Hours' > 9`);
  expect(namesIn(await list({ where: tree }))).toEqual(['cedar', 'elm']);
});
