import { readFileSync } from 'node:fs';
import { createServer, connect } from 'node:net';
import { reservePort } from '@redress/store';
import { startInstall, startProgram } from '@redress/testing';
import fc from 'fast-check';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { hasSnmpTools, linkTrap, sendDatagrams, snmpTool } from './support/events.js';

const community = 'a-private-community';
const token = 'a-token-for-the-alerts';
const ifIndex = '1.3.6.1.2.1.2.2.1.1.1';
const [linkDown, linkUp] = ['1.3.6.1.6.3.1.1.5.3', '1.3.6.1.6.3.1.1.5.4'];
const example = { name: 'alarms.yaml', content: readFileSync('examples/alarms/alarms.yaml') };

let install, admin, snmpPort, alertsPort, database;

beforeAll(async () => {
  alertsPort = await reservePort();
  install = await startInstall({
    env: {
      // A port is reserved by holding its UDP twin, so the system chooses this one.
      REDRESS_SNMP_PORT: '0',
      REDRESS_SNMP_COMMUNITIES: `other,${community}`,
      REDRESS_SNMP_USERS: 'noc:SHA-256:auth%3Apassword:AES:privacy-password',
      REDRESS_ALERTS_PORT: String(alertsPort),
      REDRESS_ALERTS_TOKEN: token,
      REDRESS_ALERTS_BASIC: 'prometheus:a-basic-password',
    },
  });
  ({ admin } = install);
  [snmpPort] = await snmpPorts();
  await admin.importDefinitions([example]);
  await install.addServiceUser('Events');
  database = new pg.Client(install.databaseUrl);
  await database.connect();
});

afterAll(async () => {
  await database?.end();
  await install?.stop();
});

const snmpPorts = async () =>
  (await admin.events.status()).listeners.flatMap(({ kind, port }) => (kind === 'snmp' ? port : []));
const counts = async () => (await admin.events.status()).counts;
const settled = () => expect.poll(async () => (await counts()).waiting).toBe(0);

/** Gives what reads how far each count has grown since now. */
async function watchCounts() {
  // Its answer comes once all that was received before it is counted.
  await post([alert('Watchdog')]);
  await settled();
  const before = await counts();
  return async () => Object.fromEntries(Object.entries(await counts()).map(([name, n]) => [name, n - before[name]]));
}

async function alarms(summary) {
  const { entries } = await admin.calls.listEntries({
    schema: 'Alarm',
    qualification: `'Short Description' LIKE "${summary}"`,
    sort: [],
    projection: { fields: 'all' },
  });
  return Promise.all(entries.map(async ({ id }) => ({ id, ...(await admin.entries.get('Alarm', id)).values })));
}
const links = (port) => alarms(`Link ${port} of %`);
const down = (port) => linkTrap(community, port);
const up = (port) => linkTrap(community, port, 'up');

const alert = (alertname, rest = {}) => ({ status: 'firing', labels: { alertname }, ...rest });
const post = async (body, { port = alertsPort, authorization = `Bearer ${token}` } = {}) => {
  const text = typeof body === 'string' ? body : JSON.stringify({ version: '4', alerts: body });
  const url = `http://127.0.0.1:${port}/alerts`;
  return (await fetch(url, { method: 'POST', headers: { authorization }, body: text })).status;
};

/** Makes writes to the alarms wait until the next COMMIT. Gives what resolves once one does. */
async function holdWrites() {
  const { rows } = await database.query(
    `SELECT id FROM redress.definitions WHERE kind = 'schema' AND body ->> 'name' = 'Alarm'`,
  );
  const table = `entries.s${rows[0].id}`;
  await database.query(`BEGIN; LOCK ${table} IN EXCLUSIVE MODE`);
  const waiters = `SELECT FROM pg_locks WHERE NOT granted AND relation = '${table}'::regclass`;
  return () => expect.poll(async () => (await database.query(waiters)).rowCount).toBeGreaterThan(0);
}

async function startReplica(env = {}) {
  const [alerts, others] = [await reservePort(), await snmpPorts()];
  const replica = await install.startService('event-daemon', { REDRESS_ALERTS_PORT: String(alerts), ...env });
  return { ...replica, alerts, snmp: (await snmpPorts()).find((port) => !others.includes(port)) };
}

