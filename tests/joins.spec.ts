import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectTo, sql, tableOf } from './support/database.js';
import {
  change,
  choices,
  field,
  groups,
  message,
  newFilter,
  newSchema,
  notify,
  push,
  service,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { all, numberOf, refusalOf } from './support/outcomes.js';

let install, admin, user;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
  user = await install.addUser('ada');
});
afterAll(() => install?.stop());

const [first, second, third] = [536870913, 536870914, 536870915];
const from = (member, fieldId, rest = {}) => ({ origin: { member, fieldId }, ...rest });
const id = (...numbers) => numbers.map((number) => String(number).padStart(15, '0')).join('|');
const everyone = { permissions: usableBy(0) };
let count = 0;

async function joinOf(primary, secondary, qualification, fields, outer = false) {
  const name = `Join ${++count}`;
  await admin.schemas.create({
    name,
    ...everyone,
    shape: { kind: 'join', primary, secondary, outer, qualification },
    fields,
  });
  return name;
}

/** Tickets 1 and 2 are about asset 1, ticket 3 about asset 2, which only the administrator sees, and 4 about none. */
async function desk(outer = false) {
  const tickets = await newSchema(
    admin,
    [
      { id: 8, option: 'optional', permissions: change(0) },
      text('Tag'),
      field('Log', 'diary', { permissions: change(0) }),
    ],
    everyone,
  );
  const assets = await newSchema(
    admin,
    [
      { id: 1, permissions: view(groups.submitter) },
      text('Key'),
      text('Site', { permissions: view(0) }),
      field('Price', 'integer'),
    ],
    everyone,
  );
  for (const [Tag, name] of [
    ['a', 'one'],
    ['a', 'two'],
    ['b', 'three'],
    [null, 'four'],
  ])
    await admin.entries.create(tickets, { Tag, 8: name, Log: `about ${name}` });
  await admin.entries.create(assets, { Key: 'a', Site: 'Leeds', Price: 10, Submitter: 'ada' });
  await admin.entries.create(assets, { Key: 'b', Site: 'York', Price: 20 });

  const open = { permissions: change(0) };
  const fields = [
    from('primary', 8, { name: 'Summary' }),
    from('primary', second),
    from('secondary', second, open),
    from('secondary', third, open),
    from('secondary', 7, { id: 600000000 }),
  ];
  return { tickets, assets, join: await joinOf(tickets, assets, `'Key' = $Tag$`, fields, outer) };
}
const rows = async (client, schema, fields, options) =>
  (await client.entries.list(schema, { fields, ...options })).entries.map(({ values }) => Object.values(values));

