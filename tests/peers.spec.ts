import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startInstall } from '@redress/testing';
import pg from 'pg';
import { generate } from 'selfsigned';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import * as def from './support/def-files.js';
import { all, numberOf, numbers, refusalOf } from './support/outcomes.js';
import { exportedYaml, loadYaml, resultsOf, textsOf } from './support/yaml.js';

const secret = 'correct-horse-battery-staple';
// Nothing listens there, and the peers that are called here have no secret.
const address = '127.0.0.1:1';
let install, admin, peers, mappings, history, firstVersion, own, other, folder;

const latest = async () => (await history.list())[0].version;
beforeAll(async () => {
  const certificate = (value) => generate([{ name: 'commonName', value }], { keyType: 'ec' });
  [install, own, other] = await Promise.all([startInstall(), certificate('own'), certificate('other')]);
  folder = await mkdtemp(join(tmpdir(), 'redress-peers-'));
  admin = install.admin;
  ({ peers, mappings, definitionHistory: history } = admin);
  await admin.settings.set({ serverName: 'London' });
  await loadYaml(admin, [
    'schema: Ticket\nfields: {Serial: {id: 536870913, type: character}, Hours: {id: 536870914, type: integer}}',
    'schema: Dialog\ndisplayOnly: true',
  ]);
  firstVersion = await latest();
});
afterAll(() => Promise.all([install?.stop(), folder && rm(folder, { recursive: true })]));
afterEach(() => history.rollBack(firstVersion, { discardData: true }));

const paris = (more) => peers.create({ name: 'Paris', address, ...more });
const route = { name: 'To Paris', fromSchema: 'Ticket', toServer: 'Paris' };
const custom = (rules) => ({
  kind: 'custom',
  rules: Object.entries(rules).map(([target, value]) => ({ target, value })),
});
const textOf = async (call) => (await refusalOf(call)).message;
const names = (items) => items.map(({ name }) => name);
const findings = async () =>
  (await admin.checkDefinitions()).findings.map(({ severity, text }) => `${severity}: ${text}`);
const exportedDef = async (options) =>
  Buffer.from((await admin.exportDefinitions(options)).files[0].content).toString();
const loadDef = (text, options) => admin.importDefinitions(def.filesOf(text), options);