describe('translations', () => {
  it('says which matches a sample, why each earlier one does not, and the values', async () => {
    const sample = { kind: 'trap', source: '192.0.2.1', oid: 'linkDown', bindings: [{ oid: ifIndex, value: '7' }] };
    const { passed, match } = await admin.translations.try(sample);
    expect(passed.map(({ translation }) => translation)).toEqual(['Watchdog', 'Alert firing', 'Alert resolved']);
    expect(match).toMatchObject({ translation: 'Link down', key: 'link 192.0.2.1 7' });
    expect(match.values.get('Short Description').value).toBe('Link 7 of 192.0.2.1 is down');

    const conditions = (patterns) => [{ part: 'source', patterns }];
    const tried = (patterns) =>
      admin.translations.try(sample, { unsaved: { order: 0, action: 'ignore', conditions: conditions(patterns) } });
    expect((await tried(['10.*', '192.0.?.*'])).match.translation).toBe('Unsaved');
    expect((await tried(['192.%', '192.0.2.\\?'])).passed[0].reason).toMatch(/^source is "192.0.2.1", which does not/);
    expect(await admin.translations.list()).toHaveLength(5);

    const { stdout } = await install.cli(['translation', 'try', '--alert', 'Disk', '--resolved']);
    expect(stdout).toMatch(/Not "Alert firing": status is "resolved"[^]*Matches\W+Alert resolved/);
  });

  it.each([
    [{ conditions: [{ part: 'label.job', patterns: ['*'] }] }, /"label.job", which is no part of a trap/],
    [{ key: 'costs $5' }, /never closed/],
    [{ values: [{ field: 'Severity', template: 'Dire' }] }, /not one of the choices/],
    [{ values: [{ field: 'Nothing', template: 'x' }] }, /Nothing/],
    [{ values: [{ field: 'Create Date', template: '$time$' }] }, /only the server sets/],
    [{ countField: 'Device' }, /not a stored integer field/],
    [{ action: 'clear' }, /needs the key/],
    [{ schema: '' }, /needs a schema/],
  ])('refuses %j', async (draft, reason) => {
    await expect(admin.translations.create({ name: 'Bad', schema: 'Alarm', ...draft })).rejects.toThrow(reason);
  });

  it.each(['def', 'yaml'])('follows renames, and comes back the same from %s', async (format) => {
    const [schema, renamed, name] = [`Before ${format}`, `After ${format}`, `Kept as ${format}`];
    await admin.calls.createSchema({ schema: { name: schema }, fields: [] });
    await admin.translations.create({
      name,
      schema,
      enabled: false,
      conditions: [{ part: 'binding.1', patterns: ['a\\*', '007', ''] }],
      key: ` $source$ ${'long '.repeat(40)}`,
      values: [{ field: 'Short Description', template: 'Grüße,\n$$5 & $name$' }],
      openQualification: `'Short Description' != "Gone"`,
    });
    await admin.calls.setField({ schema, field: 8, changes: { name: 'Title' } });
    await admin.calls.setSchema({ name: schema, changes: { name: renamed } });
    const { conditions, key, values, openQualification } = await admin.translations.get(name);

    const { stdout } = await install.cli(['export', '--format', format, '--translation', name]);
    await admin.translations.delete(name);
    await admin.importDefinitions([{ name: `file.${format}`, content: Buffer.from(stdout) }]);
    expect(await admin.translations.get(name)).toMatchObject({
      schema: renamed,
      conditions,
      key,
      values,
      openQualification,
    });
    expect((await install.cli(['translation', 'show', name])).stdout).toContain('Title = Grüße');

    await admin.calls.deleteSchema({ name: renamed });
    await expect(admin.translations.get(name)).rejects.toMatchObject({ number: 9285 });
  });

  it('keeps translations and events from other users', async () => {
    const user = await install.addUser('curious');
    const { translations, events } = user;
    for (const call of [translations.list, events.status, events.recent, () => translations.try({ kind: 'alert' })]) {
      await expect(call()).rejects.toThrow(/administrator/i);
    }
  });
});

