import { connect } from '@redress/client';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql } from './support/database.js';
import { change, message, newFilter, newSchema, push, text, usableBy, view } from './support/definitions.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const password = 'correct horse';
const add = async (login, values = {}) =>
  (await admin.entries.create('User', { 101: login, 102: password, ...values })).id;

/** A client that has only a token, and so cannot log in again by itself. */
const clients = [];
async function sessionOf(login, secret = password) {
  const { token } = await install.login(login, secret);
  clients.push(connect({ server: install.grpc, token }));
  return clients.at(-1);
}
afterAll(() => clients.forEach((client) => client.close()));
const loginAs = (login, secret) => install.login(login, secret);

describe('logging in', () => {
  it('gives one answer for a wrong password, an unknown, a disabled and a passwordless user', async () => {
    await add('ada');
    await add('gone', { Status: 'Disabled' });
    await add('blank', { 102: null });
    const attempts = [
      ['ada', 'wrong'],
      ['nobody', password],
      ['gone', password],
      ['blank', ''],
      ['', ''],
    ];
    expect(await Promise.all(attempts.map((attempt) => numberOf(loginAs(...attempt))))).toEqual([
      623, 623, 623, 623, 623,
    ]);
  });

  it('is throttled after five failures, even for guesses sent side by side', async () => {
    await add('target');
    const outcomes = await Promise.all(
      Array.from({ length: 16 }, (_, at) => numberOf(loginAs('target', `guess ${at}`))),
    );
    expect(outcomes).toContain(9007);
    await sql(install, `UPDATE redress.login_failures SET count = 20, latest = now()`);
    expect(await numberOf(loginAs('target', password))).toBe(9007);

    await sql(install, `UPDATE redress.login_failures SET latest = now() - interval '61 seconds'`);
    expect((await loginAs('target', password)).identity.user.login).toBe('target');
  });

  it('admits unknown names as guests only while that is allowed', async () => {
    await admin.settings.set({ allowGuests: true });
    const [guest, squatter] = [await sessionOf('visitor', ''), await sessionOf('newcomer', '')];
    expect(numbers(await guest.verify())).toEqual([59]);
    expect(await numberOf(loginAs('admin', 'wrong'))).toBe(623);

    await squatter.groups.list();
    await add('newcomer');
    expect(await numberOf(squatter.groups.list())).toBe(623);

    await admin.settings.set({ allowGuests: false });
    expect(await numberOf(guest.groups.list())).toBe(623);
  });
});

describe('a token', () => {
  it('ends at logout, at its expiry, and with its user', async () => {
    const ids = [await add('leaver'), await add('disabled'), await add('expiring')];
    const [one, other, disabled, expiring] = [
      await sessionOf('leaver'),
      await sessionOf('leaver'),
      await sessionOf('disabled'),
      await sessionOf('expiring'),
    ];
    for (const client of [one, other, disabled]) await client.groups.list();
    const copy = connect({ server: install.grpc, token: one.token });
    clients.push(copy);

    await one.logout();
    expect(await numberOf(copy.groups.list())).toBe(623);
    expect((await other.verify()).user.login).toBe('leaver');

    await admin.entries.delete('User', ids[0]);
    await admin.entries.set('User', ids[1], { Status: 'Disabled' });
    await sql(install, `UPDATE redress.sessions SET expires = now() WHERE login = 'expiring'`);
    for (const client of [other, disabled, expiring]) expect(await numberOf(client.groups.list())).toBe(623);
  });

  it('that is forged or missing is refused', async () => {
    const [header, , signature] = admin.token.split('.');
    const claims = Buffer.from(JSON.stringify({ sub: 'admin', iss: 'redress', jti: 'x', exp: 2 ** 32 })).toString(
      'base64url',
    );
    for (const token of [undefined, 'nonsense', `${header}.${claims}.${signature}`]) {
      clients.push(connect({ server: install.grpc, token }));
      expect(await numberOf(clients.at(-1).schemas.list())).toBe(623);
      expect(await numberOf(clients.at(-1).entries.list('User'))).toBe(623);
    }
  });
});

