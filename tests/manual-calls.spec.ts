import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as sdk from '@redress/client';
import { passwordOf, runCli, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { field, message, newSchema, setFields, text } from './support/definitions.js';
import { numberOf } from './support/outcomes.js';

const page = readFileSync('docs/remedy-calls.md', 'utf8');
const codeIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

/** The rows of the table under a heading, each cell as the list of its code spans. */
function rowsUnder(heading) {
  const section = page.split(/^## /m).find((part) => part.startsWith(`${heading}\n`));
  const lines = section.split('\n').filter((line) => line.startsWith('|'));
  return lines.slice(2).map((line) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map(codeIn),
  );
}

const [arRows, ntRows] = ['AR calls', 'NT calls'].map(rowsUnder);
const callRows = [...arRows, ...ntRows].map(([[name], rpcs, members]) => ({ name, rpcs, members }));
const commandRows = rowsUnder('Commands').map(([[name], [command]]) => ({ name, command }));

describe('the table of calls and commands', () => {
  it("has the manual's 61 AR calls, 12 NT calls and 22 commands, each once", () => {
    expect([arRows.length, ntRows.length, commandRows.length]).toEqual([61, 12, 22]);
    expect(new Set([...callRows, ...commandRows].map(({ name }) => name)).size).toBe(61 + 12 + 22);
  });

  it('names every public RPC, beside a call or as new, and no other', () => {
    const protos = readdirSync('proto/redress/v1').map((file) => readFileSync(`proto/redress/v1/${file}`, 'utf8'));
    const declared = protos.flatMap((proto) => [...proto.matchAll(/^\s*rpc (\w+)/gm)].map(([, name]) => name));
    const mapped = new Set(callRows.flatMap(({ rpcs }) => rpcs));
    const added = rowsUnder('New calls').flatMap(([, rpcs]) => rpcs);
    expect([...mapped, ...added].sort()).toEqual(declared.sort());
  });

  it('names for each call something that the SDK has', () => {
    const client = sdk.connect({ server: '127.0.0.1:1' });
    client.close();
    const lookUp = (path) => path.split('.').reduce((owner, key) => owner?.[key], { ...sdk, client });
    const lacking = callRows.filter(
      ({ members }) => members.length === 0 || members.some((path) => typeof lookUp(path) !== 'function'),
    );
    expect(lacking).toEqual([]);
  });

  it('gives a command for exactly those of the names that the help lists', async () => {
    const listed = [...(await runCli(['--help'])).stdout.matchAll(/^ {2}([a-z]+)/gm)].map(([, name]) => name);
    const expected = commandRows.map(({ name }) => ({
      name,
      command: listed.includes(name) ? `redress ${name}` : undefined,
    }));
    expect(commandRows).toEqual(expected);
  });
});

let install, admin;
let count = 0;
const fresh = (word) => `${word} ${++count}`;
const namesIn = (items) => items.map(({ name }) => name);
const valuesOf = async (schema, { id }) => (await admin.entries.get(schema, id)).values;
const hours = field('Hours', 'integer');

async function withHours(...amounts) {
  const schema = await newSchema(admin, [hours]);
  const entries = [];
  for (const Hours of amounts) entries.push(await admin.entries.create(schema, { Hours }));
  return { schema, entries };
}

const echo = (word) => `"${process.execPath}" -p "'${word}'"`;
const listMenu = (label) => ({ kind: 'list', items: [{ kind: 'value', label, value: label }] });

/** Each kind's draft carries a word, and `wordOf` finds out which word is in force. */
const kinds = {
  ActiveLink: {
    member: 'activeLinks',
    draft: (word, schema) => ({ schemas: [schema], executeOn: ['submit'], actions: [message('note', word)] }),
    wordOf: async (_, schema) => (await admin.activeLinks.list({ schema }))[0]?.actions[0].text,
  },
  AdminExtension: {
    member: 'adminExtensions',
    draft: (word) => ({ command: echo(word) }),
    wordOf: (name) => admin.adminExtensions.execute(name).then(({ output }) => output.trim(), unlessMissing),
  },
  CharMenu: {
    member: 'menus',
    draft: (word) => ({ source: listMenu(word) }),
    wordOf: (name) => admin.menus.expand(name).then(({ items }) => items[0].label, unlessMissing),
  },
  Escalation: {
    member: 'escalations',
    draft: (word, schema) => ({
      schemas: [schema],
      schedule: { kind: 'interval', seconds: 86_400 },
      actions: [setFields({ 8: `"${word}"` })],
    }),
    async wordOf(name, schema) {
      const entry = await admin.entries.create(schema, { 2: 'ann' });
      await admin.escalationRuns.start(name, { wait: true }).catch(unlessMissing);
      return (await valuesOf(schema, entry))['Short Description'] ?? undefined;
    },
  },
  Filter: {
    member: 'filters',
    draft: (word, schema) => ({ schemas: [schema], operations: ['create'], actions: [message('note', word)] }),
    wordOf: async (_, schema) => (await admin.entries.create(schema, { 2: 'ann' })).messages[0]?.text,
  },
};

function unlessMissing(thrown) {
  if (!/^There is no /.test(thrown.message)) throw thrown;
}

function casesFor(kind, { member, draft, wordOf }) {
  async function created() {
    const [name, schema] = [fresh(kind), await newSchema(admin)];
    await admin[member].create({ name, helpText: 'Ask Ann.', ...draft('first', schema) });
    return [name, schema];
  }
  return {
    [`ARCreate${kind}`]: async () => expect(await wordOf(...(await created()))).toBe('first'),
    async [`ARGet${kind}`]() {
      const [name] = await created();
      const found = await admin[member].get(name);
      expect(found).toMatchObject({ name, helpText: 'Ask Ann.', owner: 'admin' });
      expect(JSON.stringify(found)).toContain('first');
    },
    async [`ARSet${kind}`]() {
      const [name, schema] = await created();
      await admin[member].set(name, draft('second', schema));
      expect(await wordOf(name, schema)).toBe('second');
    },
    async [`ARDelete${kind}`]() {
      const [name, schema] = await created();
      await admin[member].delete(name);
      expect(await wordOf(name, schema)).toBeUndefined();
      expect(namesIn(await admin[member].list())).not.toContain(name);
    },
    async [`ARGetList${kind}`]() {
      const [name] = await created();
      const { modifiedTime } = await admin[member].get(name);
      expect(namesIn(await admin[member].list({ changedSince: modifiedTime }))).toContain(name);
      expect(await admin[member].list({ changedSince: modifiedTime + 1 })).toHaveLength(0);
    },
  };
}

async function initialization() {
  const client = await sdk.login({ server: install.grpc, user: 'ada', password: passwordOf('ada') });
  expect((await client.verify()).user.login).toBe('ada');
  client.close();
}

async function termination() {
  const client = await install.login('ada', passwordOf('ada'));
  const { token } = client;
  await client.logout();
  const again = sdk.connect({ server: install.grpc, token });
  expect(await numberOf(again.verify())).toBe(623);
  again.close();
}

/** A new user who is listening at the place "desk". */
async function listener() {
  const login = fresh('listener');
  const client = await install.addUser(login);
  const stop = new AbortController();
  let first;
  await new Promise((onRegistered, fail) => {
    first = client.notifications.listen({ place: 'desk', signal: stop.signal, onRegistered }).next();
    first.catch(fail);
  });
  const places = async () => (await admin.notifications.registrations(login)).map(({ place }) => place);
  return { login, first, places, stop: () => stop.abort() };
}

async function registration() {
  const { places, stop } = await listener();
  expect(await places()).toEqual(['desk']);
  stop();
}

async function deregistration() {
  const { places, stop, first } = await listener();
  stop();
  expect((await first).done).toBe(true);
  await expect.poll(places, { timeout: 20_000 }).toEqual([]);
}

const cases = {
  ...Object.assign({}, ...Object.entries(kinds).map(([kind, parts]) => casesFor(kind, parts))),

  async ARCreateSchema() {
    const name = fresh('Asset');
    await admin.schemas.create({ name });
    expect((await admin.fields.list(name)).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 15]);
  },
  async ARGetSchema() {
    const name = await newSchema(admin, [], { indexes: [{ fields: [8], unique: true }] });
    expect(await admin.schemas.get(name)).toMatchObject({ name, indexes: [{ fields: [8], unique: true }] });
  },
  async ARSetSchema() {
    const { schema } = await withHours(1);
    const name = fresh('Renamed');
    await admin.schemas.set(schema, { name });
    expect([await admin.entries.count(name), await numberOf(admin.schemas.get(schema))]).toEqual([1, 303]);
  },
  async ARDeleteSchema() {
    const { schema } = await withHours(1);
    expect(await numberOf(admin.schemas.delete(schema))).toBe(315);
    await admin.schemas.delete(schema, { deleteEntries: true });
    expect(await numberOf(admin.schemas.get(schema))).toBe(303);
  },
  async ARGetListSchema() {
    const schema = await newSchema(admin);
    expect(namesIn(await admin.schemas.list())).toEqual(expect.arrayContaining([schema, 'User', 'Group']));
  },

  async ARCreateField() {
    const schema = await newSchema(admin);
    await admin.fields.create(schema, text('Room'));
    expect((await valuesOf(schema, await admin.entries.create(schema, { Room: 'B12' }))).Room).toBe('B12');
  },
  async ARGetField() {
    const { schema } = await withHours();
    expect(await admin.fields.get(schema, 'Hours')).toMatchObject({ id: 536_870_913, type: { kind: 'integer' } });
  },
  async ARSetField() {
    const { schema } = await withHours();
    await admin.fields.set(schema, 'Hours', { type: { kind: 'integer', max: 8 } });
    expect(await numberOf(admin.entries.create(schema, { Hours: 9 }))).toBe(306);
  },
  async ARDeleteField() {
    const { schema, entries } = await withHours(1);
    await admin.fields.delete(schema, 'Hours', { deleteData: true });
    expect(await valuesOf(schema, entries[0])).not.toHaveProperty('Hours');
  },
  async ARGetListField() {
    const { schema } = await withHours();
    expect(namesIn(await admin.fields.list(schema))).toEqual(expect.arrayContaining(['Request ID', 'Hours']));
  },

  async ARCreateEntry() {
    const { schema, entries } = await withHours(1, 2);
    expect(entries.map(({ id }) => id)).toEqual(['000000000000001', '000000000000002']);
    expect(await admin.entries.count(schema)).toBe(2);
  },
  async ARGetEntry() {
    const { schema, entries } = await withHours(3);
    const { values } = await admin.entries.get(schema, entries[0].id, { fields: ['Hours', 'Submitter'] });
    expect(values).toEqual({ Hours: 3, Submitter: 'admin' });
  },
  async ARSetEntry() {
    const { schema, entries } = await withHours(3);
    await admin.entries.set(schema, entries[0].id, { Status: 'Fixed' });
    expect(await valuesOf(schema, entries[0])).toMatchObject({ Hours: 3, Status: 'Fixed' });
    expect(await numberOf(admin.entries.set(schema, entries[0].id, { Hours: 4 }, { getTime: new Date(1e9) }))).toBe(
      309,
    );
  },
  async ARDeleteEntry() {
    const { schema, entries } = await withHours(3);
    await admin.entries.delete(schema, entries[0].id);
    expect(await numberOf(valuesOf(schema, entries[0]))).toBe(302);
  },
  async ARMergeEntry() {
    const { schema } = await withHours();
    const old = { 'Request ID': '000000000000077', 'Create Date': new Date('1996-05-01T12:00:00Z') };
    expect(await valuesOf(schema, await admin.entries.merge(schema, old))).toMatchObject(old);
    expect(await numberOf(admin.entries.merge(schema, old))).toBe(338);
  },
  async ARGetListEntry() {
    const { schema } = await withHours(1, 2, 3);
    const { entries } = await admin.entries.list(schema, { where: "'Hours' > 1", sort: ['-Hours'], fields: ['Hours'] });
    expect(entries.map(({ values }) => values.Hours)).toEqual([3, 2]);
  },
  async ARGetEntryStatistics() {
    const { schema } = await withHours(1, 2, 4);
    expect((await admin.entries.statistics(schema, { statistic: 'sum', target: "'Hours'" }))[0].result).toBe(7);
  },
  async ARLoadARQualifierStruct() {
    const { schema } = await withHours(1, 2, 3);
    const { tree } = await admin.calls.parseQualification({ schema, qualification: "'Hours' >= 2" });
    expect(await admin.entries.count(schema, tree)).toBe(2);
  },
  ARDecodeDiary() {
    expect(sdk.decodeDiary('60\x04ann\x04Called.\x03120\x04bob\x04Fixed.\x03')).toEqual([
      { time: new Date(60_000), user: 'ann', text: 'Called.' },
      { time: new Date(120_000), user: 'bob', text: 'Fixed.' },
    ]);
  },
  ARDecodeStatusHistory() {
    expect(sdk.decodeStatusHistory('60\x04ann\x03\x03120\x04bob\x03', ['New', 'Assigned', 'Fixed'])).toEqual({
      New: { time: new Date(60_000), user: 'ann' },
      Fixed: { time: new Date(120_000), user: 'bob' },
    });
  },

  async ARExecuteAdminExtension() {
    const { name } = await admin.adminExtensions.create({ name: fresh('Greet'), command: echo('Hello $USER$') });
    expect((await admin.adminExtensions.execute(name)).output).toBe('Hello admin\n');
  },
  async ARExpandCharMenu() {
    const { schema } = await withHours(5, 6);
    const { items } = await admin.menus.expand({ kind: 'query', schema, valueField: 'Hours' });
    expect(items.map(({ value }) => value)).toEqual(['5', '6']);
  },
  async ARExport() {
    const { schema } = await withHours();
    const { files } = await admin.exportDefinitions({ items: [{ kind: 'schema', name: schema }] });
    const exported = files[0].content.toString();
    expect(exported.match(/^begin .*/gm)).toEqual(['begin schema']);
    expect(exported).toMatch(/name +: Hours$/m);
  },
  async ARImport() {
    await admin.importDefinitions([{ name: 'tickets.def', content: readFileSync('examples/tickets.def') }]);
    const entry = await admin.entries.create('Ticket', { 8: 'Fire', Priority: 'High' });
    expect((await valuesOf('Ticket', entry))['Assigned To']).toBe('on-call');
  },

  ARInitialization: initialization,
  ARTermination: termination,
  async ARVerifyUser() {
    const ada = await install.login('ada', passwordOf('ada'));
    expect([(await admin.verify()).administrator, (await ada.verify()).administrator]).toEqual([true, false]);
  },
  async ARGetListUser() {
    expect((await admin.users.list()).map(({ login }) => login)).toEqual(expect.arrayContaining(['ada', 'admin']));
    expect((await admin.users.list({ scope: 'myself' })).map(({ login }) => login)).toEqual(['admin']);
  },
  async ARGetListGroup() {
    await install.addGroup('Support', 100, 'view');
    expect(await admin.groups.list()).toContainEqual({ id: 100, names: ['Support'], type: 'view' });
  },

  async ARGetListServer() {
    const file = join(install.folder, 'ar');
    await writeFile(file, `# servers\n${install.grpc} AR;NT\n127.0.0.1:1 NT\n`);
    expect((await sdk.listServers({ file })).map(({ address }) => address)).toEqual([install.grpc]);
  },
  async ARGetListSQL() {
    const { schema } = await withHours(1, 2, 3);
    const found = await admin.server.sql(`SELECT "Hours" FROM "${schema}" ORDER BY 1`, { limit: 2, count: true });
    expect(found).toMatchObject({ rows: [[1], [2]], total: 3 });
  },
  async ARGetServerInfo() {
    await admin.settings.set({ maxEntriesPerList: 5000 });
    expect((await admin.server.info(['MAX_ENTRIES'])).values).toEqual({ MAX_ENTRIES: 5000 });
  },
  async ARSetServerInfo() {
    expect(await numberOf(install.login('visitor', ''))).toBe(623);
    await admin.server.setInfo({ ALLOW_GUESTS: 1 });
    expect((await install.login('another visitor', '')).identity.user.guest).toBe(true);
  },
  async ARGetServerStatistics() {
    const created = async () => (await admin.server.statistics(['CREATE_E_COUNT'])).values.CREATE_E_COUNT;
    const before = await created();
    await withHours(1, 2);
    await expect.poll(created, { timeout: 20_000 }).toBeGreaterThanOrEqual(before + 2);
  },
  async ARGetFullTextInfo() {
    await admin.settings.set({ fullTextStopWords: ['the'] });
    expect((await admin.server.fullTextInfo(['STOPWORD'])).values).toEqual({ STOPWORD: ['the'] });
  },
  async ARSetFullTextInfo() {
    await admin.server.setFullTextInfo({ STOPWORD: ['and', 'or'] });
    expect((await admin.settings.get()).fullTextStopWords).toEqual(['and', 'or']);
  },

  NTInitializationClient: initialization,
  NTInitializationServer: initialization,
  NTTerminationClient: termination,
  NTTerminationServer: termination,
  NTRegisterClient: registration,
  NTRegisterServer: registration,
  NTDeregisterClient: deregistration,
  NTDeregisterServer: deregistration,
  async NTCheckRegisteredClient() {
    expect(await admin.notifications.registrations('ada')).toHaveLength(0);
    await registration();
  },
  async NTNotificationServer() {
    await admin.notifications.send('ada', 'Lunch', { code: 7, codeText: 'canteen' });
    const ada = await install.login('ada', passwordOf('ada'));
    expect((await ada.notifications.list())[0]).toMatchObject({ text: 'Lunch', code: 7, codeText: 'canteen' });
  },
  async NTNotificationClient() {
    const { login, first, stop } = await listener();
    await admin.notifications.send(login, 'Ring');
    expect((await first).value).toMatchObject([{ text: 'Ring' }]);
    stop();
  },
  async NTGetListServer() {
    expect([...(await admin.notifications.servers())]).toEqual([(await admin.settings.get()).serverName]);
  },
};

describe("the manual's calls", () => {
  beforeAll(async () => {
    install = await startInstall({ env: { REDRESS_PROGRAM_DIRS: dirname(process.execPath) } });
    admin = install.admin;
    await install.addUser('ada');
  });
  afterAll(() => install?.stop());

  it('each have a case here', () => {
    expect(Object.keys(cases).sort()).toEqual(callRows.map(({ name }) => name).sort());
  });

  it.each(Object.keys(cases))('%s', (name) => cases[name]());
});
