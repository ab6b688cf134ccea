import { spawnSync } from 'node:child_process';
import { wordsIn } from '@redress/language';
import { fullTextTablesOf } from '@redress/store';
import { reservePort, startInstall } from '@redress/testing';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { connectTo, sql, tableOf } from './support/database.js';
import { numberOf } from './support/outcomes.js';

const patience = { timeout: 60_000, interval: 50 };
const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
const [body, notes] = [536_870_913, 536_870_914];
let install;
let admin;

beforeAll(async () => {
  const env = { REDRESS_JOB_ATTEMPTS: '2', REDRESS_JOB_BACKOFF_MS: '50' };
  install = await startInstall({ separate: true, queues: 'own', env });
  ({ admin } = install);
});
afterAll(() => install?.stop());

/** Its `found` reads the index itself, so that neither plain LIKE nor the join to the entries can hide a fault. */
async function newSchema(name, fullText = true) {
  const fields = [
    { id: body, name: 'Body', type: { kind: 'character', fullText } },
    { id: notes, name: 'Notes', type: { kind: 'diary', fullText } },
  ];
  await admin.schemas.create({ name, fields });
  const id = Number((await tableOf(install, name)).replace('entries.s', ''));
  const tables = (field = body) => fullTextTablesOf(id, field);
  return {
    id,
    name,
    tables,
    add: async (Body, more) => (await admin.entries.create(name, { 8: 'Entry', Body, ...more })).id,
    addMany: (count, textOf) =>
      admin.entries.mergeMany(
        name,
        [2, 8, 'Body'],
        Array.from({ length: count }, (_, at) => ['admin', 'Entry', textOf(at)]),
      ),
    mark: (on) => admin.fields.set(name, 'Body', { type: { kind: 'character', fullText: on } }),
    indexes: async () => (await admin.fullTextIndex.status()).indexes.filter(({ schema }) => schema === name),
    async found(phrase, field = body) {
      await install.queuesDrained();
      const words = Array.from(wordsIn(phrase), ({ pair, folded }) => pair ?? folded);
      const { fullTextLanguage } = await admin.settings.get();
      const forms = (word) => `format('%L | %L', ${word}, '~' || redress.fulltext_stem($1, ${word}))::tsquery`;
      const query = words.map((_, at) => forms(`$${at + 2}::text`)).join(' <-> ');
      const text = `SELECT DISTINCT entry_id FROM ${tables(field).texts} WHERE words @@ (SELECT ${query}) ORDER BY 1`;
      return (await sql(install, text, [fullTextLanguage, ...words])).map((row) => row.entry_id);
    },
  };
}

/** Runs a statement in a transaction that stays open until the function that this returns is called. */
async function holding(statement) {
  const holder = await connectTo(install);
  onTestFinished(() => holder.end());
  await holder.query(`BEGIN; ${statement}`);
  return () => holder.query('COMMIT');
}

/** `kind` is that of the lock, as PostgreSQL names it. */
function waitsForLock(service, kind) {
  const text = `SELECT FROM pg_stat_activity WHERE starts_with(application_name, $1) AND wait_event = $2`;
  return expect.poll(() => sql(install, text, [`redress ${service}`, kind]), patience).not.toEqual([]);
}

it('follows creates, changes, notes, merges and deletes', async () => {
  const { name, add, found, tables } = await newSchema('Writes');
  const id = await add('The printers are jamming', { Notes: 'Called the vendor' });
  expect(await found('printer are jammed')).toEqual([id]);

  const firstNote = `SELECT xmin FROM ${tables(notes).texts} ORDER BY item LIMIT 1`;
  const before = await sql(install, firstNote);
  await admin.entries.set(name, id, { Body: 'Toner', Notes: 'Courier came' });
  expect([await found('printer'), await found('toner')]).toEqual([[], [id]]);
  expect([await found('vendor', notes), await found('courier', notes)]).toEqual([[id], [id]]);
  expect(await sql(install, firstNote)).toEqual(before);

  await admin.entries.merge(name, { 1: id, 2: 'admin', 8: 'Entry', Body: 'Drum' }, { mode: 'overwrite' });
  expect([await found('drum'), await found('vendor', notes)]).toEqual([[id], []]);
  await admin.entries.delete(name, id);
  expect(await found('drum')).toEqual([]);
});