describe('a password', () => {
  it('is changed by its user, which ends their other sessions', async () => {
    await add('changer');
    const [here, elsewhere] = [await sessionOf('changer'), await sessionOf('changer')];
    expect(await numberOf(here.changePassword('wrong', 'new one'))).toBe(329);

    await here.changePassword(password, 'new one');
    expect((await here.verify()).user.login).toBe('changer');
    expect(await numberOf(elsewhere.verify())).toBe(623);
    expect(await numberOf(loginAs('changer', password))).toBe(623);
    await loginAs('changer', 'new one');
  });

  it('is revealed by no call, not even as a hash', async () => {
    const filter = await newFilter(admin, 'User', ['create'], [message('note', 'Password: $102$')]);
    const created = await admin.entries.create(
      'User',
      { 101: 'private', 102: password },
      { returning: 'all', idempotencyKey: 'k' },
    );
    await admin.filters.delete(filter.name);

    const seen = [
      created,
      await admin.entries.get('User', created.id, { fields: [102] }),
      await admin.entries.list('User', { fields: 'all' }),
      await admin.entries.history('User', created.id),
      (await refusalOf(admin.entries.set('User', created.id, { 102: `${password}\0` }))).messages,
      (await refusalOf(admin.entries.set('User', created.id, { 102: password.repeat(100) }))).messages,
      await sql(install, 'SELECT * FROM entries.s1_history, entries.s1_keys'),
    ];
    expect(JSON.stringify(seen)).not.toMatch(/horse|scrypt/);
    expect(await numberOf(admin.entries.count('User', `'Password' LIKE "$%"`))).toBe(351);
    expect(await numberOf(admin.entries.list('User', { sort: [102] }))).toBe(351);
    expect(await numberOf(admin.entries.statistics('User', { statistic: 'count', groupBy: [102] }))).toBe(351);
  });

  it('can be handed on by workflow to another password field', async () => {
    const signUp = await newSchema(admin, [text('Password', { id: 102, option: 'displayOnly' })]);
    await newFilter(admin, signUp, ['create'], [push('User', { 101: '$8$', 102: '$102$' })]);
    await admin.entries.create(signUp, { 8: 'joiner', Password: password });
    expect((await loginAs('joiner', password)).identity.user.login).toBe('joiner');
  });
});

describe('users and groups', () => {
  it('take group names, store ids, and are listed', async () => {
    await install.addGroup('Second Line', 20, 'view');
    await admin.entries.create('Group', { 105: 'Level 2', 106: 20, 107: 'Change' });
    const id = await add('listed', { 104: 'Second Line Customize', 8: 'A Listed User' });
    const user = await sessionOf('listed');

    expect((await admin.entries.get('User', id)).values['Group List']).toBe('20;2;');
    expect([...(await user.groups.list())]).toContainEqual({
      id: 20,
      names: ['Second Line', 'Level 2'],
      type: 'change',
    });
    for (const client of [user, admin]) {
      expect((await client.calls.listGroups({ login: 'listed' })).groups.map((group) => group.id)).toEqual([0, 2, 20]);
    }
    expect(await numberOf(user.calls.listGroups({ login: 'admin' }))).toBe(304);
    expect(await numberOf(admin.calls.listGroups({ login: 'nobody' }))).toBe(612);

    const listed = { login: 'listed', fullName: 'A Listed User', licence: 'fixed' };
    expect((await user.calls.listUsers({ scope: 'myself' })).users).toMatchObject([listed]);
    expect((await admin.calls.listUsers({ scope: 'current' })).users).toContainEqual(
      expect.objectContaining({ ...listed, lastAccessTime: expect.any(Number) }),
    );
    const first = await admin.calls.listUsers({ scope: 'registered', pageSize: 1 });
    const rest = await admin.calls.listUsers({ scope: 'registered', pageToken: first.nextPageToken });
    expect(first.users.length + rest.users.length).toBe(await admin.entries.count('User'));
  });

  it('refuse a taken login, an unknown group and a name that would break a group list', async () => {
    expect(await numberOf(add('admin'))).toBe(382);
    expect(await numberOf(add('lost', { 104: 'No such group' }))).toBe(318);
    expect(await numberOf(add(`x';1;'`))).toBe(306);
  });

  it('keep the last administrator and the special groups', async () => {
    const first = '000000000000001';
    expect(await numberOf(admin.entries.delete('User', first))).toBe(9012);
    for (const values of [{ 104: null }, { 102: null }, { Status: 'Disabled' }]) {
      expect(await numberOf(admin.entries.set('User', first, values))).toBe(9012);
    }
    expect(await numberOf(admin.entries.delete('Group', first))).toBe(9012);
    expect(await numberOf(admin.entries.set('Group', first, { 106: 99 }))).toBe(9012);
  });

  it('can be kept by others, who cannot make or take over an administrator', async () => {
    await install.addGroup('Personnel', 30, 'change');
    await admin.schemas.set('User', { permissions: usableBy(30) });
    await admin.fields.set('User', 1, { permissions: view(30) });
    for (const id of [101, 102, 104]) await admin.fields.set('User', id, { permissions: change(30) });
    const { entries } = await install.addUser('clerk', { groups: [30] });

    expect((await entries.create('User', { 101: 'hired', 104: 'Personnel' })).version).toBe(1);
    expect(await numberOf(entries.create('User', { 101: 'usurper', 104: 'Administrator' }))).toBe(304);
    expect(await numberOf(entries.set('User', '000000000000001', { 102: 'mine now' }))).toBe(304);
  });
});
