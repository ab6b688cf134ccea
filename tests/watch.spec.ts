import { connect } from '@redress/client';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectTo, sql, tableOf } from './support/database.js';
import { field, groups, message, newFilter, newSchema, push, text, usableBy, view } from './support/definitions.js';
import { numberOf, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

/** A watch that is in place, from which events can be taken. */
async function watching(client, schema, options) {
  const batches = client.entries.watch(schema, options);
  const waiting = [];
  const watch = {
    cursor: (await batches.next()).value.cursor,
    async take(count) {
      while (waiting.length < count) {
        const { value } = await batches.next();
        waiting.push(...value.events);
        watch.cursor = value.cursor;
      }
      return waiting.splice(0, count);
    },
    stop: () => batches.return(undefined),
  };
  return watch;
}
const brief = (events) => events.map(({ kind, entry }) => `${kind} ${Number(entry.id)}`);

describe('a watch', () => {
  it('ends when its client is closed', async () => {
    const client = connect({ server: install.grpc, token: admin.token });
    const batches = client.entries.watch(await newSchema(admin, [text('A')]));
    await batches.next();
    const next = batches.next();
    client.close();
    expect(await next).toEqual({ done: true, value: undefined });
  });

  it('tells how each write bears on its matches, with the values as they were committed', async () => {
    const schema = await newSchema(admin, [field('N', 'integer'), field('Log', 'diary')]);
    const where = `'N' > 0`;
    const { cursor, stop } = await watching(admin, schema, { where });
    await stop();

    const { id } = await admin.entries.create(schema, { N: 1, Log: 'one' });
    await admin.entries.create(schema, { N: 0 });
    for (const values of [{ N: 2, Log: 'two' }, { N: -1 }, { N: -2 }, { N: 3 }])
      await admin.entries.set(schema, id, values);
    await admin.entries.delete(schema, id);

    const watch = await watching(admin, schema, { where, cursor, fields: ['N', 'Log'] });
    const events = await watch.take(5);
    expect(events.map(({ kind, entry }) => [kind, entry.version, entry.values.N])).toEqual([
      ['created', 1, 1],
      ['changed', 2, 2],
      ['left', 3, -1],
      ['entered', 5, 3],
      ['deleted', 5, 3],
    ]);
    expect(events[1]).toMatchObject({
      user: 'admin',
      changedFields: expect.arrayContaining(['N', 'Log']),
      entry: { values: { Log: [{ text: 'two' }] } },
    });
    await watch.stop();
  });

  it('brings nothing of a write that was refused or only rehearsed', async () => {
    const [schema, audit] = [await newSchema(admin), await newSchema(admin)];
    await newFilter(admin, schema, ['create'], [push(audit, { 8: '$8$' })]);
    await newFilter(admin, audit, ['create'], [message('error', 'No')], { qualification: `'8' = "refused"` });
    const watch = await watching(admin, schema);

    await refusalOf(admin.entries.create(schema, { 8: 'refused' }));
    await admin.entries.create(schema, { 8: 'rehearsed' }, { dryRun: true });
    await admin.entries.create(schema, { 8: 'real' });
    expect(await watch.take(1)).toMatchObject([{ entry: { values: { 'Short Description': 'real' } } }]);
    await watch.stop();
  });

  it('misses no write that commits after a later one, and is not held up by it', async () => {
    const [schema, gate] = [await newSchema(admin), await newSchema(admin)];
    await newFilter(admin, schema, ['create'], [push(gate, {})], { qualification: `'8' = "slow"` });
    const watch = await watching(admin, schema);
    const blocker = await connectTo(install);
    await blocker.query(`BEGIN; LOCK TABLE ${await tableOf(install, gate)} IN SHARE MODE`);

    const slow = admin.entries.create(schema, { 8: 'slow' });
    await expect.poll(() => sql(install, 'SELECT FROM pg_locks WHERE NOT granted')).toHaveLength(1);
    await admin.entries.create(schema, {});
    expect(brief(await watch.take(1))).toEqual(['created 2']);
    await watch.stop();

    await blocker.end();
    await slow;
    const resumed = await watching(admin, schema, { cursor: watch.cursor });
    expect(brief(await resumed.take(1))).toEqual(['created 1']);
    await resumed.stop();
  });

  it('resumed after every batch, on alternate servers, brings each of many concurrent writes once and in order', async () => {
    const schema = await newSchema(admin, [field('N', 'integer')]);
    const other = connect({ server: (await install.startService('entry-server')).address, token: admin.token });
    const start = await watching(admin, schema);
    await start.stop();
    const write = async () => {
      const { id } = await admin.entries.create(schema, {});
      for (let N = 0; N < 39; N++) await admin.entries.set(schema, id, { N });
    };
    const writeAll = () => Promise.all(Array.from({ length: 8 }, write));

    // The first half is a backlog of more than one batch, and the second is written while the watch runs.
    await writeAll();
    const writing = writeAll();
    const versions = new Map();
    for (let [count, turn, { cursor }] = [0, 0, start]; count < 640; turn++) {
      for await (const batch of (turn % 2 ? admin : other).entries.watch(schema, { cursor })) {
        for (const { entry } of batch.events)
          versions.set(entry.id, [...(versions.get(entry.id) ?? []), entry.version]);
        [count, cursor] = [count + batch.events.length, batch.cursor];
        if (batch.events.length > 0) break;
      }
    }
    await writing;
    other.close();
    expect([...versions.values()]).toEqual(Array(16).fill(Array.from({ length: 40 }, (_, at) => at + 1)));
  });

  it('shows a user only the entries and fields that they may read, and ends with their access', async () => {
    const { assignee } = groups;
    const schema = await newSchema(
      admin,
      [{ id: 1, permissions: view(assignee) }, text('Secret'), text('Own', { permissions: view(groups.submitter) })],
      { permissions: usableBy(0) },
    );
    const user = await install.addUser('watcher');
    expect(await numberOf(watching(user, schema, { where: `'Secret' = "x"` }))).toBe(333);
    const [watch, prying] = [
      await watching(user, schema),
      await watching(user, schema, { where: `'Own' = "x" OR 'Status' = "Closed"` }),
    ];

    const { id } = await admin.entries.create(schema, { 4: 'other', Own: 'x' });
    await admin.entries.set(schema, id, { 4: 'watcher', Secret: 'hidden' });
    await admin.entries.set(schema, id, { 4: 'other', 8: 'hidden' });
    await admin.entries.create(schema, { 4: 'watcher', Status: 'Closed' });

    const events = await watch.take(3);
    expect(brief(events)).toEqual(['entered 1', 'left 1', 'created 2']);
    expect(events[1]).toMatchObject({ changedFields: [], user: '' });
    expect(JSON.stringify(events)).not.toMatch(/hidden|Secret|Own|other/);
    expect(brief(await prying.take(1))).toEqual(['created 2']);
    await prying.stop();

    await admin.schemas.set(schema, { permissions: [] });
    await admin.entries.create(schema, { 4: 'watcher' });
    expect(await numberOf(watch.take(1))).toBe(353);
  });

  it('goes on through renames, gives long texts, and ends when its schema goes', async () => {
    const schema = await newSchema(admin, [text('Body')]);
    const Body = 'long '.repeat(1000);
    const { id } = await admin.entries.create(schema, { Body });
    const watch = await watching(admin, schema, { where: `'Body' LIKE "long%"`, fields: ['Body'] });

    await admin.schemas.set(schema, { name: 'Watched' });
    await admin.fields.set('Watched', 'Body', { name: 'Text' });
    await admin.entries.set('Watched', id, { Status: 'Fixed' });
    expect(await watch.take(1)).toMatchObject([{ kind: 'changed', entry: { values: { Text: Body } } }]);

    await admin.schemas.delete('Watched', { deleteEntries: true });
    expect(await numberOf(watch.take(1))).toBe(303);
  });

  it('refuses a cursor that is foreign, or older than the changes that are kept', async () => {
    const schema = await newSchema(admin);
    const { cursor, stop } = await watching(admin, schema);
    await stop();
    const aged = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    aged.done.time -= 25 * 3600;

    expect(await numberOf(watching(admin, schema, { cursor: 'nonsense' }))).toBe(9001);
    expect(await numberOf(watching(admin, 'User', { cursor }))).toBe(9001);
    expect(
      await numberOf(watching(admin, schema, { cursor: Buffer.from(JSON.stringify(aged)).toString('base64url') })),
    ).toBe(9070);
  });

  it('has its feed trimmed of what is too old', async () => {
    const schema = await newSchema(admin);
    for (let count = 0; count < 3; count++) await admin.entries.create(schema, {});
    const feed = `${await tableOf(install, schema)}_feed`;
    await sql(install, `UPDATE ${feed} SET time = now() - interval '2 days' WHERE position < 3`);

    await install.startService('entry-server');
    await expect.poll(() => sql(install, `SELECT position FROM ${feed}`)).toEqual([{ position: '3' }]);
  });
});
