import { Connection } from '@redress/client';
import { PeerTokens } from '@redress/service-kit';
import { reservePort, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import * as def from './support/def-files.js';
import {
  change,
  choices,
  field,
  groups,
  message,
  newFilter,
  newSchema,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { MemoryWindow } from './support/memory-window.js';
import { numberOf, refusalOf } from './support/outcomes.js';
import { newAuthority, startProxy } from './support/tls-proxy.js';

// The desk reads from headquarters.
let desk, hq, admin, ann, sam;
let count = 0;

const secret = 'what-both-sides-hold';
const subadministrators = 70;
const [phone, team] = [600, 601];
const open = { permissions: change(0), createMode: 'open' };
const reading = (...schemas) => schemas.map((schema) => ({ schema, access: 'read' }));
const valuesOf = ({ items }) => items.map(({ value }) => value);

/** Registers each install at the other under new names. */
async function pair({ here = {}, there = {} } = {}) {
  const [server, knownAs] = [`HQ ${++count}`, `Desk ${count}`];
  await admin.peers.create({ name: server, address: hq.grpc, knownAs, ...here });
  await hq.admin.peers.create({ name: knownAs, openSchemas: reading('People'), ...there });
  await Promise.all([
    admin.peers.setCredentials(server, { secret }),
    hq.admin.peers.setCredentials(knownAs, { secret }),
  ]);
  return { server, knownAs };
}

const form = (fields = []) =>
  newSchema(
    admin,
    [
      { id: 1, permissions: view(0) },
      ...['A', 'B', 'C'].map((name) => text(name, open)),
      field('N', 'integer', open),
      ...fields,
    ],
    { permissions: usableBy(0), subadministratorGroups: [subadministrators] },
  );

/** Gives a function that creates an entry, in which a filter has made these assignments, and returns its values. */
async function filtering(assignments) {
  const schema = await form();
  await newFilter(admin, schema, ['create'], [setFields(assignments)]);
  return async (values = {}, user = admin) =>
    (await admin.entries.get(schema, (await user.entries.create(schema, values)).id)).values;
}

const phoneAt = (server, rest = '') => `LOOKUP("People" ON "${server}", 'Phone', 'Name' = $A$${rest})`;
const peopleAt = (server, rest) => ({ kind: 'peerQuery', server, schema: 'People', valueField: 'Name', ...rest });

async function proxyTo(tls) {
  const proxy = await startProxy(hq.grpc, tls);
  onTestFinished(() => proxy.stop());
  return proxy;
}

beforeAll(async () => {
  await Promise.all([startInstall().then((it) => (desk = it)), startInstall().then((it) => (hq = it))]);
  ({ admin } = desk);
  await desk.addGroup('Deputies', subadministrators);
  ann = await desk.addUser('ann');
  sam = await desk.addUser('sam', { groups: [groups.sub, subadministrators] });
  await hq.addUser('visitor');

  const people = {
    name: 'People',
    permissions: usableBy(0),
    listFields: [{ field: 8, width: 20, separator: '' }],
    fields: [
      { id: 1, permissions: view(groups.assignee) },
      { id: 8, name: 'Name', permissions: view(0) },
      text('Phone', { id: phone, permissions: view(0) }),
      field('Team', 'selection', { id: team, type: choices('Sales', 'Support'), permissions: view(0) }),
      field('Salary', 'integer'),
      text('Room', { permissions: view(0) }),
    ],
  };
  for (const install of [desk, hq]) await install.admin.schemas.create(people, { allowReservedIds: true });
  await admin.entries.create('People', { Name: 'Ada', Phone: 'local' });
  await hq.admin.schemas.create({ name: 'Payroll' });
  for (const values of [
    { Name: 'Ada', Phone: '111', Team: 'Support', Salary: 10, Room: '7', 'Assigned To': 'visitor' },
    { Name: 'Cy', Phone: '333', Team: 'Sales', Salary: 30 },
    { Name: 'Bo', Phone: '222', Team: 'Support', Salary: 20 },
    { Name: 'Nobody' },
  ])
    await hq.admin.entries.create('People', values);
});

afterAll(() => Promise.all([desk?.stop(), hq?.stop()]));

describe('look-ups at a peer', () => {
  let server;
  beforeAll(async () => ({ server } = await pair()));

  it("take values by name and by id, in the peer's types, with the entry's values as values", async () => {
    const at = (take, where = `'Name' = $A$`) => `LOOKUP("People" ON "${server.toLowerCase()}", '${take}', ${where})`;
    const create = await filtering({
      B: `${at(phone)} + " " + ${at('Team')} + " " + ${at('Status History.New.USER')}`,
      C: at('Name', `'Room' = $N$ AND 'Team' = "Support" AND 'Create Date' < $DATE$ + 200000`),
      N: `${at('Salary')} * 2`,
    });

    expect(await create({ A: 'Ada', N: 7 }, ann)).toMatchObject({ B: '111 Support admin', C: 'Ada', N: 20 });
    const phoneOf = await filtering({
      B: phoneAt(server),
      C: `LOOKUP("People" ON "${server}", 'Name', 'Phone' = $B$)`,
    });
    expect(await phoneOf({ A: `" OR 1 = 1 OR "" = "` })).toMatchObject({ B: null, C: null });
  });

  it('follow their rules for no match and for several', async () => {
    const support = (rule) => `LOOKUP("People" ON "${server}", 'Name', 'Team' = "Support", IF MANY ${rule})`;
    const [lenient, single, needed] = [
      await filtering({ B: support('FIRST'), C: support('NULL') }),
      await filtering({ B: support('ERROR') }),
      await filtering({ B: phoneAt(server, ', IF NONE ERROR') }),
    ];

    expect(await lenient()).toMatchObject({ B: 'Ada', C: null });
    expect(await numberOf(single())).toBe(381);
    expect(await refusalOf(needed({ A: 'Zed' }))).toMatchObject({
      number: 380,
      message: expect.stringContaining(server),
    });
  });

  it('run in escalations', async () => {
    const schema = await form();
    const { id } = await admin.entries.create(schema, { A: 'Bo' });
    const [schedule, actions] = [{ kind: 'interval', seconds: 86_400 }, [setFields({ B: phoneAt(server) })]];
    await admin.escalations.create({ name: 'Fill in', schemas: [schema], schedule, actions });
    await admin.escalationRuns.start('Fill in').catch((thrown) => expect(thrown.number).toBe(9061));

    await expect.poll(async () => (await admin.entries.get(schema, id)).values.B, { timeout: 40_000 }).toBe('222');
  });

  it('run in active links, with one pick list, and give a user no more than the link takes', async () => {
    const schema = await form();
    const from = (take, rule) => `LOOKUP("People" ON "${server}", '${take}', 'Team' = $A$, IF MANY ${rule})`;
    const actions = [
      setFields({ B: from('Name', 'PICK'), C: from('Phone', 'PICK') }),
      setFields({ N: from('Salary', 'NULL') }),
    ];
    await admin.activeLinks.create({ name: 'Pick', schemas: [schema], groups: [0], executeOn: ['loaded'], actions });
    const window = await MemoryWindow.open(ann, schema, { typed: { A: 'Support' }, choose: () => 1 });
    await window.fire('loaded');

    expect(window.texts).toEqual([]);
    expect(window.did).toEqual([{ pick: { choices: ['Ada', 'Bo'], more: false } }]);
    expect(['B', 'C', 'N'].map((name) => window.shows(name))).toEqual(['Bo', '222', '']);
    const values = new Map([['A', { type: 'character', value: 'Support' }]]);
    const { rows } = await ann.calls.runLinkCommand({ link: 'Pick', schema, action: 1, value: 0, values });
    expect(rows.map((row) => row.values[0])).toEqual([null, null]);
  });

  it('run no filter on get at the peer, so two installs that look at each other come to an end', async () => {
    const back = await pair({ there: { address: desk.grpc } });
    const mirror = async ({ admin: owner }, peer) => {
      await owner.schemas.create({ name: 'Mirror', fields: [text('Seen')] });
      await owner.peers.set(peer, { openSchemas: reading('Mirror') });
      await newFilter(owner, 'Mirror', ['get'], [setFields({ Seen: `LOOKUP("Mirror" ON "${peer}", '8')` })]);
      return (await owner.entries.create('Mirror', { 8: `looks at ${peer}` })).id;
    };
    await hq.admin.peers.set(back.knownAs, { knownAs: back.server });
    const [id] = [await mirror(desk, back.server), await mirror(hq, back.knownAs)];
    await newFilter(hq.admin, 'Mirror', ['get'], [message('error', 'A filter ran.')]);

    expect((await admin.entries.get('Mirror', id)).values.Seen).toBe(`looks at ${back.knownAs}`);
  });

  it('tell an administrator what the peer could not find, and a user only that it failed', async () => {
    const create = await filtering({ B: `LOOKUP("People" ON "${server}", 'Fax')` });

    expect(await refusalOf(create())).toMatchObject({
      number: 9254,
      message: expect.stringContaining('no field "Fax"'),
    });
    expect((await refusalOf(create({}, ann))).message).not.toContain('Fax');
  });
});

describe('menus from a peer', () => {
  let server;
  beforeAll(async () => ({ server } = await pair()));

  it("have the peer's entries, narrowed by the entry in which they open", async () => {
    const schema = await form([text('Unit', { ...open, id: 700 })]);
    const source = peopleAt(server, { labelFields: [team, 'Name'], valueField: 'Phone', sortOnLabel: true });
    await admin.menus.create({ name: 'Phones', source });
    await admin.menus.create({ name: 'Members', source: peopleAt(server, { qualification: `'Team' = $700$` }) });

    expect((await ann.menus.expand('Phones')).items).toMatchObject([
      { label: 'Sales', items: [{ label: 'Cy', value: '333' }] },
      { label: 'Support', items: [{ label: 'Ada' }, { label: 'Bo', value: '222' }] },
    ]);
    expect(valuesOf(await ann.menus.expand('Members', { schema, values: { Unit: 'Sales' } }))).toEqual(['Cy']);
    expect(valuesOf(await ann.menus.expand('Members'))).toEqual([]);
  });

  it('limit a field with the pattern $MENU$', async () => {
    await admin.menus.create({ name: 'Staff', source: peopleAt(server, { qualification: `'Salary' > 15` }) });
    const schema = await form([text('Who', { ...open, type: { menu: 'Staff', pattern: '$MENU$' } })]);

    await ann.entries.create(schema, { Who: 'Bo' });
    expect(await numberOf(ann.entries.create(schema, { Who: 'Ada' }))).toBe(306);
    expect(await numberOf(sam.fields.create(schema, text('Too', { type: { menu: 'Staff', pattern: '$MENU$' } })))).toBe(
      304,
    );
  });

  it("are an administrator's to define, as are look-ups", async () => {
    await admin.menus.create({ name: 'Mine', source: peopleAt(server, { qualification: `'Name' = $USER$` }) });
    const asAda = { keywords: { USER: 'Ada' } };
    const schema = await form();
    const actions = [setFields({ B: phoneAt(server) })];

    expect(valuesOf(await admin.menus.expand('Mine', asAda))).toEqual(['Ada']);
    expect(valuesOf(await ann.menus.expand('Mine', asAda))).toEqual([]);
    expect((await ann.menus.get('Mine')).source).not.toHaveProperty('qualification');
    expect(valuesOf(await admin.menus.expand(peopleAt(server)))).toHaveLength(4);
    expect(await numberOf(sam.menus.expand(peopleAt(server)))).toBe(304);
    expect(await numberOf(newFilter(sam, schema, ['create'], actions))).toBe(304);
    expect(
      await numberOf(sam.activeLinks.create({ name: 'His', schemas: [schema], executeOn: ['loaded'], actions })),
    ).toBe(304);
    expect(await numberOf(sam.peers.test(server))).toBe(304);
  });
});

describe('a peer that is asked', () => {
  it('answers for open schemas only, alike whether others exist or not, and never with a password', async () => {
    const { server } = await pair({ there: { openSchemas: reading('User') } });
    const from = (schema, rest) => admin.menus.expand(peopleAt(server, { schema, ...rest }));
    const [closed, missing] = [await refusalOf(from('Payroll')), await refusalOf(from('Bonuses'))];

    expect(closed.number).toBe(9253);
    expect(missing.message.replace('Bonuses', 'Payroll')).toBe(closed.message);
    expect(valuesOf(await from('User', { valueField: 101, sortOnLabel: true }))).toEqual(['admin', 'visitor']);
    const refusals = [
      () => from('User', { valueField: 'Password' }),
      () => from('User', { valueField: 101, qualification: `'102' LIKE "s%"` }),
      await filtering({ B: `LOOKUP("User" ON "${server}", 'Password')` }),
      await filtering({ B: `LOOKUP("User" ON "${server}", '101', 'Password' > "a")` }),
    ];
    for (const attempt of refusals) expect((await refusalOf(attempt())).message).toContain('is a password');
  });

  it("keeps to the rights of the peer's user, from the moment that they change", async () => {
    const { server, knownAs } = await pair({ there: { user: 'visitor' } });
    const phoneOf = await filtering({ B: phoneAt(server) });
    const salary = await filtering({ N: `LOOKUP("People" ON "${server}", 'Salary')` });

    expect([(await phoneOf({ A: 'Ada' })).B, (await phoneOf({ A: 'Bo' })).B]).toEqual(['111', null]);
    expect(valuesOf(await admin.menus.expand(peopleAt(server)))).toEqual(['Ada']);
    expect((await refusalOf(salary())).message).toContain('no access to field "Salary"');
    expect(await numberOf(admin.menus.expand(peopleAt(server, { qualification: `'Salary' > 1` })))).toBe(9254);

    await hq.admin.peers.set(knownAs, { user: 'gone' });
    expect(await numberOf(phoneOf({ A: 'Ada' }))).toBe(9253);
    await hq.admin.peers.set(knownAs, { user: '' });
    expect((await phoneOf({ A: 'Bo' })).B).toBe('222');
  });

  it("takes a peer's token and no user's, has one answer for all that is wrong, and bounds what is asked", async () => {
    const { knownAs } = await pair();
    const connection = new Connection(hq.grpc);
    onTestFinished(() => connection.close());
    const { calls } = connection;
    const as = (token) => ({ token, locale: {} });
    const tokenOf = (name, key) => new PeerTokens().issue(name, key);
    const token = tokenOf(knownAs, secret);
    const wanted = { kind: 'values', take: [{ kind: 'peerName', name: 'Name' }], limit: 1001, forPicking: false };
    const query = { schema: 'People', locale: { zone: 'UTC' }, wanted };

    expect((await calls.greetPeer(as(token), {})).greeting.openSchemas).toEqual(reading('People'));
    expect(await numberOf(calls.answerPeerQuery(as(token), { query }))).toBe(9003);
    expect(await numberOf(calls.listSchemas(as(token), {}))).toBe(623);
    const wrong = [undefined, hq.admin.token, secret, tokenOf(knownAs, 'another'), tokenOf('Stranger', secret)];
    const refusals = await Promise.all(wrong.map((it) => refusalOf(calls.answerPeerQuery(as(it), { query }))));
    await hq.admin.peers.set(knownAs, { enabled: false });
    refusals.push(await refusalOf(calls.greetPeer(as(token), {})));
    expect([...new Set(refusals.map(({ number, message: words }) => `${number} ${words}`))]).toEqual([
      expect.stringMatching(/^623 /),
    ]);
  });
});

describe('the link to a peer', () => {
  const problemOf = async (server) => (await admin.peers.test(server)).problem;

  it('follows each change of definition and secret at once, and a test says what is wrong', async () => {
    const { server, knownAs } = await pair();
    const phoneOf = await filtering({ B: phoneAt(server) });
    const nowhere = `127.0.0.1:${await reservePort()}`;
    const failure = async () => {
      const { number, message: words } = await refusalOf(phoneOf({ A: 'Ada' }, ann));
      expect(words).toContain(`"${server}"`);
      expect(words).not.toContain('127.0.0.1');
      return [await problemOf(server), number];
    };

    await hq.admin.peers.setCredentials(knownAs, { secret: `${secret}-2` });
    for (let again = 0; again < 4; again++) expect(await failure()).toEqual(['credentials', 9252]);
    await admin.peers.setCredentials(server, { secret: '' });
    expect(await failure()).toEqual(['noSecret', 9250]);
    await admin.peers.setCredentials(server, { secret: `${secret}-2` });
    expect(await problemOf(server)).toBeUndefined();
    for (const [changes, expected] of [
      [{ enabled: false }, ['disabled', 9250]],
      [{ enabled: true, address: '' }, ['noAddress', 9250]],
      [{ address: nowhere }, ['unreachable', 9251]],
    ]) {
      await admin.peers.set(server, changes);
      expect(await failure()).toEqual(expected);
    }
    await admin.peers.set(server, { address: hq.servers.REDRESS_ADMIN_SERVERS });
    expect((await admin.peers.test(server)).text).toContain("that of a gateway's gRPC port");
    await admin.peers.set(server, { address: hq.grpc });
    expect((await phoneOf({ A: 'Ada' })).B).toBe('111');
    expect(await problemOf('Atlantis')).toBe('notRegistered');
  });

  it('speaks TLS, and checks the authority, the name and the date', async () => {
    const [ours, theirs] = [await newAuthority('Ours'), await newAuthority('Theirs')];
    const { address } = await proxyTo(await ours.issue('hq.test'));
    const stale = await proxyTo(await ours.issue('hq.test', { expired: true }));
    const tls = { enabled: true, authorities: ours.cert, serverName: 'hq.test' };
    const { server } = await pair({ here: { address, tls } });
    const testWith = async (changes) => {
      await admin.peers.set(server, { address, tls, ...changes });
      const { problem, text: words } = await admin.peers.test(server);
      return `${problem}: ${words}`;
    };

    expect(valuesOf(await admin.menus.expand(peopleAt(server)))).toHaveLength(4);
    expect(await testWith({ tls: { ...tls, authorities: theirs.cert } })).toMatch(/^tls: .* not from an authority/);
    expect(await testWith({ tls: { ...tls, authorities: '' } })).toMatch(/^tls: .* not from an authority/);
    expect(await testWith({ tls: { ...tls, serverName: 'other.test' } })).toMatch(/^tls: .* another server name/);
    expect(await testWith({ address: stale.address })).toMatch(/^tls: .* expired/);
    expect(await testWith({ address: hq.grpc })).toMatch(/not speak TLS/);
    expect(await testWith({ tls: { enabled: false } })).toMatch(/^unreachable: .* expect TLS/);
  });

  it('shows a client certificate to a peer that demands one', async () => {
    const [ours, theirs] = [await newAuthority('Ours'), await newAuthority('Theirs')];
    const { address } = await proxyTo({ ...(await ours.issue('hq.test')), ca: ours.cert, requestCert: true });
    const tls = { enabled: true, authorities: ours.cert, serverName: 'hq.test' };
    const { server } = await pair({ here: { address, tls } });
    const findings = async () => (await admin.peers.test(server)).text;
    const show = async ({ cert, key }) => {
      await admin.peers.setCredentials(server, { clientKey: '' });
      await admin.peers.set(server, { tls: { ...tls, clientCertificate: cert } });
      expect(await findings()).toContain('has no key');
      await admin.peers.setCredentials(server, { clientKey: key });
    };

    expect(await findings()).toContain('client certificate');
    await show(await theirs.issue('desk.test'));
    expect(await findings()).toContain('client certificate');
    await show(await ours.issue('desk.test'));
    expect(valuesOf(await admin.menus.expand(peopleAt(server)))).toHaveLength(4);
  });

  it('fails when it is cut or silent, lets only one write wait for it then, and is used again once it is back', async () => {
    const proxy = await proxyTo();
    const { server } = await pair({ here: { address: proxy.address } });
    const phoneOf = await filtering({ B: phoneAt(server) });
    const failure = async () => (await refusalOf(phoneOf({ A: 'Ada' }))).message;
    const untilSwallowed = async () => {
      proxy.swallowed = 0;
      await expect.poll(() => proxy.swallowed, { timeout: 30_000 }).toBeGreaterThan(0);
    };
    await phoneOf({ A: 'Ada' });

    proxy.silent = true;
    const cutOff = failure();
    await untilSwallowed();
    proxy.cut();
    expect(await cutOff).toContain('the connection broke');
    const silence = await failure();
    expect(silence).toContain('no connection within 5 s');

    // The second is told of the silence while the first still waits, and so can learn of a cut.
    const ofTwo = async () => {
      const waiting = failure();
      await untilSwallowed();
      const second = await failure();
      proxy.cut();
      return [await waiting, second];
    };
    await expect.poll(ofTwo, { timeout: 40_000 }).toEqual([expect.stringContaining('ended the connection'), silence]);
    proxy.silent = false;
    expect((await phoneOf({ A: 'Ada' })).B).toBe('111');
  });
});

describe('the command line', () => {
  const json = async (install, ...args) => {
    const { code, stdout } = await install.cli([...args, '--json']);
    return { code, ...JSON.parse(stdout) };
  };

  it('tests peers', async () => {
    const { server } = await pair();
    const [good, mixed] = await Promise.all([
      desk.cli(['peer', 'test', server]),
      json(desk, 'peer', 'test', server, 'Atlantis'),
    ]);

    expect(good).toMatchObject({ code: 0, stdout: expect.stringContaining('Open to this install: "People" (read)') });
    expect([mixed.code, ...mixed.tests.map(({ problem }) => problem)]).toEqual([1, undefined, 'notRegistered']);
  });

  it('moves entries by id or by qualification, waits for that, and looks after what is pending', async () => {
    for (const { admin: owner } of [desk, hq]) await owner.schemas.create({ name: 'Case' });
    const openSchemas = [{ schema: 'Case', access: 'write' }];
    const { server, knownAs } = await pair({ here: { openSchemas }, there: { openSchemas, address: desk.grpc } });
    await hq.admin.peers.set(knownAs, { knownAs: server });
    await admin.mappings.create({
      name: 'Cases',
      fromSchema: 'Case',
      toServer: server,
      toSchema: 'Case',
      isDefault: true,
    });
    const ids = [];
    for (const words of ['far', 'far', 'near']) ids.push((await admin.entries.create('Case', { 8: words })).id);

    const sent = await desk.cli(['dso', 'transfer', 'Case', '--where', `'8' = "far"`, '--wait']);
    expect(sent).toMatchObject({ code: 0, stdout: 'Finished 2 transfers.\n' });
    expect((await desk.cli(['dso', 'custody', 'Case', ids[0]])).stdout).toMatch(
      /read-only copy[^]*Follows: .* "Case" on HQ/,
    );
    expect(await json(hq, 'dso', 'return', 'Case', ids[0], '--wait')).toMatchObject({ code: 0, operations: [] });
    expect(await admin.distributed.custody('Case', ids[0])).toMatchObject({ role: 'master' });

    await hq.admin.entries.merge('Case', { 1: ids[2], 8: 'in the way' });
    const refused = await json(desk, 'dso', 'transfer', 'Case', ids[2], '--wait');
    expect(refused).toMatchObject({ code: 1, operations: [{ state: 'failed', entryId: ids[2] }] });
    const [pending, status, vague] = await Promise.all([
      desk.cli(['dso', 'pending', '--failed']),
      desk.cli(['dso', 'status']),
      json(desk, 'dso', 'cancel'),
    ]);
    expect(pending.stdout).toMatch(new RegExp(`transfer +${server} +Case +${ids[2]} +failed`));
    expect(status.stdout).toMatch(new RegExp(`^${server} +reachable`, 'm'));
    expect(vague).toMatchObject({ code: 1, error: { number: 9001 } });

    await admin.peers.set(server, { address: `127.0.0.1:${await reservePort()}` });
    expect((await desk.cli(['dso', 'retry', ...refused.operationIds])).stdout).toBe('Retrying 1 operation.\n');
    const stuck = await desk.cli([
      'dso',
      'transfer',
      'Case',
      (await admin.entries.create('Case', { 8: 'late' })).id,
      '--timeout',
      '0',
    ]);
    expect(stuck).toMatchObject({ code: 1, stdout: expect.stringContaining('0 failed and 1 still pending') });
    const { id: entryId } = await admin.entries.create('Case', { 8: 'awaited' });
    const waiting = desk.cli(['dso', 'transfer', 'Case', entryId, '--wait']);
    await expect.poll(() => admin.distributed.pending({ entryId }), { timeout: 60_000 }).toHaveLength(1);
    expect((await json(desk, 'dso', 'cancel', '--peer', server)).count).toBeGreaterThanOrEqual(2);
    expect(await waiting).toMatchObject({
      code: 1,
      stdout: 'Of 1 transfer, 1 cancelled, 0 failed and 0 still pending.\n',
    });
    expect(await admin.distributed.pending({ entryId: ids[2] })).toEqual([]);

    expect((await desk.cli(['dso', 'take-over', 'Case', ids[1]])).stderr).toContain('--force');
    await admin.peers.set(server, { enabled: false });
    expect(await json(desk, 'dso', 'abandon', server, '--force')).toMatchObject({ code: 0, takenOver: 1 });
  });
});

describe('definitions that name a server', () => {
  const lookup = (server) =>
    `0\\4\\102\\${server.length}\\${server}\\6\\People\\1\\${phone}\\4\\1\\1\\8\\99\\8\\2\\3\\`;
  const query = (server) => `0\\2\\6\\People\\${server.length}\\${server}\\8\\${phone}\\1\\0\\`;
  const fileFor = (name, server) =>
    def.filesOf(
      def.schema(name) +
        def.filter(name, name, def.block('   action', { 'set-field': lookup(server) })) +
        def.object('char menu', { name, 'char-menu': query(server) }),
    );
  const assigned = async (schema) => {
    const { id } = await admin.entries.create(schema, { 8: 'Ada' });
    return (await admin.entries.get(schema, id)).values.F4;
  };
  const exported = async (format, name) => {
    const items = ['filter', 'menu'].map((kind) => ({ kind, name }));
    return (await admin.exportDefinitions({ format, items })).files;
  };
  const textOf = (files) => files.map(({ content }) => Buffer.from(content).toString()).join('');

  it('import, export unchanged, fail by name until it is a peer, and follow its renaming', async () => {
    await admin.importDefinitions(fileFor('Far', 'LYON'));
    const naming = { number: 9250, message: expect.stringContaining('"LYON" is not a registered peer') };
    const findings = async () => (await admin.checkDefinitions()).findings.filter(({ name }) => name === 'Far');

    expect(await refusalOf(assigned('Far'))).toMatchObject(naming);
    expect(await refusalOf(ann.menus.expand('Far'))).toMatchObject(naming);
    expect((await findings()).filter(({ text: words }) => words.includes('peer "LYON"'))).toHaveLength(2);
    expect(textOf(await exported('def', 'Far'))).toContain(lookup('LYON'));
    expect(textOf(await exported('def', 'Far'))).toContain(query('LYON'));

    await admin.peers.set((await pair()).server, { name: 'Lyon' });
    await admin.peers.set('Lyon', { name: 'Nice' });
    expect(await assigned('Far')).toBe('111');
    expect(valuesOf(await ann.menus.expand('Far'))).toEqual(['111', '222', '333']);
    expect((await findings()).filter(({ kind }) => kind !== 'schema')).toEqual([]);
  });

  it('stay local if that name is mapped to this install', async () => {
    await admin.importDefinitions(fileFor('Near', 'PROD'), { serverNames: ['prod'] });

    expect(await assigned('Near')).toBe('local');
    expect(valuesOf(await admin.menus.expand('Near'))).toEqual(['local']);
  });

  it("keep the names of the peer's fields in both formats", async () => {
    const { server } = await pair();
    const schema = await form();
    await newFilter(admin, schema, ['create'], [setFields({ B: phoneAt(server) })], { name: 'Named' });
    const source = peopleAt(server, { labelFields: [team, 'Name'], qualification: `'Owner''s' = $8$` });
    await admin.menus.create({ name: 'Named', source });

    expect(textOf(await exported('yaml', 'Named'))).toContain(phoneAt(server));
    for (const format of ['yaml', 'def']) {
      const report = await admin.importDefinitions(await exported(format, 'Named'));
      expect(def.results(report)).toEqual(['unchanged', 'unchanged']);
    }
  });

  it("are checked as far as this install's part goes", async () => {
    const { server } = await pair();
    const schema = await form();
    const saving = (value) => numberOf(newFilter(admin, schema, ['create'], [setFields({ B: value })]));

    expect(await saving(phoneAt('Atlantis'))).toBe(9220);
    expect(await saving(phoneAt(server).replace('$A$', '$Z$'))).toBe(1587);
    expect(await saving(phoneAt(server).replace('Phone', ''))).toBe(9002);
    expect(await saving({ kind: 'peerName', name: 'Phone' })).toBe(9002);
    await newFilter(admin, schema, ['create'], [setFields({ B: phoneAt(server) })], { name: 'Uses A' });
    expect(JSON.stringify((await admin.fields.delete(schema, 'A')).messages)).toContain('Uses A');
  });
});