describe('a join', () => {
  it('is read, searched, sorted, paged and counted', async () => {
    const { join } = await desk();
    expect(await admin.entries.get(join, id(3, 2))).toMatchObject({
      version: 2,
      values: { 'Request ID': id(3, 2), Summary: 'three', Site: 'York', Status: 'New', Log: [{ text: 'about three' }] },
    });
    expect(await numberOf(admin.entries.get(join, id(3, 1)))).toBe(302);
    expect(await rows(admin, join, ['Summary'], { where: `'Price' < 15 AND 'Log' LIKE "%two"` })).toEqual([['two']]);

    const page = await admin.entries.list(join, { sort: ['-Price'], pageSize: 2, count: true });
    const rest = await admin.entries.list(join, { sort: ['-Price'], pageToken: page.nextPageToken });
    expect([page.total, ...[...page.entries, ...rest.entries].map((entry) => entry.id)]).toEqual([
      3,
      id(3, 2),
      id(1, 1),
      id(2, 1),
    ]);
    expect(
      [...(await admin.entries.statistics(join, { statistic: 'sum', target: 'Price', groupBy: ['Site'] }))].map(
        ({ result }) => result,
      ),
    ).toEqual([20, 20]);
    expect(await all(admin.entries.stream(join))).toHaveLength(3);
  });

  it('that is outer keeps what matches nothing, and can be nested', async () => {
    const { join } = await desk(true);
    expect(await rows(admin, join, [1, 'Site'], { where: `'Site' = $NULL$` })).toEqual([[id(4), null]]);
    await admin.entries.set(join, id(4), { Summary: 'alone', Site: null });
    expect(await numberOf(admin.entries.set(join, id(4), { Site: 'Hull' }))).toBe(302);

    const sites = await newSchema(admin, [text('Name'), field('Notes', 'diary')]);
    await admin.entries.create(sites, { Name: 'York', Notes: 'north' });
    const { id: site } = await admin.fields.get(join, 'Site');
    const nested = await joinOf(sites, join, `'Site' = $Name$`, [
      from('primary', second),
      from('secondary', 8),
      from('secondary', second, { id: 600000001 }),
      from('secondary', site, { id: 600000002 }),
    ]);

    await admin.entries.set(nested, id(1, 3, 2), { Summary: 'deep', Log: 'from afar' });
    expect(await rows(admin, nested, [1, 'Summary', 'Notes', 'Log'])).toMatchObject([
      [id(1, 3, 2), 'deep', [{ text: 'north' }], [{}, { text: 'from afar' }]],
    ]);
  });

  it("writes through its own filters and then its members', all or nothing", async () => {
    const { join, tickets, assets } = await desk();
    await newFilter(admin, join, ['set'], [setFields({ Site: 'UPPER($Site$)' })], { name: 'Shout' });
    await newFilter(admin, assets, ['set'], [message('error', 'Too dear')], { qualification: `'Price' > 99` });

    expect(
      await admin.entries.set(join, id(1, 1), { Summary: 'new', Price: 11 }, { version: 2, returning: ['Site'] }),
    ).toMatchObject({ version: 4, values: { Site: 'LEEDS' } });
    expect(await numberOf(admin.entries.set(join, id(1, 1), { Summary: 'lost', Price: 100 }))).toBe(10001);
    expect(await numberOf(admin.entries.set(join, id(1, 1), { Summary: 'late' }, { version: 2 }))).toBe(309);
    expect((await admin.entries.get(tickets, id(1))).values['Short Description']).toBe('new');
    expect((await admin.entries.history(assets, id(1))).at(-1).changes).toMatchObject([
      { field: 'Site', setBy: { name: 'Shout' } },
      { field: 'Price', after: 11 },
    ]);

    await admin.entries.delete(join, id(3, 2));
    expect([await admin.entries.count(tickets), await admin.entries.count(assets)]).toEqual([3, 1]);
  });

  it('is looked into and pushed to by workflow, and a create only runs its filters', async () => {
    const { join, tickets } = await desk();
    const source = await newSchema(admin);
    await newFilter(
      admin,
      source,
      ['create'],
      [
        setFields({ 8: `LOOKUP("${join}", 'Site', 'Summary' = "three")` }),
        push(join, { Price: '5' }, { qualification: `'Site' = "York"` }),
      ],
    );
    expect((await admin.entries.create(source, {}, { returning: [8] })).values).toEqual({
      'Short Description': 'York',
    });
    expect(await rows(admin, join, ['Price'], { where: `'Site' = "York"` })).toEqual([[5]]);

    await newFilter(admin, join, ['create'], [push(tickets, { 8: '$Summary$' })]);
    expect((await admin.entries.create(join, { Summary: 'five' })).id).toBe('');
    expect(await admin.entries.count(tickets, `'8' = "five"`)).toBe(1);
  });

  it('takes a push only where it still matches once the members are locked', async () => {
    const { join, assets } = await desk();
    const source = await newSchema(admin);
    await newFilter(admin, source, ['create'], [push(join, { Price: '5' }, { qualification: `'Price' >= 10` })]);
    const other = await connectTo(install);
    await other.query(`BEGIN; UPDATE ${await tableOf(install, assets)} SET c${third} = 1 WHERE c${first} = 'a'`);

    const pushing = admin.entries.create(source, {});
    const waiting = () =>
      sql(install, `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'transactionid'`);
    await expect.poll(waiting).toHaveLength(1);
    await other.query('COMMIT');
    await Promise.all([other.end(), pushing]);
    expect(await rows(admin, assets, ['Price'])).toEqual([[1], [5]]);
  });

  it('gives a user no more than its members would', async () => {
    const { join, assets } = await desk(true);
    expect(await rows(user, join, ['Summary', 'Site', 'Price'])).toEqual([
      ['one', 'Leeds', null],
      ['two', 'Leeds', null],
      ['three', null, null],
      ['four', null, null],
    ]);
    expect(await user.entries.count(join, `'Price' > 0 OR 'Site' = "York"`)).toBe(0);
    expect(await numberOf(user.entries.get(join, id(3, 2)))).toBe(302);
    // Whatever else is wrong, a hidden entry is answered for as one that does not exist.
    for (const values of [{ Summary: 'x' }, { Nothing: 1 }, { Price: 'dear' }])
      expect(await numberOf(user.entries.set(join, id(3, 2), values))).toBe(302);
    expect(await numberOf(user.entries.set(join, id(1, 1), { Site: 'Hull' }))).toBe(330);
    expect((await user.entries.set(join, id(1, 1), { Summary: 'mine' }, { returning: 'all' })).values).toMatchObject({
      Summary: 'mine',
      Price: null,
    });

    await admin.schemas.set(assets, { permissions: [] });
    expect(await numberOf(user.entries.list(join))).toBe(353);
    expect(await numberOf(user.entries.get(join, id(1, 1)))).toBe(302);
    expect(await numberOf(user.entries.set(join, id(1, 1), { Summary: 'x' }))).toBe(302);
  });

  it('notifies a user of no more than its members would show', async () => {
    const { join } = await desk();
    const recipient = await install.addUser('bea');
    await admin.fields.create(join, from('secondary', 2, { id: 600000001, name: 'Owner' }));
    await newFilter(admin, join, ['set'], [notify('ada\nbea', 'Changed', { fields: ['Summary', 'Site', 'Price'] })]);
    await admin.entries.set(join, id(1, 1), { Summary: 'new' });
    await install.queuesDrained();

    const [told] = await user.notifications.list();
    expect([told.entryId, ...told.fields.map(({ text }) => text)]).toEqual([id(1, 1), 'new', 'Leeds']);
    const [bare] = await recipient.notifications.list();
    expect([bare.text, bare.entryId, bare.fields]).toEqual(['Changed', undefined, []]);
  });

  it("shows workflow's service call what the caller may not see", async () => {
    const { join } = await desk();
    const source = await newSchema(admin, [{ id: 8, option: 'optional', permissions: change(0) }], everyone);
    await newFilter(admin, source, ['create'], [service(join, {}, { 8: '$Site$' }, { entryIdField: 8 })]);
    await user.entries.create(source, { 8: id(3, 2) });
    expect(await rows(admin, source, [8])).toEqual([['York']]);
  });

  it('has changed when either part has, and gives the version that it is left with', async () => {
    const { join, tickets, assets } = await desk();
    const getTime = new Date(Date.now() + 3_600_000);
    await admin.entries.merge(assets, { 1: id(1), 6: new Date(Date.now() + 7_200_000) }, { mode: 'update' });
    expect(await numberOf(admin.entries.set(join, id(1, 1), { Summary: 'late' }, { getTime }))).toBe(309);
    expect(await numberOf(admin.entries.delete(join, id(1, 1), { getTime }))).toBe(309);

    await newFilter(admin, tickets, ['set'], [push(assets, { Price: '7' }, { qualification: `'Key' = $Tag$` })]);
    const { version } = await admin.entries.set(join, id(3, 2), { Summary: 'early' }, { getTime });
    expect([version, (await admin.entries.get(join, id(3, 2))).version]).toEqual([4, 4]);
  });

  it("rounds, and chooses a currency, as the member's field does", async () => {
    const allowed = ['EUR', 'USD'].map((code) => ({ code, precision: 2 }));
    const dollar = { kind: 'value', value: { type: 'currency', amount: '1', code: 'USD', functional: [] } };
    const parts = await newSchema(admin, [
      field('Weight', 'decimal'),
      field('Cost', 'currency', { type: { allowed }, default: dollar }),
    ]);
    const join = await joinOf(parts, parts, `'1' = $1$`, [from('primary', first), from('primary', second)]);
    await admin.fields.set(parts, 'Weight', { type: { kind: 'decimal', precision: 4 } });
    await admin.entries.create(parts, {});

    await admin.entries.set(join, id(1, 1), { Weight: '1.2345', Cost: '10' });
    expect(await admin.entries.count(parts, `'Weight' = 1.2345 AND 'Cost' = "10 USD"`)).toBe(1);
    expect(await admin.entries.count(join, `'Cost' = 10`)).toBe(1);
  });

  it("follows its members' names and choices, and keeps them from being taken away", async () => {
    const { join, tickets, assets } = await desk();
    await admin.schemas.set(assets, { name: 'Things' });
    await admin.fields.set('Things', 7, { type: { kind: 'selection', ...choices('In use') } });
    expect(await rows(admin, join, ['Status'], { pageSize: 1 })).toEqual([['In use']]);

    expect(await numberOf(admin.schemas.delete(tickets, { deleteEntries: true }))).toBe(9011);
    expect(await numberOf(admin.fields.delete('Things', 'Price', { deleteData: true }))).toBe(9011);
    expect(await numberOf(admin.fields.delete('Things', first, { deleteData: true }))).toBe(314);
    expect(await numberOf(admin.fields.create(join, text('Own')))).toBe(9004);
    expect(
      await numberOf(
        admin.schemas.set(join, { shape: { kind: 'join', primary: join, secondary: tickets, outer: false } }),
      ),
    ).toBe(9004);
    expect(await numberOf(joinOf('User', 'Group', undefined, [from('primary', 102, { id: 600000000 })]))).toBe(310);
    expect(await refusalOf(joinOf('Group', 'User', `'Password' LIKE "a%"`, []))).toMatchObject({
      message: expect.stringContaining('password'),
    });

    await admin.schemas.delete(join);
    await admin.schemas.delete('Things', { deleteEntries: true });
  });
});

describe('a display-only schema', () => {
  it('runs its filters on a create, and stores nothing', async () => {
    const target = await newSchema(admin);
    await admin.schemas.create({
      name: 'Dialog',
      ...everyone,
      shape: { kind: 'displayOnly' },
      fields: [text('Words', { permissions: change(0) })],
    });
    await newFilter(admin, 'Dialog', ['create'], [push(target, { 8: '$Words$' }), message('note', 'Thanks')]);

    expect(await user.entries.create('Dialog', { Words: 'hello' })).toMatchObject({
      id: '',
      messages: [{ text: 'Thanks' }],
    });
    expect(await admin.entries.merge('Dialog', { Words: 'merged' })).toMatchObject({
      id: '',
      messages: [{ type: 'warning', text: expect.stringContaining('nothing was kept') }],
    });
    expect(await rows(admin, target, [8])).toEqual([['hello']]);
    expect([await numberOf(admin.entries.list('Dialog')), await numberOf(admin.entries.get('Dialog', '1'))]).toEqual([
      9006, 302,
    ]);
  });
});