describe.skipIf(!hasSnmpTools)("Net-SNMP's tools", () => {
  const v2 = ['-v2c', '-c', community];
  const v3 = (password = 'auth:password') =>
    `-v3 -u noc -l authPriv -a SHA-256 -A ${password} -x AES -X privacy-password`.split(' ');
  const send = (program, access, ...rest) =>
    snmpTool(install.folder, program, [...access, `127.0.0.1:${snmpPort}`, ...rest]);
  const patient = ['-t', '5', '-r', '5'];

  it.each([
    ['v1', 'snmptrap', ['-v1', '-c', community], ['1.3.6.1.4.1.9', '192.0.2.9', '2', '0', ''], '192.0.2.9'],
    ['v2-trap', 'snmptrap', v2, ['', linkDown], '127.0.0.1'],
    ['v2-inform', 'snmpinform', [...v2, ...patient], ['', linkDown], '127.0.0.1'],
    ['v3-trap', 'snmptrap', [...v3(), '-e', '0x8000000001020304'], ['', linkDown], '127.0.0.1'],
    ['v3-inform', 'snmpinform', [...v3(), ...patient], ['', linkDown], '127.0.0.1'],
    ['passed-on', 'snmptrap', v2, ['', linkDown, '1.3.6.1.6.3.18.1.3.0', 'a', '192.0.2.5'], '192.0.2.5'],
  ])('make an entry with %s', async (port, program, access, trap, Device) => {
    expect(await send(program, access, ...trap, ifIndex, 's', port)).toBe(true);
    await expect
      .poll(() => links(port))
      .toMatchObject([{ Device, Count: 1, Submitter: 'Events', Severity: 'Critical' }]);
  });

  it('can send every type of binding, and have it acknowledged', async () => {
    const typed = [
      ['i', '-5', 'integer', '-5'],
      ['u', '4294967295', 'gauge', '4294967295'],
      ['c', '7', 'counter', '7'],
      ['C', '18446744073709551615', 'counter64', '18446744073709551615'],
      ['t', '100', 'timeTicks', '100'],
      ['a', '192.0.2.7', 'ipAddress', '192.0.2.7'],
      ['o', '1.3.6.1.4.1.99999', 'oid', '1.3.6.1.4.1.99999'],
      ['s', 'Grüße', 'text', 'Grüße'],
      ['s', '', 'text', ''],
      ['x', '001B21FF', 'bytes', '00:1b:21:ff'],
      ['F', '1.5', 'opaque', '9f:78:04:3f:c0:00:00'],
      ['n', '', 'null', ''],
    ];
    const bindings = typed.flatMap(([letter, value], n) => [`1.3.6.1.4.1.9.${n}`, letter, value]);
    const secret = ['1.3.6.1.6.3.18.1.4.0', 's', community];
    expect(await send('snmpinform', [...v2, ...patient, '--'], '', '1.3.6.1.4.1.9.0.1', ...bindings, ...secret)).toBe(
      true,
    );
    const [{ event }] = await admin.events.recent({ outcome: 'unmatched' });
    expect(event.bindings.map(({ type, value }) => [type, value])).toEqual(typed.map((row) => row.slice(2)));
  });

  it('get no acknowledgement without the community, the password or the privacy', async () => {
    const grown = await watchCounts();
    const wrong = [
      ['-v2c', '-c', 'public'],
      v3('another-password'),
      '-v3 -u noc -l authNoPriv -a SHA-256 -A auth:password'.split(' '),
      '-v3 -u nobody -l noAuthNoPriv'.split(' '),
    ];
    const sent = wrong.map((access) => send('snmpinform', [...access, '-t', '2', '-r', '0'], '', linkUp));
    expect(await Promise.all(sent)).toEqual([false, false, false, false]);
    await expect.poll(async () => (await grown()).refused).toBeGreaterThan(0);
    const { received, refused } = await grown();
    expect(received).toBe(refused);
    expect(JSON.stringify(await admin.events.recent())).not.toMatch(/public|-password|private-community/);
  });
});

