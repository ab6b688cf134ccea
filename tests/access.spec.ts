import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  change,
  field,
  groups,
  message,
  newFilter,
  newSchema,
  push,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { all, numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const [staff, viewers, idle, team, owners] = [10, 11, 12, 13, 14];
const { submitter, assignee, assigneeGroup } = groups;
const users = {};

beforeAll(async () => {
  await admin.settings.set({ allowGuests: true });
  for (const [name, id] of Object.entries({ staff, viewers, idle, team, owners }))
    await install.addGroup(name, id, 'change');
  const memberships = {
    subadmin: { groups: [groups.sub, owners] },
    otherSubadmin: { groups: [groups.sub] },
    ownerOnly: { groups: [owners] },
    staff: { groups: [staff] },
    readLicence: { groups: [staff], 'License Type': 'Read' },
    viewGroup: { groups: [viewers] },
    noneGroup: { groups: [idle] },
    submitter: {},
    assignee: {},
    assigneeGroup: { groups: [team] },
    customize: { groups: [groups.customize] },
    public: {},
  };
  for (const [login, options] of Object.entries(memberships)) users[login] = await install.addUser(login, options);
  users.admin = admin;
  users.guest = await install.login('guest', '');

  const everyGroup = [staff, viewers, idle];
  const roles = [submitter, assignee, assigneeGroup];
  await admin.schemas.create(
    {
      name: 'Ticket',
      permissions: usableBy(0),
      subadministratorGroups: [owners],
      fields: [
        { id: 1, permissions: view(...everyGroup, ...roles) },
        { id: 8, option: 'optional' },
        text('Assignee Group', { id: 112 }),
        text('Open', { createMode: 'open', permissions: view(0) }),
        text('Work', { permissions: [...change(...everyGroup, assignee, assigneeGroup), ...view(submitter)] }),
        text('Own', { permissions: [...change(submitter), ...view(staff)] }),
        text('Secret'),
      ],
    },
    { allowReservedIds: true },
  );
  await admin.schemas.create({ name: 'Staff only', permissions: usableBy(staff), subadministratorGroups: [owners] });
  // The groups are narrowed only now, since a permission beyond a group's type cannot be given.
  for (const [name, type] of [
    ['viewers', 'View'],
    ['idle', 'None'],
  ]) {
    const { entries } = await admin.entries.list('Group', { where: `'Group Name' = "${name}"` });
    await admin.entries.set('Group', entries[0].id, { 'Group Type': type });
  }
});

const ticket = {
  Submitter: 'submitter',
  'Assigned To': 'assignee',
  'Assignee Group': 'team',
  Open: 'o',
  Work: 'w',
  Own: 'n',
  Secret: 's',
};
let serial = 0;
const onlyThis = (id) => `'Open' = "${id}"`;
const shown = ({ values }) =>
  ['Open', 'Work', 'Own', 'Secret']
    .filter((name) => values[name])
    .map((name) => name[0] + name[1])
    .join('') || '-';
const done = () => 'ok';

// Each operation gets a ticket of its own. It gives "ok", a count, the fields that came back, or the error's number.
const operations = {
  'use schema': (user) => user.entries.list('Staff only').then(done),
  'get schema': (user) =>
    user.schemas.get('Staff only').then(({ permissions }) => (permissions.length > 0 ? 'all' : 'ok')),
  'list schema': (user) => user.schemas.list().then((list) => list.filter(({ name }) => name === 'Staff only').length),
  'set schema': (user) => user.schemas.set('Staff only', { helpText: 'x' }).then(done),
  'create schema': (user) => user.schemas.create({ name: `Made ${++serial}` }).then(done),
  'create field': (user) => user.fields.create('Staff only', text(`Field ${++serial}`)).then(done),
  'create filter': (user) => newFilter(user, 'Staff only', ['delete'], [message('note', 'x')]).then(done),
  'list filters': (user) => user.filters.list().then(done),
  import: (user) => user.importDefinitions([{ name: 'empty.def', content: Buffer.from('x') }]).then(done),
  settings: (user) => user.settings.set({ allowGuests: true }).then(done),
  'list users': (user) => user.calls.listUsers({ scope: 'registered' }).then(done),

  'create open': (user) => user.entries.create('Ticket', { Open: 'x' }).then(done),
  'create Work': (user) => user.entries.create('Ticket', { Work: 'x' }).then(done),
  'create Own': (user) => user.entries.create('Ticket', { Own: 'x' }).then(done),
  'merge open': (user) => user.entries.merge('Ticket', { Open: 'x' }).then(done),
  'merge dated': (user) => user.entries.merge('Ticket', { 'Create Date': new Date(0) }).then(done),
  'merge update': (user, id) => user.entries.merge('Ticket', { 1: id, Work: 'x' }, { mode: 'update' }).then(done),
  overwrite: (user, id) => user.entries.merge('Ticket', { 1: id }, { mode: 'overwrite' }).then(done),
  'set Work': (user, id) => user.entries.set('Ticket', id, { Work: 'x' }).then(done),
  'set Own': (user, id) => user.entries.set('Ticket', id, { Own: 'x' }).then(done),
  'set Secret': (user, id) => user.entries.set('Ticket', id, { Secret: 'x' }).then(done),
  delete: (user, id) => user.entries.delete('Ticket', id).then(done),

  get: (user, id) => user.entries.get('Ticket', id).then(shown),
  list: (user, id) =>
    user.entries
      .list('Ticket', { where: onlyThis(id), fields: 'all' })
      .then(({ entries }) => entries.map(shown).join() || '-'),
  stream: (user, id) =>
    all(user.entries.stream('Ticket', { where: onlyThis(id), fields: 'all' })).then(
      (entries) => entries.map(shown).join() || '-',
    ),
  history: (user, id) =>
    user.entries
      .history('Ticket', id)
      .then(([{ changes }]) => shown({ values: Object.fromEntries(changes.map((it) => [it.field, it.after])) })),
  count: (user, id) => user.entries.count('Ticket', onlyThis(id)),
  'find by Own': (user, id) => user.entries.count('Ticket', `${onlyThis(id)} AND 'Own' = "n"`),
  'find by Secret': (user, id) => user.entries.count('Ticket', `${onlyThis(id)} AND 'Secret' = "s"`),
  'sort by Secret': (user) => user.entries.list('Ticket', { sort: ['Secret'] }).then(done),
  'max of Secret': (user) => user.entries.statistics('Ticket', { statistic: 'maximum', target: 'Secret' }).then(done),
};

const table = `
                 | admin    | subadmin | otherSubadmin | ownerOnly | staff  | readLicence | viewGroup | noneGroup | submitter | assignee | assigneeGroup | customize | public | guest
  use schema     | ok       | ok       | 353           | 353       | ok     | ok          | 353       | 353       | 353       | 353      | 353           | 353       | 353    | 353
  get schema     | all      | all      | 353           | 353       | ok     | ok          | 353       | 353       | 353       | 353      | 353           | 353       | 353    | 353
  list schema    | 1        | 1        | 0             | 0         | 1      | 1           | 0         | 0         | 0         | 0        | 0             | 0         | 0      | 0
  set schema     | ok       | ok       | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  create schema  | ok       | 304      | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  create field   | ok       | ok       | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  create filter  | ok       | ok       | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  list filters   | ok       | ok       | ok            | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  import         | 402      | 304      | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  settings       | ok       | 304      | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  list users     | ok       | 304      | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  create open    | ok       | ok       | ok            | ok        | ok     | ok          | ok        | ok        | ok        | ok       | ok            | ok        | ok     | ok
  create Work    | ok       | ok       | 332           | 332       | ok     | ok          | 332       | 332       | 332       | 332      | 332           | 332       | 332    | 332
  create Own     | ok       | ok       | ok            | ok        | ok     | ok          | ok        | ok        | ok        | ok       | ok            | ok        | ok     | 332
  merge open     | ok       | ok       | ok            | ok        | ok     | ok          | ok        | ok        | ok        | ok       | ok            | ok        | ok     | ok
  merge dated    | ok       | ok       | 332           | 332       | 332    | 332         | 332       | 332       | 332       | 332      | 332           | 332       | 332    | 332
  merge update   | ok       | ok       | 332           | 332       | 332    | 332         | 332       | 332       | 332       | 332      | 332           | 332       | 332    | 332
  overwrite      | ok       | ok       | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  set Work       | ok       | ok       | 302           | 302       | ok     | 330         | 331       | 302       | 331       | ok       | ok            | 302       | 302    | 302
  set Own        | ok       | ok       | 302           | 302       | 331    | 331         | 331       | 302       | ok        | 331      | 331           | 302       | 302    | 302
  set Secret     | ok       | ok       | 302           | 302       | 330    | 330         | 330       | 302       | 330       | 330      | 330           | 302       | 302    | 302
  delete         | ok       | ok       | 304           | 304       | 304    | 304         | 304       | 304       | 304       | 304      | 304           | 304       | 304    | 304
  get            | OpWoOwSe | OpWoOwSe | 302           | 302       | OpWoOw | OpWoOw      | OpWo      | 302       | OpWoOw    | OpWo     | OpWo          | 302       | 302    | 302
  list           | OpWoOwSe | OpWoOwSe | -             | -         | OpWoOw | OpWoOw      | OpWo      | -         | OpWoOw    | OpWo     | OpWo          | -         | -      | -
  stream         | OpWoOwSe | OpWoOwSe | -             | -         | OpWoOw | OpWoOw      | OpWo      | -         | OpWoOw    | OpWo     | OpWo          | -         | -      | -
  history        | OpWoOwSe | OpWoOwSe | 302           | 302       | OpWoOw | OpWoOw      | OpWo      | 302       | OpWoOw    | OpWo     | OpWo          | 302       | 302    | 302
  count          | 1        | 1        | 0             | 0         | 1      | 1           | 1         | 0         | 1         | 1        | 1             | 0         | 0      | 0
  find by Own    | 1        | 1        | 0             | 0         | 1      | 1           | 0         | 0         | 1         | 0        | 0             | 0         | 0      | 333
  find by Secret | 1        | 1        | 333           | 333       | 333    | 333         | 333       | 333       | 333       | 333      | 333           | 333       | 333    | 333
  sort by Secret | ok       | ok       | 333           | 333       | 333    | 333         | 333       | 333       | 333       | 333      | 333           | 333       | 333    | 333
  max of Secret  | ok       | ok       | 333           | 333       | 333    | 333         | 333       | 333       | 333       | 333      | 333           | 333       | 333    | 333`;
const [[, ...kinds], ...lines] = table
  .split('\n')
  .slice(1)
  .map((line) => line.split('|').map((cell) => cell.trim()));

describe('each kind of user', () => {
  it.each(lines)('%s', async (operation, ...expected) => {
    const outcomes = {};
    for (const kind of kinds) {
      const id = `T${++serial}`;
      await admin.entries.merge('Ticket', { ...ticket, 1: id, Open: id });
      outcomes[kind] = String(await operations[operation](users[kind], id).catch((thrown) => thrown.number ?? thrown));
    }
    expect(outcomes).toEqual(Object.fromEntries(kinds.map((kind, at) => [kind, expected[at]])));
  });

  it('is told which special groups they are in', async () => {
    const flags = async (kind) => {
      const { administrator, subadministrator, customize } = await users[kind].verify();
      return [administrator, subadministrator, customize];
    };
    expect(await Promise.all(['admin', 'subadmin', 'customize', 'public'].map(flags))).toEqual([
      [true, false, true],
      [false, true, false],
      [false, false, true],
      [false, false, false],
    ]);
  });
});

describe('what a user may not read', () => {
  let schema;
  beforeAll(async () => {
    schema = await newSchema(
      admin,
      [
        { id: 2, permissions: view(0) },
        field('Pay', 'integer', { permissions: view(submitter) }),
        field('Log', 'diary', { permissions: view(submitter) }),
      ],
      { permissions: usableBy(0) },
    );
    for (const [Submitter, Pay] of [
      ['staff', 900],
      ['public', 500],
      ['staff', 100],
    ]) {
      await admin.entries.create(schema, { Submitter, Pay, Log: `paid ${Pay}`, 8: `about ${Pay}` });
    }
  });

  it('is null in conditions, sorts, page tokens, statistics and descriptions', async () => {
    const { entries } = users.public;
    expect(await entries.count(schema, `'Pay' > 0`)).toBe(1);
    expect(await entries.count(schema, `'Pay' = $NULL$`)).toBe(2);
    expect(await entries.count(schema, `'Log' LIKE "%900%"`)).toBe(0);
    expect(await entries.count(schema, `'Status History.New.USER' = "admin"`)).toBe(1);
    expect((await entries.statistics(schema, { statistic: 'sum', target: 'Pay' }))[0].result).toBe(500);
    expect(
      (await entries.statistics(schema, { statistic: 'count', groupBy: ['Pay'] })).map(({ group }) => group[0]),
    ).toEqual([500, null]);

    const page = await entries.list(schema, { sort: ['Pay'], pageSize: 2, fields: ['Pay'] });
    expect(page.entries.map(({ id, values, description }) => [Number(id), values, description])).toEqual([
      [2, { Pay: 500 }, 'about 500'],
      [1, {}, ''],
    ]);
    expect(numbers(page)).toEqual([61]);
    expect(Buffer.from(page.nextPageToken, 'base64url').toString()).not.toContain('900');
  });

  it('is not quoted when a filter fails on it', async () => {
    const target = await newSchema(admin, [field('Small', 'integer', { type: { max: 1 } })]);
    const own = await newSchema(
      admin,
      [field('Hidden', 'integer', { type: { max: 1000 } }), field('Mode', 'integer', { createMode: 'open' })],
      { permissions: usableBy(0) },
    );
    const pay = `LOOKUP("${schema}", 'Pay', 'Pay' = 900)`;
    await newFilter(admin, own, ['create'], [setFields({ Hidden: `${pay} * 10` })], { qualification: `'Mode' = 1` });
    await newFilter(admin, own, ['create'], [push(target, { Small: pay })], { qualification: `'Mode' = 2` });
    await newFilter(admin, own, ['create'], [setFields({ Hidden: `"x" + ${pay}` })], { qualification: `'Mode' = 3` });

    for (const Mode of [1, 2, 3]) {
      expect(JSON.stringify((await refusalOf(users.public.entries.create(own, { Mode }))).messages)).not.toContain(
        '900',
      );
      expect((await refusalOf(admin.entries.create(own, { Mode }))).message).toContain('900');
    }
  });

  it('stays hidden when a filter on get changes the submitter', async () => {
    const own = await newSchema(admin, [text('Private', { permissions: view(submitter) })], {
      permissions: usableBy(0),
    });
    await newFilter(admin, own, ['get'], [setFields({ Submitter: '$USER$' })]);
    const { id } = await admin.entries.create(own, { Private: 'x' });
    expect((await users.public.entries.get(own, id)).values).toEqual({ 'Request ID': id });
  });

  it('is not returned from their own create', async () => {
    const { values } = await users.guest.entries.create('Ticket', { Open: 'x' }, { returning: 'all' });
    expect(values).toEqual({});
  });
});

describe('roles', () => {
  it('cannot be claimed by naming oneself in a new entry', async () => {
    const schema = await newSchema(admin, [{ id: 4, permissions: change(assignee) }], { permissions: usableBy(0) });
    expect(await numberOf(users.public.entries.create(schema, { 4: 'public', Status: 'Closed' }))).toBe(332);
  });

  it("are not given to a guest who uses a submitter's name", async () => {
    const { id } = await admin.entries.create('Ticket', { Submitter: 'departed' });
    expect(await numberOf((await install.login('departed', '')).entries.get('Ticket', id))).toBe(302);
  });

  it('in Assignee Group can be several groups, or a login', async () => {
    const { id, values } = await admin.entries.create(
      'Ticket',
      { 112: `Sub Administrator team; 'public'` },
      { returning: [112] },
    );
    expect(values).toEqual({ 'Assignee Group': `5;13;'public';` });
    for (const kind of ['otherSubadmin', 'assigneeGroup', 'public']) {
      expect((await users[kind].entries.list('Ticket', { where: `'1' = "${id}"` })).entries).toHaveLength(1);
    }
    expect(await numberOf(admin.entries.create('Ticket', { 112: 'nobody' }))).toBe(318);
  });

  it("as a schema's only permission limit it to the user's own entries", async () => {
    const schema = await newSchema(admin, [], { permissions: usableBy(submitter) });
    await admin.entries.create(schema, {});
    await users.public.entries.create(schema, {});
    expect(await users.public.entries.count(schema)).toBe(1);
  });

  it('let a submitter without a write licence change their entry only in locked mode', async () => {
    const { id } = await users.readLicence.entries.create('Ticket', {});
    const setOwn = () => users.readLicence.entries.set('Ticket', id, { Own: 'x' });
    expect(await numberOf(setOwn())).toBe(330);

    await admin.settings.set({ submitterMode: 'locked' });
    try {
      expect((await setOwn()).version).toBe(2);
      expect(await numberOf(users.readLicence.entries.set('Ticket', id, { Work: 'x' }))).toBe(330);
      expect(await numberOf(admin.entries.set('Ticket', id, { Submitter: 'other' }))).toBe(371);
    } finally {
      await admin.settings.set({ submitterMode: 'changeable' });
    }
  });
});

describe('a subadministrator', () => {
  it('cannot reach other schemas through workflow, nor appoint others', async () => {
    const { subadmin } = users;
    expect(await numberOf(newFilter(subadmin, 'Ticket', ['get'], [push('User', { 104: '"1"' })]))).toBe(304);
    expect(
      await numberOf(newFilter(subadmin, 'Ticket', ['get'], [setFields({ Open: `LOOKUP("User", '103', 1 = 1)` })])),
    ).toBe(304);
    expect(await numberOf(newFilter(subadmin, ['Ticket', 'User'], ['get'], [message('note', 'x')]))).toBe(304);
    expect(await numberOf(subadmin.schemas.set('Ticket', { subadministratorGroups: [0] }))).toBe(304);

    await admin.menus.create({
      name: 'Logins',
      source: { kind: 'query', schema: 'User', labelFields: [101], valueField: 101, sortOnLabel: false },
    });
    expect(
      await numberOf(subadmin.fields.create('Ticket', text('Probe', { type: { menu: 'Logins', pattern: '$MENU$' } }))),
    ).toBe(304);

    const { name } = await newFilter(admin, 'Staff only', ['delete'], [push('Group', {})]);
    expect(await numberOf(subadmin.filters.set(name, { operations: ['get'] }))).toBe(304);
    expect(await users.otherSubadmin.filters.list()).toHaveLength(0);
  });
});

it('lists a hidden schema only when asked, and lets it be used', async () => {
  const schema = await newSchema(admin, [], { permissions: [{ group: 0, hidden: true }] });
  const listed = async (includeHidden) =>
    (await users.public.schemas.list({ includeHidden })).some(({ name }) => name === schema);
  expect([await listed(false), await listed(true), await users.public.entries.count(schema)]).toEqual([false, true, 0]);
});
