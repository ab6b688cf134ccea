import { mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { login } from '@redress/client';
import { secondsNow } from '@redress/model';
import { descendants, passwordOf, startInstall } from '@redress/testing';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { sql } from './support/database.js';
import {
  change,
  groups,
  message,
  newFilter,
  newSchema,
  notify,
  run,
  setFields,
  text,
  usableBy,
} from './support/definitions.js';
import { counters, countUp, eventually } from './support/escalations.js';
import { startMailServer } from './support/mail-server.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let root, mail, install, admin, ann, replica, usual, atStart, desk;

const inRoot = (...path) => join(root, ...path);
const log = { kind: 'log', file: 'actions.log' };

beforeAll(async () => {
  root = await mkdtemp(join(tmpdir(), 'redress-test-'));
  await Promise.all(['bin', 'logs', 'elsewhere', 'messages'].map((name) => mkdir(inRoot(name))));
  await symlink(inRoot('elsewhere'), inRoot('logs', 'link'));
  await writeFile(inRoot('bin', 'pause'), '#!/bin/sh\nsleep "$1"\n', { mode: 0o755 });
  await writeFile(inRoot('messages', 'fr.json'), '{"303": "Pas de schéma {schema}.", "10001": "Attention."}');
  await writeFile(inRoot('ar.conf'), 'Max-Entries-Per-Query: 777\r\nOracle-SID: OLD\r\n');
  await writeFile(inRoot('ar'), 'desk AR;NT\npager NT\n');

  mail = await startMailServer();
  install = await startInstall({
    separate: true,
    env: {
      ARCONFIGDIR: root,
      REDRESS_LOG_DIR: inRoot('logs'),
      REDRESS_MESSAGE_DIR: inRoot('messages'),
      REDRESS_PROGRAM_DIRS: inRoot('bin'),
      REDRESS_SMTP_URL: mail.url,
      REDRESS_SQL_URL: '',
      REDRESS_WEBHOOK_SECRET: 'sixteen bytes or more',
    },
  });
  ({ admin } = install);
  ({ settings: atStart } = await admin.calls.getSettings({}));
  usual = { ...atStart, maxEntriesPerList: 0 };
  [ann, replica] = await Promise.all([
    install.addUser('ann', { 'Email Address': 'ann@example.org' }),
    install.startService('entry-server', { REDRESS_ENTRY_ROLE: 'fast' }),
  ]);
  desk = await newSchema(admin, [text('Note', { permissions: change(groups.public) })], {
    permissions: usableBy(groups.public),
  });
});
afterEach(() => admin.settings.set(usual));
afterAll(async () => {
  await install?.stop();
  await Promise.all([mail?.stop(), rm(root, { recursive: true, force: true })]);
});

const valuesOf = async (...items) => (await admin.server.info(items)).values;

async function loginWith(options) {
  const client = await login({ server: install.grpc, user: 'ann', password: passwordOf('ann'), ...options });
  onTestFinished(() => client.close());
  return client;
}

describe('server information', () => {
  it('gives any user all 54 items, each with a value or a reason, and no secret', async () => {
    const { items, values } = await ann.server.info();
    const [database] = await sql(
      install,
      `SELECT current_database() AS name, current_setting('server_version') AS version`,
    );

    expect(items.map(({ code }) => code)).toEqual(Array.from({ length: 54 }, (_, index) => index + 1));
    expect(items.filter(({ value, remark }) => value === null && !remark)).toEqual([]);
    expect(values).toMatchObject({
      ...{ DB_NAME: database.name, DB_VERSION: database.version, DB_PASSWORD: null, EMBEDDED_SQL: 1 },
      ...{ FULL_HOSTNAME: hostname(), MAX_F_DAEMONS: 2, MAX_L_DAEMONS: 1, ESCL_DAEMON: 1 },
    });
    expect(JSON.stringify(items)).not.toContain(new URL(install.databaseUrl).password);
  });

  it('is named by code, by name or as in ar.conf', async () => {
    const { items } = await ann.server.info([5, 'ar_server_info_user_license', 'Submitter-Mode']);
    expect(items).toEqual([
      { code: 5, name: 'ALLOW_GUESTS', value: 0 },
      { code: 3, name: 'FIXED_LICENSE', value: 0 },
      { code: 33, name: 'SUBMITTER_MODE', value: 2 },
    ]);
    expect(await numberOf(ann.server.info([55]))).toBe(9151);
  });

  it('is set by administrators only, item by item, whatever is wrong with the others', async () => {
    expect(await numberOf(ann.server.setInfo({ ALLOW_GUESTS: 1 }))).toBe(304);
    const refused = await refusalOf(
      admin.server.setInfo({
        SET_PROC_TIME: 21,
        ALLOW_GUESTS: 1,
        DB_PASSWORD: 'hunter2',
        SUBMITTER_MODE: 1,
        Colour: 1,
      }),
    );
    expect(numbers(refused)).toEqual([9153, 9152, 9151, 9155]);
    expect(JSON.stringify(refused.messages)).not.toContain('hunter2');
    expect(await admin.settings.get()).toMatchObject({
      allowGuests: true,
      submitterMode: 'locked',
      setProcessSeconds: 0,
    });
    expect((await install.login('visitor', '')).identity.user.guest).toBe(true);
  });

  it('says so when an item is only stored', async () => {
    expect(numbers(await admin.server.setInfo({ FTEXT_TIMEOUT: 5, DS_RPC_SOCKET: 390_680 }))).toEqual([9154]);
    expect(await valuesOf(37, 45)).toEqual({ FTEXT_TIMEOUT: 5, DS_RPC_SOCKET: 390_680 });
    expect(await numberOf(admin.server.setInfo({ USE_ETC_PASSWD: 1 }))).toBe(9152);
  });

  it('tells when groups last changed, even by a deletion', async () => {
    const { id } = await admin.entries.create('Group', { 'Group Name': 'Brief', 'Group ID': 900 });
    await sql(
      install,
      `UPDATE entries.s2 SET c6 = to_timestamp(1000); UPDATE redress.directory_state SET groups_changed = NULL`,
    );
    expect(await valuesOf(52)).toEqual({ G_CACHE_CHANGE: 1000 });
    const before = secondsNow();
    await admin.entries.delete('Group', id);
    expect((await valuesOf(52)).G_CACHE_CHANGE).toBeGreaterThanOrEqual(before);
  });

  it('limits the wait for a program that sets a field', async () => {
    const schema = await newSchema(admin, [text('Note')]);
    await newFilter(admin, schema, ['create'], [setFields({ Note: 'PROCESS("pause 20")' })]);
    await admin.server.setInfo({ SET_PROC_TIME: 1 });
    expect(await refusalOf(admin.entries.create(schema, { Note: 'x' }))).toMatchObject({
      number: 39,
      message: expect.stringContaining('after 1 s'),
    });
  });

  it('names the sender of mail', async () => {
    const schema = await newSchema(admin, [text('Note')]);
    await newFilter(admin, schema, ['create'], [notify('ann', 'Hello', { mechanism: 'email' })]);
    for (const sender of ['Help Desk', 'desk@example.org']) {
      await admin.server.setInfo({ EMAIL_FROM: sender });
      await admin.entries.create(schema, { Note: 'x' });
      await install.queuesDrained();
    }
    expect(mail.sentTo('ann@example.org').map(({ from }) => from.value[0])).toEqual([
      { name: 'Help Desk', address: 'redress@localhost' },
      { name: '', address: 'desk@example.org' },
    ]);
  });
});

describe('full-text information', () => {
  it('is set item by item, by administrators', async () => {
    const changes = { STOPWORD: ['the', 'and'], CASE_SENSITIVE_SRCH: 0, FTS_MATCH_OP: 1, STATE: 0, LANGUAGE: 'german' };
    const refused = await refusalOf(admin.server.setFullTextInfo({ REINDEX: 1, COLLECTION_DIR: '/x', ...changes }));
    expect(refused.message).toMatch(/COLLECTION_DIR.*in the database.*off, so nothing can be reindexed/);
    expect((await ann.server.fullTextInfo()).values).toEqual({ ...changes, COLLECTION_DIR: null, REINDEX: 0 });
    expect((await refusalOf(admin.server.setFullTextInfo({ LANGUAGE: 'elvish' }))).message).toMatch(/english.*elvish/);
    expect((await refusalOf(admin.server.setFullTextInfo({ REINDEX: 'soon' }))).message).toMatch(/1 to reindex.*soon/);
    await admin.server.setFullTextInfo({ REINDEX: 1, STATE: 1 });
    expect(await numberOf(ann.server.setFullTextInfo({ STOPWORD: [] }))).toBe(304);
  });
});

describe('statistics', () => {
  const now = async () => (await ann.server.statistics()).values;

  /** Runs `work` between two readings, each of which waits until every replica has reported. */
  async function growthFrom(work) {
    const nextReports = async () => {
      const [{ time }] = await sql(install, `SELECT now()::text AS time`);
      const late = `SELECT FROM redress.replicas WHERE role IS NOT NULL AND alive_until <= $1::timestamptz + '15 s'`;
      await eventually(async () => {
        await Promise.all([admin.verify(), second.verify()]);
        expect(await sql(install, late, [time])).toEqual([]);
      });
    };
    const reported = async () => {
      // The first can have been under way, with counts from before.
      await nextReports();
      await nextReports();
      return now();
    };
    const second = await install.login('admin', install.adminPassword, replica.address);
    const before = await reported();
    await work(second);
    return Object.fromEntries(Object.entries(await reported()).map(([name, value]) => [name, value - before[name]]));
  }

  it('are 56, under the codes that Remedy gives them', async () => {
    const { items, values } = await ann.server.statistics();
    expect(items).toHaveLength(56);
    expect([1, 17, 18, 31, 32, 40, 41, 49, 56].map((code) => items[code - 1].name)).toEqual([
      ...['START_TIME', 'CACHE_TIME', 'GET_E_COUNT', 'E_STATS_TIME', 'FILTER_PASSED', 'FILTER_TIME', 'ESCL_PASSED'],
      ...['TIMES_BLOCKED', 'SINCE_START'],
    ]);
    expect(Math.abs(values.START_TIME + values.SINCE_START - secondsNow())).toBeLessThan(10);
    const busy = [
      'API_TIME',
      'ENTRY_TIME',
      'RESTRUCT_TIME',
      'OTHER_TIME',
      'CACHE_TIME',
      'CPU',
      'SQL_DB_COUNT',
      'SQL_DB_TIME',
    ];
    await eventually(async () =>
      expect((await ann.server.statistics(busy)).items.filter(({ value }) => !value)).toEqual([]),
    );
  });

  it('count calls, logins, filters and escalations over all replicas', async () => {
    const schema = await newSchema(admin, [text('Note')]);
    const actions = [setFields({ Note: '"set"' }), message('note', 'Hi'), log, run('pause 0'), notify('admin', 'Hi')];
    await newFilter(admin, schema, ['create'], actions);
    await newFilter(admin, schema, ['create'], [log], { qualification: `'Note' = "never"` });
    await newFilter(admin, schema, ['create'], [log], { enabled: false });
    const { escalation } = await counters(install, 3);
    const often = await escalation({ actions: [countUp, log, run('pause 0'), notify('admin', 'Hi')] });
    const never = await escalation({ qualification: `'Count' < 0`, elseActions: [log] });

    const growth = await growthFrom(async (second) => {
      const { id } = await admin.entries.create(schema, { Note: 'x' });
      await second.entries.create(schema, { Note: 'x' });
      await second.entries.set(schema, id, { Note: 'y' });
      await second.entries.get(schema, id);
      await admin.entries.list(schema);
      await admin.entries.count(schema);
      await admin.entries.merge(schema, { Note: 'x' });
      await admin.entries.delete(schema, id);
      await refusalOf(install.login('ann', 'wrong', replica.address));
      await install.addUser('reader', { 'License Type': 'Read', 'Full Text License Type': 'None' });
      await escalation({ enabled: false });
      for (const name of [often, never]) await admin.escalationRuns.start(name, { wait: true });
    });
    expect(growth).toMatchObject({
      ...{ CREATE_E_COUNT: 3, SET_E_COUNT: 1, GET_E_COUNT: 1, GETLIST_E_COUNT: 1, E_STATS_COUNT: 1 },
      ...{ MERGE_E_COUNT: 1, DELETE_E_COUNT: 1, BAD_PASSWORD: 1, CURRENT_USERS: 1, WRITE_READ: 1, FULL_NONE: 1 },
      ...{ FILTER_PASSED: 2, FILTER_FAILED: 2, FILTER_DISABLE: 2, FILTER_NOTIFY: 2, FILTER_MESSAGE: 2 },
      ...{ FILTER_LOG: 2, FILTER_FIELDS: 2, FILTER_PROCESS: 2, WRITE_FIXED: 0 },
      ...{ ESCL_PASSED: 3, ESCL_FAILED: 1, ESCL_NOTIFY: 3, ESCL_LOG: 4, ESCL_FIELDS: 3, ESCL_PROCESS: 3 },
    });
    await eventually(async () => expect((await now()).ESCL_DISABLE).toBeGreaterThan(0));
    expect(Object.entries(await now()).filter(([name, value]) => name.endsWith('_TIME') && !value)).toEqual([
      ['FTS_SRCH_TIME', 0],
    ]);
  });

  it('count the calls that wait for a connection', async () => {
    const { schema, hold } = await counters(install, 1);
    const before = await now();
    const lock = await hold(1);
    const calls = Array.from({ length: 15 }, () => admin.entries.set(schema, '000000000000001', { Count: 1 }));
    await eventually(async () =>
      expect((await now()).NUMBER_BLOCKED).toBeGreaterThanOrEqual(before.NUMBER_BLOCKED + 3),
    );
    expect((await now()).TIMES_BLOCKED).toBe(before.TIMES_BLOCKED + 1);
    await lock.release();
    await Promise.all(calls);
  });
});

describe('SQL', () => {
  it('gives typed rows, up to a limit, and counts the rest if asked', async () => {
    const series = `SELECT n, 'x' || n AS label FROM generate_series(1, 250) n`;
    expect(await admin.server.sql(series, { limit: 1, count: true })).toMatchObject({
      ...{ columns: ['n', 'label'], rows: [[1, 'x1']], more: true, total: 250 },
    });
    expect((await admin.server.sql(series)).rows).toHaveLength(250);
  });

  it('is for administrators, and reads only the reporting views', async () => {
    expect((await admin.server.sql(`SELECT "Login Name" FROM "User"`)).rows).toContainEqual(['ann']);
    expect(await numberOf(ann.server.sql('SELECT 1'))).toBe(304);
    expect(await numberOf(admin.server.sql('SELECT c102 FROM entries.s1'))).toBe(9025);
    expect(await numberOf(admin.server.sql('SELEKT'))).toBe(552);
  });
});

describe('licences', () => {
  let serial = 0;
  const floating = (name = `floater ${++serial}`) => install.addUser(name, { 'License Type': 'Floating' });
  const holders = async () => (await admin.server.licences()).holders.map(({ login }) => login);
  const write = async (client) =>
    client.entries.set(desk, (await admin.entries.create(desk, { Note: 'x' })).id, { Note: 'y' });
  afterEach(() => sql(install, 'DELETE FROM redress.floating_seats'));

  it('leave a floating user read-only until a seat is released', async () => {
    await admin.settings.set({ floatingLicences: 1 });
    const [first, second] = [await floating('first'), await floating('second')];
    const again = await install.login('first', passwordOf('first'), replica.address);
    expect([first, second, again].map(({ identity }) => numbers(identity))).toEqual([[], [75], []]);
    await write(first);
    expect(await numberOf(write(second))).toBe(330);
    await second.entries.create(desk, { Note: 'Submitting needs no seat' });

    await first.logout();
    expect(await holders()).toEqual(['first']);
    await again.logout();
    await write(second);
    expect(await holders()).toEqual(['second']);
    await eventually(async () => {
      const { values } = await admin.server.statistics(['NO_WRITE_TOKEN', 'WRITE_FLOATING']);
      expect(values).toEqual({ NO_WRITE_TOKEN: 1, WRITE_FLOATING: 1 });
    });
  });

  it('free a floating seat after the time-out', async () => {
    await admin.server.setInfo({ FLOAT_LICENSE: 1, FLOAT_TIMEOUT: 3 });
    const [, waiting] = [await floating(), await floating('waiting')];
    const age = (minutes) =>
      sql(install, `UPDATE redress.floating_seats SET last_access = now() - interval '${minutes} min'`);
    await age(179);
    expect(await numberOf(write(waiting))).toBe(330);
    await age(181);
    await write(waiting);
    expect(await holders()).toEqual(['waiting']);
  });

  it('never hand out more floating seats than there are, across replicas', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    await Promise.all(names.map(async (name) => (await floating(name)).logout()));
    await admin.settings.set({ floatingLicences: 2 });
    const clients = await Promise.all(
      names.map((name, index) => install.login(name, passwordOf(name), index % 2 ? replica.address : install.grpc)),
    );
    expect(clients.filter(({ identity }) => identity.user.licence === 'floating')).toHaveLength(2);
  });

  it('limit the users with a fixed licence', async () => {
    const { used } = (await admin.server.licences()).fixed;
    expect(await numberOf(admin.settings.set({ fixedLicences: used - 1 }))).toBe(9153);
    await admin.settings.set({ fixedLicences: used + 1 });
    const add = (name) => admin.entries.create('User', { 'Login Name': name, 'Full Name': name });
    const added = await Promise.allSettled(['x', 'y', 'z'].map(add));
    expect(added.map(({ reason }) => reason?.number).sort()).toEqual([9150, 9150, undefined]);

    await admin.entries.set('User', added.find(({ value }) => value).value.id, { 'License Type': 'Read' });
    await add('w');
    expect((await admin.server.licences()).fixed).toEqual({ seats: used + 1, used: used + 1 });
    expect(await numberOf(ann.server.licences())).toBe(304);
  });
});