describe('traps', () => {
  // Only Linux says what its sockets had no room for.
  it.runIf(process.platform === 'linux')('makes one entry of 10,000, and accounts for all', async () => {
    const grown = await watchCounts();
    await sendDatagrams(snmpPort, Array(10_000).fill(down('storm')));
    const accounted = ({ received, overflowed }) => received + overflowed;
    await expect.poll(async () => accounted(await grown())).toBe(10_000);
    await expect.poll(() => links('storm')).toHaveLength(1);
    await settled();

    const [{ received, dropped, created }, [{ id, Count }]] = [await grown(), await links('storm')];
    expect([created, Count + dropped]).toEqual([1, received]);
    expect((await admin.entries.get('Alarm', id)).version).toBeLessThan(100);
  });

  it('clears in the order of the repeats, and starts anew after a clear, a closing or a deletion', async () => {
    const states = async () => (await links('flap')).map(({ Status, Count }) => `${Status} ${Count}`);
    await sendDatagrams(
      snmpPort,
      [up, down, down, up, up, down, down, down].map((trap) => trap('flap')),
    );
    await expect.poll(states).toEqual(['Resolved 2', 'New 3']);

    await admin.entries.set('Alarm', (await links('flap'))[1].id, { Status: 'Closed' });
    await sendDatagrams(snmpPort, [up('flap'), down('flap')]);
    await expect.poll(states).toEqual(['Resolved 2', 'Closed 3', 'New 1']);

    await admin.entries.delete('Alarm', (await links('flap'))[2].id);
    await sendDatagrams(snmpPort, [down('flap'), down('flap')]);
    await expect.poll(states).toEqual(['Resolved 2', 'Closed 3', 'New 2']);
  });

  it('is not harmed by garbage', async () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const damaged = fc.sample(damage, { seed: 162, numRuns: 100 }).map((changes) => {
      const datagram = linkTrap('other', 'x', 'up');
      for (const [at, byte] of changes) datagram[at % datagram.length] = byte;
      return datagram;
    });
    const garbage = [...damaged, Buffer.alloc(0), down('cut').subarray(0, 30), Buffer.from('GET / HTTP/1.1')];
    const grown = await watchCounts();
    await sendDatagrams(snmpPort, garbage);
    await expect.poll(async () => (await grown()).received).toBe(garbage.length);
    await sendDatagrams(snmpPort, [down('after')]);
    await expect.poll(() => links('after')).toHaveLength(1);
  });
});

describe('alerts', () => {
  it('fire, repeat and resolve, and their text stays text', async () => {
    const summary = `Disk $USER$ $label.severity$ " OR 1=1 \0 ${'x'.repeat(300)}`;
    const disk = alert('Disk', { labels: { alertname: 'Disk', severity: 'page' }, annotations: { summary } });
    const basic = `Basic ${btoa('prometheus:a-basic-password')}`;
    expect([await post([disk, alert('Watchdog')]), await post([disk], { authorization: basic })]).toEqual([200, 200]);
    expect(await post([{ ...disk, status: 'resolved' }])).toBe(200);
    const text = summary.replace('\0', '\uFFFD').slice(0, 254);
    await expect
      .poll(() => alarms('Disk %'))
      .toMatchObject([{ 'Short Description': text, Severity: 'Warning', Count: 2, Status: 'Resolved' }]);
    expect((await admin.events.recent({ outcome: 'created' }))[0].reason).toMatch(/cut to fit.*"page".*left out/);
  });

  it('are refused without the token, or if they are too large or no alerts', async () => {
    const grown = await watchCounts();
    expect(await post([alert('No')], { authorization: 'Bearer wrong' })).toBe(401);
    expect([await post('{'), await post('{"alerts":[1]}'), await post(' '.repeat(5e6))]).toEqual([400, 400, 413]);
    await expect.poll(grown).toMatchObject({ received: 4, refused: 4 });
  });

  it('meet a changed translation at once, and one that is rolled back', async () => {
    const [{ version }] = await admin.definitionHistory.list();
    await admin.translations.set('Watchdog', { enabled: false });
    await post([alert('Watchdog')]);
    await admin.definitionHistory.rollBack(version);
    await post([alert('Watchdog')]);
    await settled();
    expect(await alarms('Watchdog')).toMatchObject([{ Count: 1 }]);
  });

  it('fail with the reason if the entry server refuses them', async () => {
    const when = [{ part: 'name', patterns: ['Empty'] }];
    await admin.translations.create({
      name: 'No summary',
      order: 1,
      event: 'alert',
      conditions: when,
      schema: 'Alarm',
    });
    await post([alert('Empty')]);
    await expect
      .poll(async () => (await admin.events.recent({ outcome: 'failed' }))[0])
      .toMatchObject({ translation: 'No summary', reason: expect.stringContaining('Short Description') });
  });

  it('are not held up by others that wait for a permission', async () => {
    await admin.calls.createSchema({ schema: { name: 'Barred' }, fields: [] });
    await admin.translations.create({
      name: 'Barred',
      order: 1,
      event: 'alert',
      conditions: [{ part: 'name', patterns: ['Barred *'] }],
      schema: 'Barred',
      values: [{ field: 'Short Description', template: '$name$' }],
    });
    const grown = await watchCounts();
    await post([...Array.from({ length: 110 }, (_, n) => alert(`Barred ${n}`)), alert('Free')]);
    await expect.poll(grown).toMatchObject({ created: 1, waiting: 110 });

    await admin.calls.deleteSchema({ name: 'Barred' });
    await expect.poll(grown).toMatchObject({ received: 111, created: 1, failed: 110, waiting: 0 });
  });

  it('are dropped and counted past what a replica holds in memory', async () => {
    const grown = await watchCounts();
    const many = Array(80_000).fill({ status: 'resolved' });
    expect(await post(many)).toBe(503);
    await expect.poll(grown).toMatchObject({ received: many.length, waiting: 0 });
    const { ignored, dropped } = await grown();
    expect(dropped).toBeGreaterThan(0);
    expect(ignored + dropped).toBe(many.length);
  });
});

