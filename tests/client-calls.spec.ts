import { FormRights } from '@redress/access';
import { connect } from '@redress/client';
import { character, Schema } from '@redress/model';
import { passwordOf, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { sql } from './support/database.js';
import { change, choices, field, groups, newSchema, text, usableBy, view } from './support/definitions.js';
import { numberOf } from './support/outcomes.js';

// The calls that a client needs to draw forms, keep a user's things and stay logged in.

const [staff, viewers, idle, team, owners] = [10, 11, 12, 13, 14];
const { submitter, assignee, assigneeGroup } = groups;
const users = {};
let install, admin;

afterAll(() => install?.stop());
beforeAll(async () => {
  install = await startInstall();
  admin = users.admin = install.admin;
  await admin.settings.set({ allowGuests: true });
  for (const [name, id] of Object.entries({ staff, viewers, idle, team, owners })) await install.addGroup(name, id);
  const kinds = {
    subadmin: { groups: [groups.sub, owners] },
    otherSubadmin: { groups: [groups.sub] },
    ownerOnly: { groups: [owners] },
    staff: { groups: [staff] },
    readLicence: { groups: [staff], 'License Type': 'Read' },
    viewGroup: { groups: [viewers] },
    noneGroup: { groups: [idle] },
    submitter: { 'License Type': 'Read' },
    assignee: {},
    assigneeGroup: { groups: [team] },
    customize: { groups: [groups.customize] },
    public: {},
  };
  for (const [login, options] of Object.entries(kinds)) users[login] = await install.addUser(login, options);
  users.guest = await install.login('guest', '');

  const everyGroup = [staff, viewers, idle];
  const delegated = { permissions: usableBy(0), subadministratorGroups: [owners] };
  const fields = [
    { id: 1, permissions: view(...everyGroup, submitter, assignee, assigneeGroup) },
    { id: 4, createMode: 'protected', permissions: change(staff, assignee) },
    { id: 8, option: 'optional' },
    text('Assignee Group', { id: 112 }),
    text('Open', { id: 900, createMode: 'open', permissions: view(0) }),
    text('Work', { id: 901, permissions: [...change(...everyGroup, assignee, assigneeGroup), ...view(submitter)] }),
    text('Own', { id: 902, permissions: [...change(submitter), ...view(staff)] }),
    text('Secret', { id: 903 }),
  ];
  await admin.schemas.create({ name: 'Ticket', ...delegated, fields }, { allowReservedIds: true });
  await admin.schemas.create({ name: 'Staff only', permissions: usableBy(staff) });
  const assetFields = [{ id: 1, permissions: view(0) }, text('Tag', { id: 904, permissions: change(staff) })];
  await admin.schemas.create(
    { name: 'Asset', permissions: usableBy(0), fields: assetFields },
    { allowReservedIds: true },
  );
  const lenient = (member, fieldId) => ({ origin: { member, fieldId }, permissions: change(0) });
  await admin.schemas.create(
    {
      name: 'Joined',
      ...delegated,
      shape: { kind: 'join', primary: 'Ticket', secondary: 'Asset', outer: false },
      fields: [
        { id: 1, permissions: view(0) },
        ...[2, 4, 900, 902, 903].map((id) => lenient('primary', id)),
        lenient('secondary', 904),
      ],
    },
    { allowReservedIds: true },
  );
  // The groups are narrowed only now, since a permission beyond a group's type cannot be given.
  await setIn('Group', `'Group Name' = "viewers"`, { 'Group Type': 'View' });
  await setIn('Group', `'Group Name' = "idle"`, { 'Group Type': 'None' });
});

const idIn = async (schema, where) => (await admin.entries.list(schema, { where })).entries[0].id;
const setIn = async (schema, where, values) => admin.entries.set(schema, await idIn(schema, where), values);

describe('the rights of a form', () => {
  const ticket = { 2: 'submitter', 4: 'assignee', 112: 'team', Open: 'o', Work: 'w', Own: 'n', Secret: 's' };
  const dryRun = { dryRun: true };
  const allowed = (call) =>
    call.then(
      () => true,
      (thrown) => ([302, 304, 330, 331, 332, 333, 371].includes(thrown.number) ? false : Promise.reject(thrown)),
    );

  async function formOf(user, name) {
    const schema = new Schema(0, await user.schemas.get(name), await user.fields.list(name));
    return new FormRights(await user.schemas.access(name), schema);
  }

  async function expectAgreement(schema, id, names) {
    for (const [login, user] of Object.entries(users)) {
      const form = await formOf(user, schema);
      const seen = await allowed(user.entries.get(schema, id));
      const { roles, values } = seen ? await user.entries.get(schema, id) : { roles: [], values: {} };
      const told = { delete: form.canDelete };
      const found = { delete: await allowed(user.entries.delete(schema, id, dryRun)) };
      for (const name of names) {
        told[name] = [seen && form.canView(name, roles), seen && form.canChange(name, roles)];
        found[name] = [Boolean(values[name]), await allowed(user.entries.set(schema, id, { [name]: 'x' }, dryRun))];
      }
      if (form.schema.isRegular) [told.seen, found.seen] = [form.canSeeEntry(roles), seen];
      expect(told, `${login} on ${schema}`).toEqual(found);
    }
  }

  it.each(['locked', 'changeable'])('agree with the server on stored entries, in %s mode', async (submitterMode) => {
    await admin.settings.set({ submitterMode });
    const { id } = await admin.entries.create('Ticket', ticket);
    const asset = await admin.entries.create('Asset', { 8: 'Printer', Tag: 't' });

    await expectAgreement('Ticket', id, ['Submitter', 'Assigned To', 'Open', 'Work', 'Own', 'Secret']);
    await expectAgreement('Joined', `${id}|${asset.id}`, ['Open', 'Own', 'Secret', 'Tag']);
  });

  it('agree with the server on new entries and searches', async () => {
    for (const [login, user] of Object.entries(users)) {
      const form = await formOf(user, 'Ticket');
      for (const name of ['Assigned To', 'Open', 'Work', 'Own', 'Secret']) {
        const values = new Map([2, form.schema.field(name).id].map((id) => [id, character(login)]));
        expect([form.canGiveAtCreate(name, values), form.canSearch(name)], `${login} on ${name}`).toEqual([
          await allowed(user.entries.create('Ticket', { [name]: login }, dryRun)),
          await allowed(user.entries.list('Ticket', { where: `'${name}' = "x"` })),
        ]);
      }
    }
  });

  it('come with roles whose fields are unreadable, unless nothing depends on them', async () => {
    const { id } = await admin.entries.create('Ticket', ticket);
    const { roles, values } = await users.assigneeGroup.entries.get('Ticket', id);
    expect([roles, 'Assignee Group' in values]).toEqual([['anyone', 'assigneeGroup'], false]);

    const fields = [1, 2, 3, 4, 5, 6, 7, 8, 15].map((id) => ({ id, permissions: id === 1 ? view(0) : [] }));
    const review = await newSchema(admin, fields, { permissions: usableBy(0) });
    const hidden = await admin.entries.create(review, { 4: 'assignee', 8: 'Review' });
    expect((await users.assignee.entries.get(review, hidden.id)).roles).toEqual(['anyone']);
  });

  it("are told of another user only to the schema's administrators", async () => {
    const own = await users.staff.schemas.access('Ticket');
    const asStaff = { login: 'staff' };
    expect(own.fields.find(({ fieldId }) => fieldId === 901).change).toEqual(['anyone']);
    expect(await admin.schemas.access('Ticket', asStaff)).toEqual(own);
    expect(await users.subadmin.schemas.access('Ticket', asStaff)).toEqual({ ...own, groupItems: ["'staff'"] });
    expect(await admin.schemas.access('Staff only', { login: 'public' })).toMatchObject({ use: [], entries: [] });

    expect(await numberOf(users.subadmin.schemas.access('Joined', asStaff))).toBe(304);
    expect(await numberOf(users.public.schemas.access('Ticket', asStaff))).toBe(304);
    expect(await numberOf(users.public.schemas.access('Staff only'))).toBe(353);
    expect(await numberOf(admin.schemas.access('Ticket', { login: 'nobody' }))).toBe(612);
  });
});

describe('saved items', () => {
  const search = (name, rest) => ({ kind: 'search', name, content: name, ...rest });
  const namesOf = async (user, filter) => (await user.savedItems.list(filter)).map(({ name }) => name);

  it('are replaced by version, and only by one of two saves at once', async () => {
    const { savedItems } = users.public;
    const item = search('Mine', { schema: 'Ticket' });
    expect(await savedItems.save(item, { version: 0 })).toMatchObject({ ...item, owner: 'public', version: 1 });
    expect(await numberOf(savedItems.save(item, { version: 0 }))).toBe(309);

    const saves = ['a', 'b'].map((content) => savedItems.save({ ...item, content }, { version: 1 }));
    const outcomes = await Promise.allSettled(saves);
    expect(outcomes.map(({ reason }) => reason?.number).sort()).toEqual([309, undefined]);
    expect(await savedItems.get(item)).toEqual(await Promise.any(saves));
    expect(await numberOf(savedItems.get(search('Mine')))).toBe(9026);
    expect(await numberOf(users.staff.savedItems.get({ ...item, owner: 'public' }))).toBe(9026);

    expect(await numberOf(users.staff.savedItems.delete({ ...item, owner: 'public' }))).toBe(304);
    await admin.savedItems.delete({ ...item, owner: 'public' });
    expect(await numberOf(savedItems.delete(item))).toBe(9026);
  });

  it('are shared with groups, as far as their members can use the schema', async () => {
    const report = (name, rest) => search(name, { kind: 'report', ...rest });
    const queue = report('Queue', { schema: 'Ticket' });
    await users.subadmin.savedItems.save({ ...queue, groups: [staff, team] });
    await admin.savedItems.save(report('Rota', { schema: 'Staff only', groups: [0] }));
    expect(await namesOf(users.staff, { kind: 'report' })).toEqual(['Queue', 'Rota']);
    expect(await namesOf(users.staff, { kind: 'report', schema: 'Ticket' })).toEqual(['Queue']);
    expect(await namesOf(users.public, { kind: 'report' })).toEqual([]);

    expect(await users.staff.savedItems.get(queue)).toMatchObject({ owner: 'subadmin', groups: [staff] });
    await users.staff.savedItems.save(queue);
    await users.subadmin.savedItems.save({ ...queue, groups: [staff] });
    expect((await users.staff.savedItems.get(queue)).owner).toBe('staff');
    await users.customize.savedItems.save({ ...queue, kind: 'view' });
  });

  it.each([
    ['staff', { schema: 'Ticket', groups: [staff] }, 304],
    ['subadmin', { groups: [staff] }, 304],
    ['admin', { groups: [999] }, 318],
    ['admin', { groups: [assignee] }, 318],
    ['public', { schema: 'Staff only' }, 353],
    ['public', { kind: 'view' }, 9027],
    ['public', { name: ' ' }, 102],
    ['guest', {}, 9053],
  ])('are refused to %s with %o', async (login, parts, number) => {
    expect(await numberOf(users[login].savedItems.save(search('Refused', parts)))).toBe(number);
  });

  it('are bounded in size and number, and listed in pages', async () => {
    const { savedItems, calls } = await install.addUser('hoarder');
    const content = 'é'.repeat(512 * 1024);
    expect(await numberOf(savedItems.save(search('Long', { content: `${content}!` })))).toBe(9003);
    for (const name of 'dcba') await savedItems.save(search(name, { content }));
    expect((await calls.listSavedItems({})).items).toHaveLength(3);
    expect(await numberOf(calls.listSavedItems({ pageToken: 'x' }))).toBe(9001);

    await sql(
      install,
      `INSERT INTO redress.saved_items SELECT 'hoarder', 'macro', 0, n, '{}', '', 1, now() FROM generate_series(1, 996) n`,
    );
    expect(await numberOf(savedItems.save(search('One more')))).toBe(9003);
    await savedItems.save(search('a', { content }));
    const names = await namesOf({ savedItems });
    expect([names.length, ...names.slice(-4)]).toEqual([1000, ...'abcd']);
  });

  it('follow a new name of their schema or owner, and pass to no later one of the same name', async () => {
    const schema = await newSchema(admin, [], { permissions: usableBy(0) });
    const before = await install.addUser('maiden');
    await before.savedItems.save(search('On schema', { schema }));
    await before.savedItems.save(search('Loose'));

    await admin.schemas.set(schema, { name: 'Renamed' });
    await setIn('User', `'Login Name' = "maiden"`, { 'Login Name': 'married' });
    const after = await install.login('married', passwordOf('maiden'));
    expect((await after.savedItems.get(search('On schema', { schema: 'Renamed' }))).owner).toBe('married');
    expect(await namesOf(await install.addUser('maiden'))).toEqual([]);

    await admin.schemas.delete('Renamed');
    await admin.schemas.create({ name: 'Renamed', permissions: usableBy(0) });
    expect(await namesOf(after)).toEqual(['Loose']);
    await admin.entries.delete('User', await idIn('User', `'Login Name' = "married"`));
    expect(await namesOf(await install.addUser('married'))).toEqual([]);
  });
});

describe('a renewed session', () => {
  function holderOf(token) {
    const client = connect({ server: install.grpc, token });
    onTestFinished(() => client.close());
    return client;
  }
  const age = (login, time) =>
    sql(install, `UPDATE redress.sessions SET renewable_until = renewable_until - $2::interval WHERE login = $1`, [
      login,
      time,
    ]);

  it('lasts a fresh hour, and ends for both tokens at a logout', async () => {
    const { token, identity } = await install.addUser('worker');
    const [first, second] = [holderOf(token), holderOf(token)];
    await sql(install, `UPDATE redress.sessions SET expires = now() + interval '1 minute' WHERE login = 'worker'`);
    await expect.poll(async () => (await second.renewSession()).token).not.toBe(token);

    const { expireTime } = await second.verify();
    expect(expireTime).toBeGreaterThan(identity.expireTime);
    expect((await first.verify()).expireTime).toBe(identity.expireTime);
    expect(await sql(install, `SELECT expires FROM redress.sessions WHERE login = 'worker'`)).toEqual([
      { expires: new Date(expireTime * 1000) },
    ]);
    await first.logout();
    expect([await numberOf(second.verify()), await numberOf(second.renewSession())]).toEqual([623, 623]);
  });

  it('is refused 12 hours after the login', async () => {
    const client = await install.addUser('late');
    await age('late', '11 hours 58 minutes');
    await client.renewSession();
    await age('late', '2 minutes');
    expect(await numberOf(client.renewSession())).toBe(9028);
    expect((await client.verify()).user.login).toBe('late');
  });

  it('is refused after a change of password', async () => {
    const here = await install.addUser('careful');
    const elsewhere = holderOf((await install.login('careful', passwordOf('careful'))).token);
    await here.changePassword(passwordOf('careful'), 'another');
    expect([await numberOf(here.renewSession()), await numberOf(elsewhere.renewSession())]).toEqual([9028, 623]);
  });
});

it('tells any user what conditions depend on', async () => {
  await admin.calendars.create({ name: 'Office', zone: 'Europe/Oslo' });
  await admin.settings.set({ serverName: 'desk', caseSensitive: false });
  onTestFinished(() => admin.settings.set({ caseSensitive: true }));

  expect(await users.staff.settings.get()).toMatchObject({ serverName: 'desk', timeZone: 'UTC', caseSensitive: false });
  expect(await users.staff.calendars.list()).toMatchObject([{ name: 'Office', zone: 'Europe/Oslo' }]);
  const own = await users.staff.calls.listGroups({ login: 'staff' });
  expect(own.groups.flatMap(({ names }) => names)).toEqual(['Public', 'staff']);
});

it('scrolls on from an offset, in any order', async () => {
  const samples = {
    character: ['b', 'é', 'x'.repeat(1200)],
    integer: [-1, 2, 10],
    real: [0.1 + 0.2, 0.3, 1e300],
    decimal: ['1.5', '10', '9'],
    time: [new Date(0), new Date(1e12), new Date(2e12)],
    date: ['1999-12-31', '2000-01-01', '2030-06-01'],
    timeOfDay: ['00:00:00', '09:30:00', '23:59:59'],
    currency: ['9 USD', '10 USD', '1 EUR'],
    selection: ['z', 'y', 'x'],
  };
  const kinds = Object.keys(samples);
  const types = { selection: choices('z', 'y', 'x'), character: { maxLength: 2000 } };
  const schema = await newSchema(
    admin,
    kinds.map((kind) => field(kind, kind, { type: types[kind] })),
  );
  for (let row = 0; row < 10; row++) {
    const values = kinds.map((kind, at) => [kind, samples[kind][(row * 3 + at) % 4] ?? null]);
    await admin.entries.create(schema, Object.fromEntries(values));
  }

  for (const [at, kind] of kinds.entries()) {
    for (const descending of [false, true]) {
      const sort = [kind, kinds.at(at - 1)].map((name, second) => ({ field: name, descending: descending && !second }));
      const list = (page) => admin.calls.listEntries({ schema, sort, projection: { fields: [] }, ...page });
      const pages = [await list({ pageSize: 2, offset: 1 })];
      while (pages.at(-1).nextPageToken) pages.push(await list({ pageSize: 2, pageToken: pages.at(-1).nextPageToken }));
      expect(
        pages.flatMap(({ entries }) => entries),
        kind,
      ).toEqual((await list({})).entries.slice(1));
    }
  }
});