describe('messages', () => {
  it('are left out if they are suppressed, unless they are errors', async () => {
    const schema = await newSchema(admin, [text('Note')]);
    await newFilter(admin, schema, ['create'], [message('warning', 'One', 10_001), message('note', 'Two', 10_002)]);
    await admin.server.setInfo({ SUPPRESS_WARN: '10001 303' });
    expect(numbers(await admin.entries.create(schema, { Note: 'x' }))).toEqual([10_002]);
    expect(await numberOf(admin.schemas.get('Nowhere'))).toBe(303);
  });

  it('in the rows of a bulk merge are suppressed and translated too', async () => {
    const schema = await newSchema(admin, [text('Note', { permissions: change(0) })], { permissions: usableBy(0) });
    await newFilter(admin, schema, ['merge'], [message('warning', 'Careful.', 10_001), message('note', 'Two', 10_002)]);
    await admin.server.setInfo({ SUPPRESS_WARN: '10002' });
    const client = await loginWith({ locale: { language: 'fr' } });
    const { rows } = await client.calls.mergeEntries({
      schema,
      mode: 'error',
      fields: ['Note'],
      rows: [[{ type: 'character', value: 'x' }]],
    });
    expect(rows).toMatchObject([{ messages: [{ number: 10_001, text: 'Attention.' }] }]);
  });

  it.each([
    ['de-AT', 'Ein Schema wurde nicht gefunden. (There is no schema "Nowhere".)'],
    ['fr', 'Pas de schéma Nowhere.'],
    ['ja', 'There is no schema "Nowhere".'],
  ])("come in the caller's language: %s", async (language, expected) => {
    const client = await loginWith({ locale: { language } });
    expect(await refusalOf(client.entries.list('Nowhere'))).toMatchObject({ number: 303, message: expected });
  });

  it('from workflow are translated too, and over HTTP', async () => {
    const schema = await newSchema(admin, [text('Note')]);
    await newFilter(admin, schema, ['create'], [message('error', 'Careful.', 10_001)]);
    const response = await fetch(`${install.http}/api/arsys/v1/entry/${schema}`, {
      method: 'POST',
      headers: { authorization: `AR-JWT ${admin.token}`, 'accept-language': 'fr', 'content-type': 'application/json' },
      body: JSON.stringify({ values: { Note: 'x' } }),
    });
    expect(await response.text()).toContain('Attention.');
  });
});