describe('replicas', () => {
  it('count together, and one that stops writes what it holds', async () => {
    const replica = await startReplica();
    const engines = (await admin.events.status()).listeners.flatMap(({ engineId }) => engineId ?? []);
    expect(engines).toEqual([engines[0], engines[0]]);
    for (let round = 0; round < 5; round++) {
      await Promise.all([alertsPort, replica.alerts].map((port) => post([alert('Both'), alert('Both')], { port })));
    }
    await sendDatagrams(replica.snmp, [down('held')]);
    await post([alert('Both')], { port: replica.alerts });
    expect(await replica.stop()).toBe(0);
    await settled();
    expect([await alarms('Both'), await links('held')]).toMatchObject([[{ Count: 21 }], [{ Count: 1 }]]);
  });

  it('wait out an outage within the backlog, and count once when answers are lost', async () => {
    await install.addUser('HP OpenView', { Password: 'fred' });
    // A way to the gateway that can be shut, or can swallow the answers.
    let mode = 'shut';
    const sockets = new Set();
    const proxy = createServer((near) => {
      if (mode === 'shut') return void near.destroy();
      const far = connect(Number(install.grpc.split(':')[1]), '127.0.0.1');
      for (const socket of [near, far]) sockets.add(socket.on('error', () => undefined));
      near.pipe(far).on('data', (chunk) => mode === 'open' && near.write(chunk));
    }).listen(await reservePort(), '127.0.0.1');
    await new Promise((listening) => proxy.on('listening', listening));
    const grown = await watchCounts();
    const { alerts: port, ...replica } = await startReplica({
      REDRESS_SERVER: `127.0.0.1:${proxy.address().port}`,
      REDRESS_EVENT_USER: 'HP OpenView',
      REDRESS_EVENT_PASSWORD: 'fred',
      REDRESS_EVENT_BACKLOG: '2',
    });

    expect(
      await post(
        ['Out 1', 'Out 2', 'Out 3', 'Out 1'].map((name) => alert(name)),
        { port },
      ),
    ).toBe(503);
    await expect.poll(async () => (await admin.events.status()).obstacle).toBeDefined();
    expect(await grown()).toMatchObject({ received: 4, waiting: 3, dropped: 1 });
    mode = 'open';
    await settled();
    expect((await alarms('Out %')).map((it) => `${it.Submitter} ${it.Count}`).sort()).toEqual([
      'HP OpenView 1',
      'HP OpenView 2',
    ]);

    // The write waits for a lock until the answers are being swallowed.
    for (const Count of [1, 2]) {
      const held = await holdWrites();
      await post([alert('Lost')], { port });
      await held();
      mode = 'deaf';
      await database.query('COMMIT');
      await expect.poll(() => alarms('Lost')).toMatchObject([{ Count }]);
      for (const socket of sockets) socket.destroy();
      mode = 'open';
      await settled();
      expect(await alarms('Lost')).toMatchObject([{ Count }]);
    }
    await replica.stop();
    for (const socket of sockets) socket.destroy();
    proxy.close();
  });

  it('make one entry, as the same user, when arsnmd is killed in the middle of a write', async () => {
    await install.addServiceUser('SunNet Manager');
    const port = await reservePort();
    const arsnmd = () =>
      startProgram('cli.js', ['arsnmd', '-d'], {
        ...install.servers,
        REDRESS_SERVER: install.grpc,
        REDRESS_DATABASE_URL: install.databaseUrl,
        REDRESS_CLUSTER_SECRET: readFileSync(`${install.dataDir}/cluster-secret`, 'utf8'),
        REDRESS_GRPC_PORT: '0',
        REDRESS_ALERTS_PORT: String(port),
        REDRESS_ALERTS_TOKEN: token,
      });
    const killed = await arsnmd();
    await settled();
    const held = await holdWrites();
    await post([alert('Killed')], { port });
    await held();
    await expect.poll(killed.output).toMatch(/Matched the translation .*Alert firing/);
    await killed.stop('SIGKILL');
    await database.query('COMMIT');
    expect(killed.output()).not.toContain(token);

    // The other replica finds it gone, and goes on with its own events.
    await database.query(`UPDATE redress.event_replicas SET listeners = '[]' WHERE login = 'SunNet Manager'`);
    await post([alert('Meanwhile')]);
    await expect.poll(() => alarms('Meanwhile')).toHaveLength(1);

    const restarted = await arsnmd();
    await settled();
    expect(await restarted.stop()).toBe(0);
    expect(await alarms('Killed')).toMatchObject([{ Count: 1, Submitter: 'SunNet Manager' }]);
  });
});