it('ignores accents, and finds Chinese and Japanese', async () => {
  const { add, found } = await newSchema('Scripts');
  const [french, chinese, japanese] = [
    await add('Le café de Zoë, Straße 5'),
    await add('打印机无法连接网络'),
    await add('東京のプリンターが故障しました'),
  ];
  const expected = { 'CAFE de zoe': french, strasse: french, 无法连接: chinese, 网: chinese, ﾌﾟﾘﾝﾀｰ: japanese };
  for (const [phrase, id] of Object.entries(expected)) expect(await found(phrase), phrase).toEqual([id]);
  expect(await found('京東')).toEqual([]);
});

it('indexes a text of many megabytes whole, and reports a word that is too long', async () => {
  const { add, found, indexes } = await newSchema('Huge');
  onTestFinished(() => admin.schemas.delete('Huge', { deleteEntries: true }));
  const lines = Array.from({ length: 60_000 }, (_, at) => `line${at} of the interminable ${'documentation'.repeat(5)}`);
  const text = `${lines.join('\n')} ${'z'.repeat(5000)} finale`;
  expect(text.length).toBeGreaterThan(5_000_000);
  const [id, other] = [await add(text), await add('finale')];
  for (const at of [0, 31_234, 59_999]) expect(await found(`line${at} of the interminable`)).toEqual([id]);
  expect(await found('finale')).toEqual([id, other]);
  expect(await indexes()).toMatchObject([{ entriesWithCutWords: 1 }, { entriesWithCutWords: 0 }]);
});

it.skipIf(!hasRedis)('indexes what was committed though Redis is wiped', async () => {
  const { add, found, tables } = await newSchema('Wiped');
  const redis = new Redis(install.redisUrl);
  onTestFinished(() => redis.disconnect());
  const release = await holding(`LOCK ${tables().texts}`);
  const ids = [await add('survivor')];
  await waitsForLock('fulltext-indexer', 'relation');
  await redis.flushall();
  await release();
  for (let count = 0; count < 10; count++) ids.push((await Promise.all([add('survivor'), redis.flushall()]))[0]);
  expect(await found('survivor')).toEqual(ids);
});

it('keeps the newest text through repeated and disordered tasks, on two replicas', async () => {
  const { id: schemaId, name, add, found } = await newSchema('Disorder');
  const port = await reservePort();
  const replica = await install.startService('fulltext-indexer', { REDRESS_METRICS_PORT: String(port) });
  onTestFinished(() => replica.stop());
  const ids = [await add('first'), await add('first'), await add('first')];
  const repeat = (entryId) =>
    sql(install, `INSERT INTO redress.outbox (queue, created, kinds, tasks) VALUES ('fulltext', now(), $1, $2)`, [
      ['fullText'],
      [JSON.stringify({ id: entryId, kind: 'fullText', schemaId, source: { schema: name, entryId } })],
    ]);
  for (let round = 0; round <= 12; round++) {
    const writes = ids.map((id) =>
      admin.entries.set(name, id, { Body: round === 12 ? 'newest' : 'older'.repeat(1 + (round % 2)) }),
    );
    await Promise.all([...writes, repeat(ids[round % 3]), round % 4 === 1 && admin.fullTextIndex.reindex(name)]);
  }
  await admin.entries.delete(name, ids[0]);
  await install.queuesDrained();
  for (const id of ids.toReversed()) await repeat(id);
  expect([await found('newest'), await found('older'), await found('olderolder')]).toEqual([ids.slice(1), [], []]);
  const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  expect(metrics).toMatch(/^redress_fulltext_entries_to_build\S* 0$/m);
});