describe('the debug logs', () => {
  const contentOf = (name) => readFile(inRoot('logs', name), 'utf8');
  const holds = (name, record) =>
    eventually(async () =>
      expect((await contentOf(name)).trim().split('\n').map(JSON.parse)).toContainEqual(
        expect.objectContaining(record),
      ),
    );

  it('are switched on at run time, and hold no password, hash or token', async () => {
    const { schema, escalation } = await counters(install, 1);
    const name = await escalation();
    const filter = await newFilter(admin, schema, ['set'], [setFields({ Note: '"noted"' })]);
    expect((await readdir(inRoot('logs'))).filter((file) => file.startsWith('ar'))).toEqual([]);

    await admin.server.setInfo({ DEBUG_MODE: 31, API_LOG_FILE: inRoot('logs', 'calls', 'api.log') });
    const bob = await install.addUser('bob');
    const { token } = bob;
    await bob.changePassword(passwordOf('bob'), 'password of mine');
    await refusalOf(install.login('password of ann', 'password of ann'));
    await bob.logout();
    await admin.escalationRuns.start(name, { wait: true });

    await holds('aruser.log', { event: 'logout', user: 'bob' });
    await holds('calls/api.log', { call: 'ChangePassword', user: 'bob', status: 'OK' });
    await holds('calls/api.log', { call: 'Login', error: 623 });
    await holds('arsql.log', { sql: expect.stringContaining('INSERT INTO entries.s1 ') });
    await holds('arescl.log', { name, schema, event: 'passed' });
    await holds('arfilter.log', { name: filter.name, user: 'AR_ESCALATOR', event: 'action' });
    const all = await Promise.all(
      ['aruser.log', 'calls/api.log', 'arsql.log', 'arescl.log', 'arfilter.log'].map(contentOf),
    );
    for (const secret of ['password of', '$scrypt$', token]) expect(all.join()).not.toContain(secret);
  });

  it('stay inside the log folder', async () => {
    for (const file of ['../sql.log', inRoot('elsewhere', 'sql.log')]) {
      expect(await numberOf(admin.server.setInfo({ SQL_LOG_FILE: file }))).toBe(9153);
    }
    await admin.server.setInfo({ DEBUG_MODE: 16, API_LOG_FILE: 'link/api.log' });
    await eventually(() => expect(install.controller.output()).toContain('A debug log cannot be written'));
    expect(await readdir(inRoot('elsewhere'))).toEqual([]);
  });
});