describe('commands', () => {
  it('print what hooks the tools up, with secrets only on request', async () => {
    const env = { REDRESS_ALERTS_TOKEN: token, REDRESS_SNMP_COMMUNITIES: community };
    const { stdout } = await install.cli(['addsnm'], { env });
    expect(stdout).toContain(`forward default udp:127.0.0.1:${snmpPort}`);
    expect(stdout).not.toMatch(new RegExp(`${token}|${community}`));

    const receiver = await install.cli(['events', 'hook-up', 'alertmanager', '--show-secrets'], { env });
    const [{ url, http_config: config }] = parse(receiver.stdout).receivers[0].webhook_configs;
    expect([url, config.authorization.credentials]).toEqual([`http://127.0.0.1:${alertsPort}/alerts`, token]);
  });

  it('show the status and the recent events, which serve as samples', async () => {
    await post([alert('Watchdog')]);
    expect((await install.cli(['events', 'status'])).stdout).toMatch(/community, user noc[^]*Received\W+\d+/);
    expect((await install.cli(['events', 'recent', '--outcome', 'ignored'])).stdout).toMatch(/Watchdog +ignored/);
    expect((await install.cli(['translation', 'try', '--recent', '1'])).stdout).toMatch(/Matches\W+Watchdog/);
  });

  it('run no daemon without a community, and open the editor', async () => {
    const { code, stdout, stderr } = await install.cli(['arovd', '-d'], {
      env: {
        ...install.servers,
        REDRESS_DATABASE_URL: install.databaseUrl,
        REDRESS_CLUSTER_SECRET: 'long enough for a secret',
        REDRESS_SNMP_PORT: String(snmpPort),
      },
    });
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('there is no default community')]);
    const editor = await install.cli(['arnvui', '-p', 'fred'], { env: { PATH: install.folder, BROWSER: undefined } });
    expect(editor.stdout).toContain('/admin/translations');
  });
});