it('indexes what a field holds when it is marked, and follows imports, rollbacks and deletions', async () => {
  const { name, add, addMany, found, mark, indexes, tables } = await newSchema('Marking', false);
  const exists = async () => (await sql(install, 'SELECT to_regclass($1) AS it', [tables().texts]))[0].it !== null;
  await addMany(250, (at) => `held item${at}`);
  await mark(true);
  expect(await found('held')).toHaveLength(250);
  const pending = await sql(install, 'SELECT gin_clean_pending_list($1)::int AS pages', [
    `${tables().texts}_words_idx`,
  ]);
  expect(pending).toEqual([{ pages: 0 }]);
  expect(await indexes()).toMatchObject([{ field: 'Body', state: 'ready', entriesDone: 250, entriesTotal: 250 }]);
  const [{ version }] = await admin.definitionHistory.list();
  const { stdout } = await install.cli(['export', '--format', 'yaml']);

  await mark(false);
  await add('held');
  expect([await indexes(), await exists()]).toEqual([[], false]);
  await admin.definitionHistory.rollBack(version);
  expect(await found('held')).toHaveLength(251);

  await mark(false);
  await admin.importDefinitions([{ name: 'all.yaml', content: Buffer.from(stdout) }], { overwrite: true });
  expect(await found('held')).toHaveLength(251);

  await add('pending');
  await admin.fields.delete(name, 'Body', { deleteData: true });
  expect([await indexes(), await exists()]).toEqual([[], false]);
  await admin.fields.set(name, 'Notes', { type: { kind: 'diary', fullText: true } });
  await add(undefined, { Notes: 'pending' });
  await admin.schemas.delete(name, { deleteEntries: true });
  await install.queuesDrained();
  expect(await admin.fullTextIndex.status()).toMatchObject({ backlog: 0, parked: 0 });
  expect((await sql(install, 'SELECT to_regclass($1) AS it', [tables(notes).texts]))[0].it).toBeNull();
});

it('pauses for a change of definitions that it is in the way of, while writes go on', async () => {
  const { name, add, found, tables } = await newSchema('Paused');
  const release = await holding(`LOCK ${tables().vocabulary}`);
  const ids = [await add('patient')];
  await waitsForLock('fulltext-indexer', 'relation');
  const adding = admin.fields.create(name, { name: 'More', type: { kind: 'integer' } });
  await waitsForLock('admin-server', 'advisory');
  ids.push(await add('patient'));
  await release();
  await adding;
  expect(await found('patient')).toEqual(ids);
});

it('never indexes a password', async () => {
  const { type } = await admin.fields.get('User', 'Password');
  await admin.fields.set('User', 'Password', { type: { ...type, fullText: true } });
  expect(await numberOf(admin.fullTextIndex.reindex('User', 'Password'))).toBe(9200);
});

it('misses nothing that was written while full text was off', async () => {
  const { name, add, found, indexes } = await newSchema('Off');
  const [deleted, changed, kept, last] = [await add('old'), await add('old'), await add('old'), await add('old')];
  await install.queuesDrained();
  await admin.server.setFullTextInfo({ STATE: 0 });
  onTestFinished(() => admin.server.setFullTextInfo({ STATE: 1 }));
  await admin.entries.set(name, changed, { Body: 'new' });
  const created = await add('new');
  for (const id of [deleted, last]) await admin.entries.delete(name, id);
  expect(await found('new')).toEqual([]);
  expect(await indexes()).toMatchObject([{ state: 'off' }, { state: 'off' }]);
  expect(await numberOf(admin.fullTextIndex.reindex())).toBe(9212);

  await admin.server.setFullTextInfo({ STATE: 1 });
  expect([await found('new'), await found('old')]).toEqual([[changed, created], [kept]]);
  expect(await indexes()).toMatchObject([{ state: 'ready' }, { state: 'ready' }]);
});