describe('the controller', () => {
  async function reload(signal, content, report) {
    await writeFile(inRoot('ar.conf'), content);
    const { length } = install.controller.output();
    process.kill(install.controller.pid, signal);
    await eventually(() => expect(install.controller.output().slice(length)).toMatch(report));
  }

  it('applies ar.conf at the start', () => {
    expect(atStart.maxEntriesPerList).toBe(777);
    expect(install.controller.output()).toMatch(/line 2: "Oracle-SID" is no setting here/);
  });

  it.each(['SIGHUP', 'SIGUSR1'])('applies it again on %s', async (signal) => {
    await reload(signal, 'Allow-Guest-Users: T\n', /Applied/);
    expect(await valuesOf(5)).toEqual({ ALLOW_GUESTS: 1 });
  });

  it('applies nothing of a faulty one, and keeps running', async () => {
    await reload('SIGHUP', 'Allow-Guest-Users: T\nSubmitter-Mode: 3\n', /line 2: SUBMITTER_MODE[^]*Nothing in/);
    expect(await valuesOf(5)).toEqual({ ALLOW_GUESTS: 0 });
  });

  it.runIf(process.platform === 'linux')('gives each secret only to the services that use it', async () => {
    const given = {};
    for (const { pid, command } of descendants(install.controller.pid)) {
      const service = /([\w-]+)\.js/.exec(command)?.[1];
      const environment = service && (await readFile(`/proc/${pid}/environ`, 'utf8'));
      if (service)
        given[service] = environment
          .match(/(?<=REDRESS_)(SQL|SMTP|WEBHOOK|DATABASE|ADMIN)(?=_(URL|SECRET|PASSWORD))/g)
          ?.sort();
    }
    expect(given).toEqual({
      gateway: undefined,
      'entry-server': ['DATABASE', 'SQL'],
      'admin-server': ['DATABASE', 'SQL'],
      'filter-worker': ['DATABASE', 'SQL', 'WEBHOOK'],
      ntserverd: ['DATABASE', 'SMTP'],
      'escalation-daemon': ['DATABASE'],
      'fulltext-indexer': ['DATABASE'],
      'dso-server': ['DATABASE'],
    });
  });
});

describe('the commands', () => {
  it('set and print server information, statistics and rows', async () => {
    const set = await install.cli(['server', 'info', 'max_entries=5', 'VERSION=2']);
    expect(set).toMatchObject({ code: 1, stderr: expect.stringMatching(/VERSION cannot be changed[^]*MAX_ENTRIES/) });

    const [one, statistics, rows, listed] = await Promise.all([
      install.cli(['server', 'info', '28']),
      install.cli(['server', 'statistics']),
      install.cli(['sql', 'SELECT 1 AS n UNION ALL SELECT 2', '--limit', '1', '--count', '--json']),
      install.cli(['server', 'list', '--json'], { env: { ARCONFIGDIR: root } }),
    ]);
    expect(one.stdout).toBe('5\n');
    expect(statistics.stdout).toMatch(/^12 +API_REQUESTS +[1-9]/m);
    expect(JSON.parse(rows.stdout)).toMatchObject({ columns: ['n'], rows: [[1]], total: 2 });
    expect(JSON.parse(listed.stdout).servers).toEqual([{ name: 'desk', address: 'desk:8009', kinds: ['AR', 'NT'] }]);
  });
});
