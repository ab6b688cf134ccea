import { connect } from '@redress/client';
import { openDataSource, prepareDatabase } from '@redress/store';
import { startDatabase, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql, tableOf } from './support/database.js';
import { field, message, newFilter, newSchema, setFields, text, usableBy } from './support/definitions.js';
import { numberOf, numbers } from './support/outcomes.js';

let install, admin, servers;
const clients = [];
const onEach = (token) =>
  servers.map(({ address }) => {
    clients.push(connect({ server: address, token }));
    return clients.at(-1);
  });

beforeAll(async () => {
  install = await startInstall({ separate: true });
  admin = install.admin;
  servers = await Promise.all([install.startService('entry-server'), install.startService('entry-server')]);
});
afterAll(async () => {
  for (const client of clients) client.close();
  await install?.stop();
});

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, at) => make(at)));

describe('two entry servers', () => {
  it('give 32 concurrent writers distinct ids, and lose no update or diary item', async () => {
    const schema = await newSchema(admin, [
      field('By filter', 'integer'),
      field('By version', 'integer'),
      field('Log', 'diary'),
    ]);
    await newFilter(admin, schema, ['set'], [setFields({ 'By filter': '$By filter$ + 1' })], {
      qualification: `'TR.Log' != $NULL$`,
    });
    const { id: shared } = await admin.entries.create(schema, {});
    const { id: counter } = await admin.entries.create(schema, { 'By version': 0 });
    const replicas = onEach(admin.token);

    const ids = await times(32, async (writer) => {
      const { entries } = replicas[writer % 2];
      const made = [];
      for (let round = 0; round < 10; round++) {
        made.push((await entries.create(schema, {})).id);
        await entries.set(schema, shared, { Log: `${writer}.${round}` });
      }
      for (;;) {
        const { values, version } = await entries.get(schema, counter);
        const refused = await entries
          .set(schema, counter, { 'By version': values['By version'] + 1 }, { version })
          .then(
            () => undefined,
            ({ number }) => number,
          );
        if (refused === undefined) return made;
        expect(refused).toBe(309);
      }
    });

    const { values, version } = await admin.entries.get(schema, shared);
    expect(new Set(ids.flat()).size).toBe(320);
    expect(await admin.entries.count(schema)).toBe(322);
    expect([
      values['By filter'],
      version,
      new Set(values.Log.map((item) => item.text)).size,
      values.Log.length,
    ]).toEqual([320, 321, 320, 320]);
    expect((await admin.entries.get(schema, counter)).values['By version']).toBe(32);
  });

  it('use a new field or filter at once, and stop at once when it goes', async () => {
    const schema = await newSchema(admin);
    const replicas = onEach(admin.token);
    for (let round = 0; round < 10; round++) {
      const name = `Field ${round}`;
      await admin.fields.create(schema, text(name));
      for (const { entries } of replicas)
        expect((await entries.create(schema, { [name]: 'x' }, { returning: [name] })).values).toEqual({ [name]: 'x' });

      const filter = await newFilter(admin, schema, ['create'], [message('note', 'x')]);
      for (const { entries } of replicas) expect(numbers(await entries.create(schema, {}))).toEqual([10001]);

      await admin.filters.delete(filter.name);
      await admin.fields.delete(schema, name, { deleteData: true });
      for (const { entries } of replicas) expect(await numberOf(entries.create(schema, { [name]: 'x' }))).toBe(314);
    }
  });

  it('see a changed group list, a changed password and a logout at once', async () => {
    await install.addGroup('Insiders', 40, 'change');
    const schema = await newSchema(admin, [], { permissions: usableBy(40) });
    const { id } = await admin.entries.create('User', { 101: 'mover', 102: 'first' });
    const outcomes = (replicas) =>
      Promise.all(
        replicas.map(({ entries }) =>
          entries.create(schema, {}).then(
            () => 'ok',
            ({ number }) => number,
          ),
        ),
      );

    const replicas = onEach((await install.login('mover', 'first')).token);
    for (const [groupList, expected] of [
      [null, 353],
      ['Insiders', 'ok'],
      [null, 353],
      ['Insiders', 'ok'],
    ]) {
      await admin.entries.set('User', id, { 104: groupList });
      expect(await outcomes(replicas)).toEqual([expected, expected]);
    }
    await admin.entries.set('User', id, { 102: 'second' });
    expect(await outcomes(replicas)).toEqual([623, 623]);

    const user = await install.login('mover', 'second');
    const again = onEach(user.token);
    expect(await outcomes(again)).toEqual(['ok', 'ok']);
    await user.logout();
    expect(await outcomes(again)).toEqual([623, 623]);
  });

  it('fail no call while the schema is restructured under them', async () => {
    const schema = await newSchema(admin, [text('Tag', { type: { maxLength: 20 } })]);
    const replicas = onEach(admin.token);
    let restructuring = true;
    const traffic = times(8, async (writer) => {
      const { entries } = replicas[writer % 2];
      let count = 0;
      for (; restructuring; count++) {
        const { id } = await entries.create(schema, { Tag: `${writer}.${count}` });
        await entries.set(schema, id, { Status: 'Fixed' });
        await entries.get(schema, id);
        await entries.list(schema, { fields: 'all', pageSize: 2 });
      }
      return count;
    });

    try {
      for (const kind of ['integer', 'character', 'diary', 'time']) {
        await admin.fields.create(schema, field('Passing', kind, { id: 600000000 }));
        await admin.schemas.set(schema, { indexes: [{ fields: ['Tag'], unique: kind !== 'character' }] });
        await admin.fields.delete(schema, 'Passing');
      }
    } finally {
      restructuring = false;
    }
    const made = (await traffic).reduce((sum, count) => sum + count);
    expect(await admin.entries.count(schema, `'Status' = "Fixed"`)).toBe(made);
  });
});

describe('admin servers', () => {
  it('take turns, so that no change is lost', async () => {
    const schema = await newSchema(admin);
    const second = connect({ server: (await install.startService('admin-server')).address, token: admin.token });
    clients.push(second);
    const made = await times(12, (at) => (at % 2 ? admin : second).fields.create(schema, text(`Field ${at}`)));
    expect(new Set(made.map(({ id }) => id)).size).toBe(12);
    expect(await admin.fields.list(schema)).toHaveLength(21);
  });

  it('clear away what one that died had half made', async () => {
    const schema = await newSchema(admin);
    const table = await tableOf(install, schema);
    await sql(
      install,
      `ALTER TABLE ${table} ADD COLUMN c536870913 integer, ADD CONSTRAINT vacant_0 CHECK (false) NOT VALID`,
    );

    await install.startService('admin-server');
    await admin.entries.create(schema, {});
    await admin.fields.create(schema, text('Text'));
    expect((await admin.entries.create(schema, { Text: 'not a number' })).version).toBe(1);
  });
});

describe('the database', () => {
  it('is prepared once by several processes at once, and its tables are as the entities say', async () => {
    const { url, stop } = await startDatabase();
    try {
      const results = await times(3, () => prepareDatabase({ url, adminPassword: undefined }));
      expect(results.filter(({ createdAdminPassword }) => createdAdminPassword)).toHaveLength(1);

      const source = await openDataSource(url, 'test');
      const { upQueries } = await source.driver.createSchemaBuilder().log();
      await source.destroy();
      expect(upQueries.map(({ query }) => query)).toEqual([]);
    } finally {
      await stop();
    }
  });
});