async function query(sql) {
  const client = new pg.Client(install.databaseUrl);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

describe('a peer', () => {
  it('has a name without letter case, which its mappings follow', async () => {
    expect(await paris()).toMatchObject({ enabled: true, tls: { enabled: false }, hasSecret: false });
    expect(await numberOf(peers.create({ name: 'PARIS' }))).toBe(9221);
    expect(await mappings.create({ ...route, toServer: 'paris' })).toMatchObject({
      toServer: 'Paris',
      toSchema: 'Ticket',
    });
    await peers.set('pArIs', { name: 'PARIS' });
    await loadYaml(admin, 'mapping: Second\nfromSchema: Ticket\ntoServer: paris');

    await peers.set('Paris', { name: 'Lyon' });
    expect((await mappings.list()).map(({ toServer }) => toServer)).toEqual(['Lyon', 'Lyon']);
    expect(textsOf(await peers.delete('lyon'))).toEqual([expect.stringContaining('distributed mapping "To Paris"')]);
    expect(await numberOf(peers.get('Lyon'))).toBe(9220);
  });

  it('is refused with the cause, and without what may be a secret', async () => {
    const open = (schema, access) => ({ openSchemas: [{ schema, access }] });
    for (const [draft, cause] of [
      ...['paris', 'paris:0', 'paris:70000', 'https://paris:8009', '::1:8009'].map((it) => [
        { address: it },
        'not a host and a port',
      ]),
      [{ address: `me:${secret}@paris:8009` }, 'not a host and a port'],
      [{ tls: { authorities: own.cert.slice(0, 200) } }, 'whole PEM certificates'],
      [{ tls: { clientCertificate: own.cert + own.private } }, 'has a private key in its client certificate'],
      [{ tls: { serverName: 'a b' } }, "not a host's name"],
      [{ name: 'london' }, 'own server name'],
      [{ name: '@' }, 'means something else'],
      [open('Nothing', 'read'), 'does not exist'],
      [open('Dialog', 'read'), 'display-only'],
      [open('User', 'write'), 'who is an administrator'],
      [open('Group', 'write'), 'who is an administrator'],
    ]) {
      const text = await textOf(paris(draft));
      expect(text).toContain(cause);
      expect(text).not.toMatch(/horse|BEGIN/);
    }
    await paris({
      address: '[::1]:8009',
      tls: { enabled: true, authorities: `# Two\n${own.cert}\n${other.cert}` },
      ...open('User', 'read'),
    });
    expect(await textOf(loadYaml(admin, 'peer: Rome\nopenSchemas: {User: write}'))).toContain(
      'who is an administrator',
    );
  });

  it('is for administrators, as mappings and their schemas are', async () => {
    await paris();
    await mappings.create(route);
    const sub = await install.addUser('sub', { groups: [5] });
    for (const call of [
      ...['Paris', 'Nowhere'].flatMap((name) => [
        () => sub.peers.get(name),
        () => sub.exportDefinitions({ items: [{ kind: 'peer', name }] }),
      ]),
      ...[sub.peers.list, sub.mappings.list, () => sub.mappings.get(route.name), () => sub.mappings.delete(route.name)],
      ...[() => sub.peers.create({ name: 'Rome' }), () => sub.peers.setCredentials('Paris', { secret })],
    ]) {
      expect(await textOf(call())).toMatch(/administrator/);
    }
    expect(await numberOf(sub.entries.list('Distributed Mapping'))).toBe(353);
    expect((await exportedYaml(sub)).join()).not.toContain('Paris');
  });
});

describe('credentials', () => {
  it('are in no answer, export or history, and are sealed in the database', async () => {
    await paris({ tls: { enabled: true, clientCertificate: own.cert } });
    const set = await peers.setCredentials('paris', { secret, clientKey: own.private });
    expect(set).toMatchObject({ hasSecret: true, hasClientKey: true });

    const stored = await query(
      `SELECT encode(sealed, 'escape') FROM redress.secrets UNION ALL SELECT c::text FROM redress.definition_changes c`,
    );
    const shown = JSON.stringify([
      set,
      await peers.list(),
      await exportedYaml(admin),
      await exportedDef(),
      await history.get(await latest()),
      stored,
    ]);
    expect(shown).not.toMatch(/horse|PRIVATE/);

    await peers.set('Paris', { name: 'Lyon' });
    await peers.setCredentials('Lyon', { clientKey: '' });
    expect(await peers.list()).toMatchObject([{ name: 'Lyon', hasSecret: true, hasClientKey: false }]);
  });

  it('are checked', async () => {
    await paris({ tls: { clientCertificate: own.cert } });
    for (const [given, cause] of [
      [{}, 'neither'],
      [{ secret: 'short' }, '16 to 1,024'],
      [{ clientKey: own.cert }, 'in PEM'],
      [{ secret, clientKey: other.private }, 'does not belong'],
    ]) {
      expect(await refusalOf(peers.setCredentials('Paris', given))).toMatchObject({
        number: 9222,
        message: expect.stringContaining(cause),
      });
    }
    expect(await peers.get('Paris')).toMatchObject({ hasSecret: false });
  });

  it('go with their peer, and no rollback brings them back', async () => {
    await paris();
    await peers.setCredentials('Paris', { secret });
    const version = await latest();
    await peers.delete('Paris');
    expect(await query('SELECT FROM redress.secrets')).toEqual([]);
    await history.rollBack(version);
    expect(await peers.get('Paris')).toMatchObject({ address, hasSecret: false });
  });

  it('cannot be sent elsewhere by an import or a rollback', async () => {
    await paris({ address: '127.0.0.1:2' });
    const version = await latest();
    await peers.set('Paris', { address, tls: { enabled: true } });
    await peers.setCredentials('Paris', { secret });

    const load = (text) => loadYaml(admin, `peer: paris\n${text}`, { overwrite: true });
    expect(await numberOf(history.rollBack(version))).toBe(9224);
    expect(await numberOf(history.rollBack(version, { only: { kind: 'peer', name: 'Paris' } }))).toBe(9224);
    expect(await textOf(load('address: 127.0.0.1:3\ntls: true'))).toContain('send them to "127.0.0.1:3"');
    expect(await textOf(load(`address: ${address}`))).toContain('without TLS');
    expect(await textOf(load(`address: ${address}\ntls: {serverName: other}`))).toContain('trust other certificates');

    await load(`address: ${address}\ntls: true\nopenSchemas: {Ticket: read}`);
    await peers.set('Paris', { address: '127.0.0.1:2', tls: { enabled: false } });
    await history.rollBack(version);
    expect(await peers.get('Paris')).toMatchObject({ name: 'Paris', openSchemas: [], hasSecret: true });
  });
});

describe('a mapping', () => {
  const rules = {
    map: custom({ 8: '"From London: " + $Serial$', Effort: '$Hours$' }),
    returnMap: custom({ Hours: '$700$ * 2' }),
    matchQualification: `'Serial No' = $Serial$ AND 'Note' != "$Serial$"`,
  };

  it('is refused with the cause', async () => {
    await paris();
    await mappings.create({ ...route, name: 'First', isDefault: true });
    for (const [draft, cause] of [
      [{ fromSchema: '' }, 'needs a schema'],
      [{ fromSchema: 'Nothing' }, 'There is no schema "Nothing"'],
      [{ fromSchema: 'Dialog' }, 'no entries of its own'],
      [{ fromSchema: 'User' }, 'only copies can be sent'],
      [{ toServer: 'Rome' }, 'the peer "Rome", which does not exist'],
      [{ isDefault: true }, 'since "First" is'],
      [{ map: custom({}) }, 'without rules'],
      [{ map: custom({ 8: '$Nothing$' }) }, 'has no field "Nothing"'],
      [{ map: custom({ 8: { kind: 'process', command: 'date' } }) }, 'a look-up, a process or SQL'],
      [{ fromSchema: 'User', transferMode: 'dataOnly', map: custom({ 8: '$Password$' }) }, 'is a password'],
      [{ returnMap: custom({ Nothing: '$8$' }) }, 'has no field "Nothing"'],
      [{ returnMap: custom({ Hours: '$Effort$' }) }, 'written by id'],
      [{ returnMap: custom({ Hours: '1', 536870914: '2' }) }, 'two rules'],
      [{ matchQualification: `'A' = $Nothing$` }, 'has no field "Nothing"'],
      [{ matchQualification: `'A' =` }, 'In the distributed mapping "To Paris"'],
    ]) {
      expect(await textOf(mappings.create({ ...route, ...draft }))).toContain(cause);
    }
    await mappings.set('First', { name: 'Still the default' });
    expect(await numberOf(mappings.get('First'))).toBe(374);
    expect(await numberOf(mappings.create({ ...route, name: 'Still the default' }))).toBe(375);
  });

  it('follows its schema and its fields, and goes with the schema, as does the access of peers', async () => {
    await paris({ openSchemas: [{ schema: 'Ticket', access: 'write' }] });
    await mappings.create({ ...route, ...rules });
    await admin.schemas.set('Ticket', { name: 'Case' });
    await admin.fields.set('Case', 'Serial', { name: 'Tag' });
    expect((await mappings.get(route.name)).matchQualification).toContain('= $Tag$ AND');
    await admin.fields.set('Case', 'Tag', { name: 'Price in $' });

    expect(await mappings.list({ schema: 'Case' })).toMatchObject([
      { toSchema: 'Ticket', matchQualification: `'Serial No' = $536870913$ AND 'Note' != "$Serial$"` },
    ]);
    expect(await mappings.list({ schema: 'User' })).toHaveLength(0);
    expect((await peers.get('Paris')).openSchemas).toEqual([{ schema: 'Case', access: 'write' }]);
    expect(await findings()).toEqual([expect.stringContaining('no secret')]);
    expect(textsOf(await admin.fields.delete('Case', 'Hours'))).toEqual([expect.stringContaining('"To Paris"')]);
    expect(await findings()).toContainEqual(expect.stringMatching(/^error: In the distributed mapping.*no field/));

    await admin.schemas.delete('Case');
    expect(await mappings.list()).toHaveLength(0);
    expect((await peers.get('Paris')).openSchemas).toEqual([]);
  });

  it('is checked together with its peer', async () => {
    const { objects } = await loadYaml(admin, [
      'mapping: Early\nfromSchema: Ticket\ntoServer: Rome',
      ...['One', 'Two'].map((name) => `mapping: ${name}\nfromSchema: Ticket\ntoServer: Oslo\ndefault: true`),
      'peer: Oslo\nuser: nobody',
      'peer: Bern\naddress: bern.invalid:8009',
      'peer: Dormant\nenabled: false',
    ]);
    expect(objects[0]).toMatchObject({
      result: 'created',
      remarks: [expect.stringContaining('"Rome", which does not exist')],
    });
    expect(await findings()).toEqual(
      [
        /^error.*"Early" refers to the peer "Rome"/,
        ...['One', 'Two'].flatMap((name) => [
          RegExp(`^error.*"${name}" cannot be the default`),
          /^error.*has no address/,
        ]),
        /^error.*"Bern" has no secret/,
        /^error.*"Oslo" has no secret/,
        /^error.*"nobody", who does not exist/,
        /^warning.*"Bern" is called without TLS/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it.each(['yaml', 'def'])('travels in %s, with its peer', async (format) => {
    await paris({
      knownAs: 'UK',
      tls: { enabled: true, authorities: own.cert },
      openSchemas: [{ schema: 'Ticket', access: 'write' }],
    });
    await mappings.create({
      ...route,
      ...rules,
      toSchema: 'Demande',
      update: 'daily',
      retrySeconds: 7200,
      isDefault: true,
    });
    const bodies = async () =>
      [...(await peers.list()), ...(await mappings.list())].map((body) => ({
        ...body,
        modifiedTime: 0,
        fileTime: 0,
        retained: [],
      }));
    const before = await bodies();
    const { files } = await admin.exportDefinitions({ format });
    expect(new Set(resultsOf(await admin.importDefinitions(files)))).toEqual(new Set(['unchanged']));

    await mappings.set(route.name, { update: 'hourly' });
    const { objects } = await admin.importDefinitions(files, {
      dryRun: true,
      items: [{ kind: 'mapping', name: route.name }],
    });
    expect(objects[0].difference).toContain('-update: hourly\n+update: daily\n');

    await history.rollBack(firstVersion);
    await admin.importDefinitions(files);
    expect(await bodies()).toEqual(before);
  });

  it('from a Remedy server is read, or else kept and exported again', async () => {
    const mapping = (name, more) =>
      def.object('distributed mapping', {
        name,
        'from-schema': 'Ticket',
        'from-server': 'remedy1',
        'to-schema': 'Demande',
        'to-server': 'paris',
        ...more,
      });
    const unread = [
      mapping('Inbound', { 'from-server': 'paris', 'to-server': 'remedy1' }),
      mapping('Odd rules', { 'map-type': 1, mapping: '8=$8$' }),
      mapping('Odd mode', { 'transfer-mode': 9 }),
      mapping('Partial', { 'exclude-fields': '1\\536870913\\' }),
      mapping('Accounts', { 'from-schema': 'User', 'transfer-mode': 1 }),
    ];
    const good = mapping('Good', {
      'transfer-mode': 0,
      'update-code': 3,
      'dup-action': 1,
      'retry-time': 3600,
      'rtn-map-type': 2,
      'match-qual': '4\\1\\1\\179\\99\\8\\',
      novelty: 'x',
    });

    expect(def.results(await loadDef([good, ...unread].join(''), { serverNames: ['remedy1'] }))).toEqual([
      'created',
      ...unread.map(() => 'unsupported'),
    ]);
    expect(await mappings.list()).toMatchObject([
      {
        transferMode: 'dataOnly',
        update: 'onReturn',
        duplicateAction: 'overwrite',
        retrySeconds: 3600,
        returnMap: { kind: 'sameNames' },
        matchQualification: `'179' = $8$`,
      },
    ]);
    const exported = await exportedDef();
    for (const text of unread) expect(exported).toContain(text);
    expect(exported).toMatch(/novelty +: x/);
  });

  it('is skipped without its schema, which a peer only loses', async () => {
    const files = [
      'peer: Paris\nopenSchemas: {Gone: read, Ticket: read}',
      'mapping: M\nfromSchema: Gone\ntoServer: Paris',
    ];
    expect(await numberOf(loadYaml(admin, files))).toBe(303);
    expect(resultsOf(await loadYaml(admin, files, { skipUnresolved: true }))).toEqual(['created', 'skipped']);
    expect((await peers.get('Paris')).openSchemas).toEqual([{ schema: 'Ticket', access: 'read' }]);
  });
});

describe('the mapping and pending schemas', () => {
  const [mappingSchema, pendingSchema] = ['Distributed Mapping', 'Distributed Pending'];
  const present = async () => names(await admin.schemas.list()).filter((name) => name.startsWith('Distributed'));

  it('come with the first peer and go with the last, and cannot be changed', async () => {
    expect(await present()).toEqual([]);
    expect(await textOf(admin.schemas.create({ name: mappingSchema }))).toContain('kept for a built-in schema');
    await paris();
    expect(await present()).toEqual([mappingSchema, pendingSchema]);
    for (const call of [
      () => admin.schemas.set(mappingSchema, { permissions: [{ group: 0, hidden: false }] }),
      () => admin.schemas.delete(pendingSchema),
      () => admin.fields.create(mappingSchema, { name: 'More', type: { kind: 'integer' } }),
    ]) {
      expect(await numberOf(call())).toBe(9012);
    }
    await peers.delete('Paris');
    expect(await present()).toEqual([]);
  });

  it('show the mappings through every door, and refuse writes', async () => {
    await paris();
    await mappings.create({ ...route, map: custom({ 8: '$Serial$', Site: '"In " + $SERVER$' }), retrySeconds: 60 });
    await mappings.create({ ...route, name: 'Copy', transferMode: 'dataOnly', update: 'never', enabled: false });
    const { entries } = admin;

    const first = await entries.list(mappingSchema, { sort: '-Mapping Name', fields: [8], pageSize: 1, count: true });
    const second = await entries.list(mappingSchema, {
      sort: '-Mapping Name',
      fields: [8],
      pageToken: first.nextPageToken,
    });
    expect([first.total, ...[...first.entries, ...second.entries].map(({ values }) => values['Mapping Name'])]).toEqual(
      [2, 'To Paris', 'Copy'],
    );
    const [{ id }] = first.entries;
    expect((await entries.get(mappingSchema, id, { keyById: true })).values).toMatchObject({
      ...{ 2: 'admin', 3: expect.any(Date), 7: 'Enabled', 200: 'Ticket', 201: 'London', 202: 'Ticket', 203: 'Paris' },
      ...{ 204: 'Immediately', 205: 'Data + Ownership', 206: 'Custom', 207: '8 = $Serial$\nSite = "In " + $SERVER$' },
      ...{ 208: 'Matching IDs', 210: 'No', 211: 'Error', 212: 60, 213: 'Yes', 214: 'Yes' },
    });
    expect(await entries.count(mappingSchema, `'205' = 0 AND 'Status' = "Disabled" AND '8' LIKE "C%"`)).toBe(1);
    expect(await all(entries.stream(mappingSchema))).toHaveLength(2);

    const url = `${install.http}/api/arsys/v1/entry/${encodeURIComponent(mappingSchema)}/${id}`;
    const rest = await fetch(url, { headers: { authorization: `AR-JWT ${admin.token}` } });
    expect((await rest.json()).values).toMatchObject({ 'To Server': 'Paris' });
    expect((await install.cli(['entry', 'list', mappingSchema])).stdout).toMatch(/To Paris.*Ticket.*Paris/);

    for (const call of [
      () => entries.create(mappingSchema, { 8: 'New' }),
      () => entries.set(mappingSchema, id, { 8: 'Changed' }),
      () => entries.merge(mappingSchema, { 8: 'Merged' }),
      () => entries.delete(mappingSchema, id),
    ]) {
      expect(await refusalOf(call())).toMatchObject({ number: 9225, message: expect.stringContaining('SetMapping') });
    }
    await mappings.delete(route.name);
    expect(await numberOf(entries.get(mappingSchema, id))).toBe(302);
  });

  it('can be read by workflow, but not written', async () => {
    const filter = (name, action) =>
      `filter: ${name}\nschemas: Ticket\noperations: create\nif: "'8' = \\"${name}\\""\nthen: [${action}]`;
    await loadYaml(admin, [
      'peer: Paris',
      'mapping: M\nfromSchema: Ticket\ntoServer: Paris',
      filter('Push', `{pushFields: ${mappingSchema}, where: "'8' = \\"M\\"", set: {To Server: Rome}}`),
    ]);
    await admin.menus.create({
      name: 'Servers',
      source: { kind: 'query', schema: mappingSchema, valueField: 'To Server' },
    });
    expect(JSON.stringify(await admin.menus.expand('Servers'))).toContain('Paris');
    expect(await numberOf(admin.entries.create('Ticket', { 8: 'Push' }))).toBe(9225);
  });

  it('show what waits for a peer', async () => {
    await paris();
    await mappings.create(route);
    const { id } = await admin.entries.create('Ticket', { 8: 'Bound for Paris' });
    const { operationIds } = await admin.distributed.transfer('Ticket', id);
    await peers.set('Paris', { name: 'Lutetia' });
    await mappings.set(route.name, { name: 'Renamed' });

    const search = { where: `'Status' = "Retrying"`, fields: 'all', keyById: true };
    const retrying = async () => (await admin.entries.list(pendingSchema, search)).entries;
    const about = { 2: 'admin', 8: 'Ticket', 203: 'Lutetia', 250: id, 251: 'Transfer', 300: 'Renamed' };
    await expect
      .poll(retrying, { timeout: 60_000 })
      .toMatchObject([{ values: { ...about, 252: expect.stringContaining('The peer') } }]);
    const [shown] = await retrying();
    expect(await textOf(admin.entries.delete(pendingSchema, shown.id))).toContain('CancelPendingOperations');
    await admin.distributed.cancel(operationIds);
    expect(await admin.entries.count(pendingSchema)).toBe(0);
    await admin.entries.delete('Ticket', id);
  });

  it("stay out of exports, and a Remedy server's own are kept with their workflow", async () => {
    await paris();
    expect(await exportedDef()).not.toContain(mappingSchema);
    for (const format of ['def', 'yaml']) {
      const { files } = await admin.exportDefinitions({
        format,
        items: [{ name: mappingSchema }, { name: pendingSchema }],
      });
      expect(resultsOf(await admin.importDefinitions(files))).toEqual(['skipped', 'skipped']);
    }

    const report = await loadDef(def.schema(mappingSchema) + def.filter('Theirs', mappingSchema) + def.schema('Asset'));
    expect(def.results(report)).toEqual(['unsupported', 'unsupported', 'created']);
    expect(numbers(report)).not.toContain(9114);
    expect(await admin.schemas.get(mappingSchema)).toMatchObject({ shape: { kind: 'system' } });
    expect(await exportedDef()).toMatch(/name +: Theirs/);
  });
});

describe('the command line', () => {
  it('registers a peer, takes its credentials from files and standard input, and shows both kinds', async () => {
    const redress = async (args, options) => {
      const { code, stdout, stderr } = await install.cli(args, options);
      expect(code, stderr).toBe(0);
      return stdout;
    };
    const certificate = join(folder, 'own.pem');
    await writeFile(certificate, own.cert);

    await redress([
      'peer',
      'add',
      'Paris',
      '--address',
      address,
      '--write',
      'Ticket',
      '--read',
      'User',
      '--client-certificate',
      certificate,
    ]);
    await redress(['peer', 'key', 'Paris'], { input: own.private });
    expect(await redress(['peer', 'secret', 'Paris'], { input: `${secret}\r\n` })).not.toContain(secret);
    expect(await redress(['peer', 'secret', 'Paris', '--generate'])).toMatch(/^[\w-]{43}\n$/);
    await redress(['peer', 'set', 'Paris', '--close', 'User', '--no-enabled']);
    expect(await peers.get('Paris')).toMatchObject({
      ...{ address, enabled: false, hasSecret: true, hasClientKey: true, tls: { enabled: true } },
      openSchemas: [{ schema: 'Ticket', access: 'write' }],
    });
    expect(await redress(['peer', 'show', 'paris'])).toMatch(
      /Secret +set\n.*Ticket \(write\)\nClient certificate +CN=own/s,
    );

    await mappings.create({ ...route, map: custom({ Effort: '$Hours$ + 1' }), returnMap: custom({ Hours: '$700$' }) });
    expect(await redress(['mapping', 'list', '--schema', 'Ticket'])).toMatch(
      /To Paris +Ticket +Ticket at Paris +ownership/,
    );
    expect(await redress(['mapping', 'show', route.name])).toMatch(
      /Map +Effort = \$Hours\$ \+ 1\nReturn map +Hours = \$700\$/,
    );
    await redress(['mapping', 'delete', route.name]);
    expect(await mappings.list()).toHaveLength(0);
  });
});