it('parks a change that cannot be indexed, for an administrator to retry', async () => {
  const { name, add, found, tables } = await newSchema('Parked');
  await sql(install, `ALTER TABLE ${tables().vocabulary} ADD CONSTRAINT refused CHECK (word <> 'poison')`);
  const [entryId, other] = [await add('poison'), await add('harmless')];
  expect(await found('harmless')).toEqual([other]);
  expect([...(await admin.jobs.list())]).toMatchObject([{ kind: 'fullText', schema: name, entryId }]);
  expect((await install.cli(['fulltext', 'status'])).stdout).toMatch(/Parked: 1 change.*Parked +Body +ready/s);

  await sql(install, `ALTER TABLE ${tables().vocabulary} DROP CONSTRAINT refused`);
  await admin.jobs.retry('allParked');
  expect(await found('poison')).toEqual([entryId]);
});

it('reindexes on request, and forgets words that have gone', async () => {
  const { name, add, tables } = await newSchema('Asked');
  const vocabulary = async () =>
    (await sql(install, `SELECT word FROM ${tables().vocabulary} ORDER BY 1`)).map((it) => it.word);
  const id = await add('gone');
  await install.queuesDrained();
  await admin.entries.set(name, id, { Body: 'here' });
  await install.queuesDrained();
  expect(await vocabulary()).toEqual(['gone', 'here']);
  const reindexed = await install.cli(['fulltext', 'reindex', name, 'Body', '--wait']);
  expect(reindexed).toMatchObject({ code: 0, stdout: 'Reindexed 1 field.\n' });
  expect(await vocabulary()).toEqual(['here']);

  expect(await numberOf(admin.fullTextIndex.reindex(name, 'Status'))).toBe(9200);
  expect(await numberOf(admin.fullTextIndex.reindex('Nowhere'))).toBe(303);
  const user = await install.addUser('ann');
  expect([await numberOf(user.fullTextIndex.status()), await numberOf(user.fullTextIndex.reindex())]).toEqual([
    304, 304,
  ]);
});

it.skipIf(process.platform !== 'linux')('resumes a reindex after a kill, and answers meanwhile', async () => {
  const { name, addMany, found, indexes, tables } = await newSchema('Resumed');
  await addMany(900, (at) => `printers Zeitungen${at === 800 ? ' obstacle' : ''}`);
  expect(await found('zeitung')).toEqual([]);

  const release = await holding(`SELECT FROM ${tables().vocabulary} WHERE word = 'obstacle' FOR UPDATE`);
  await admin.server.setFullTextInfo({ LANGUAGE: 'german' });
  onTestFinished(() => admin.server.setFullTextInfo({ LANGUAGE: 'english' }));
  await waitsForLock('fulltext-indexer', 'transactionid');
  const [index] = await indexes();
  expect(index).toMatchObject({ state: 'reindexing', entriesTotal: 900 });
  expect(index.entriesDone).toBeGreaterThan(0);
  expect((await admin.server.fullTextInfo(['REINDEX'])).values).toEqual({ REINDEX: 1 });
  const firstRow = `SELECT xmin, generation FROM ${tables().texts} ORDER BY entry_id LIMIT 1`;
  const before = await sql(install, firstRow);

  install.kill('fulltext-indexer');
  // Plain LIKE would find none, and the entries are indexed partly in one language and partly in the other.
  expect(await admin.entries.count(name, `'Body' LIKE "printer"`)).toBe(900);
  await release();
  expect(await found('zeitung')).toHaveLength(900);
  expect(await sql(install, firstRow)).toEqual(before);
  await expect.poll(indexes, patience).toMatchObject([{ state: 'ready', entriesDone: 900 }, { state: 'ready' }]);
});
