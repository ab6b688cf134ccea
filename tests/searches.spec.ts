import { login } from '@redress/client';
import { reportFromQuery, reportText, runReport } from '@redress/forms';
import { Schema } from '@redress/model';
import { passwordOf, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectTo, sql, tableOf } from './support/database.js';
import { field, groups, newSchema, text, usableBy, view } from './support/definitions.js';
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

  it('end a page at 32 MB of what the caller may read, and a stream keeps its batches near that', async () => {
    const own = { permissions: view(groups.submitter) };
    const fields = [{ id: 1, permissions: view(groups.public) }, text('Text', own), field('Log', 'diary', own)];
    const large = await newSchema(admin, fields, { permissions: usableBy(0) });
    const table = await tableOf(install, large);
    await sql(
      install,
      `INSERT INTO ${table} (c1, version, c7, c536870913) SELECT n, 1, 0, repeat('x', 1 << 20) FROM generate_series(10, 49) n;
      INSERT INTO ${table}_diary (entry_id, field_id, login, time, text) SELECT c1, 536870914, '', to_timestamp(0), c536870913 FROM ${table}`,
    );
    const idsIn = ({ entries }) => entries.map(({ id }) => Number(id));
    const options = { fields: ['Text', 'Log'], sort: ['-Request ID'], pageSize: 20 };
    const first = await admin.entries.list(large, { ...options, count: true });
    expect([idsIn(first).length, idsIn(first).at(-1), first.total, first.messages]).toEqual([16, 34, 40, []]);
    const next = { fields: [], pageSize: 1, pageToken: first.nextPageToken };
    expect(idsIn(await admin.entries.list(large, { ...options, ...next }))).toEqual([33]);
    expect(idsIn(await (await install.addUser('reader')).entries.list(large, options))).toHaveLength(20);

    const sizes = [];
    const search = { schema: large, sort: [], projection: { fields: 'all' } };
    for await (const { entries } of admin.calls.streamEntries(search)) sizes.push(entries.length);
    expect(sizes).toEqual([16, 16, 8]);
    const { stdout } = await install.cli(['entry', 'list', large, '--fields', 'Text,Log', '--limit', '17', '--json']);
    expect(JSON.parse(stdout).entries).toHaveLength(17);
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
      (await blocker.query(`SELECT FROM pg_locks WHERE NOT granted AND relation = $1::regclass`, [table])).rowCount;

    const refused = refusalOf(admin.entries.list(slow, { deadline: Date.now() + 5000 }));
    await expect.poll(waiting).toBe(1);
    expect((await refused).number).toBe(93);
    await expect.poll(waiting, { timeout: 20_000 }).toBe(0);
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

  it("group times by periods of the caller's zone, and only where the caller may read them", async () => {
    const open = { permissions: view(0) };
    const fields = [
      { id: 1, ...open },
      field('At', 'time', { permissions: view(groups.submitter) }),
      field('On', 'date', open),
    ];
    const visits = await newSchema(admin, fields, { permissions: usableBy(0) });
    await install.addUser('kim');
    // In Berlin: the first minutes of 2026, and the last and first of two weeks around a change of the clocks.
    for (const At of ['2025-12-31T23:10:00Z', '2026-03-29T21:50:00Z', '2026-03-29T22:10:00Z'])
      await admin.entries.create(visits, { Submitter: 'kim', At, On: At.slice(0, 10) });
    await admin.entries.create(visits, { Submitter: 'lee', At: '2026-07-01T00:00:00Z' });

    async function counts(zone, name, period) {
      const kim = await login({ server: install.grpc, user: 'kim', password: passwordOf('kim'), locale: { zone } });
      const options = { statistic: 'count', groupBy: [name], periods: [{ field: name, period }] };
      const rows = await kim.entries.statistics(visits, options).finally(() => kim.close());
      return rows.map(({ group, result }) => `${group[0]} ${result}`).join();
    }
    expect(await counts('Europe/Berlin', 'At', 'day')).toBe('2026-01-01 1,2026-03-29 1,2026-03-30 1,null 1');
    expect(await counts('Europe/Berlin', 'At', 'week')).toBe('2025-12-29 1,2026-03-23 1,2026-03-30 1,null 1');
    expect(await counts('Asia/Calcutta', 'At', 'month')).toBe('2026-01-01 1,2026-03-01 2,null 1');
    expect(await counts('Etc/GMT-1', 'At', 'year')).toBe('2026-01-01 3,null 1');
    expect(await counts('UTC', 'At', 'year')).toBe('2025-01-01 1,2026-01-01 2,null 1');
    expect(await counts('Asia/Tokyo', 'On', 'month')).toBe('2025-12-01 1,2026-03-01 2,null 1');
    expect(await numberOf(counts('UTC', 'Request ID', 'day'))).toBe(327);
  });

  it('make a report, with subtotals, a total, and a search for each group', async () => {
    const loaded = new Schema(0, await admin.schemas.get(schema), await admin.fields.list(schema));
    const [name, team, hours] = ['Name', 'Team', 'Hours'].map((it) => loaded.field(it).id);
    const query = {
      q: `'Name' != "fir"`,
      columns: `${name}`,
      sort: `-${name}`,
      group: `${team},7`,
      stats: `count,average:${hours}`,
    };
    const result = await runReport(admin.calls, loaded, reportFromQuery(query), {
      locale: { zone: 'UTC' },
      mostEntries: 3,
    });
    const [detail, summary] = reportText(result).split('\n\n');
    expect(detail).toMatch(
      /Team: blue\n {2}Status: New\nelm\nBirch\nTeam: red\n {2}Status: New\nash\n[^]*Only 3 of the 5/,
    );
    expect(
      summary
        .trim()
        .split('\n')
        .slice(2)
        .map((line) => line.replace(/ +/g, ' ')),
    ).toEqual([
      ...['blue New 2 10', 'blue Subtotal 2 10', 'red New 1 3', 'red Fixed 1 4', 'red Subtotal 2 3.5'],
      ...['(none) New 1 3', '(none) Subtotal 1 3', 'Total 5 5'],
    ]);

    const byWeek = await runReport(admin.calls, loaded, reportFromQuery({ group: '3:week' }), {
      locale: { zone: 'UTC' },
    });
    for (const { qualification, count } of [...result.total.groups.flatMap((it) => it.groups), ...byWeek.total.groups])
      expect(await admin.entries.count(schema, qualification)).toBe(count);
    expect(byWeek.listed).toBe(6);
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
