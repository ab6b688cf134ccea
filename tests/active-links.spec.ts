import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { character, linkEvents } from '@redress/model';
import { hasRemedyExports, remedyExport, startDatabase, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql } from './support/database.js';
import {
  change,
  field,
  message,
  newFilter,
  newSchema,
  preset,
  push,
  run,
  service,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { MemoryWindow } from './support/memory-window.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

const hostile = `"; touch x; $(id) '`;
const agents = 60;
let root, database, install, admin, ann, outsider, people;
let count = 0;

const open = { permissions: change(0), createMode: 'open' };
const form = () =>
  newSchema(
    admin,
    [
      { id: 1, permissions: view(0) },
      text('A', open),
      text('B', { ...open, default: preset('usual') }),
      field('N', 'integer', open),
      text('Locked', { permissions: view(0), createMode: 'protected' }),
    ],
    { permissions: usableBy(0), listFields: [{ field: 'B', width: 20, separator: '' }] },
  );
async function link(schema, actions, rest = {}) {
  const name = rest.name ?? `Link ${++count}`;
  await admin.activeLinks.create({
    name,
    schemas: [schema],
    groups: [agents],
    executeOn: ['loaded'],
    actions,
    ...rest,
  });
  return name;
}
/** Ann's window on a new schema, after one link has run in it. */
async function after(actions, settings) {
  const schema = await form();
  const name = await link(schema, actions);
  const window = await MemoryWindow.open(ann, schema, settings);
  return Object.assign(window, { name, wentOn: await window.fire('loaded') });
}
const note = (content) => message('note', content);
const focus = (name) => ({ kind: 'changeField', field: name, focus: true, properties: [] });
const literal = (content) => `"${content.replaceAll('"', '""')}"`;
const fromProcess = (command) => `PROCESS(${literal(command)})`;
const fromSql = (statement, rest) => `SQL(${literal(statement)}, ${rest})`;
const lookup = (take, options = '') => `LOOKUP("${people}", '${take}', 'A' = $A$${options})`;
const valuesIn = async (schema, name) =>
  (await admin.calls.listEntries({ schema, sort: [], projection: { fields: [name] } })).entries.map(
    ({ values }) => values.get(name)?.value,
  );

beforeAll(async () => {
  root = await mkdtemp(join(tmpdir(), 'redress-test-'));
  await Promise.all(['bin', 'work'].map((name) => mkdir(join(root, name))));
  const scripts = { show: 'printf "[%s]" "$@"', record: 'printf "%s" "$2" > "$1"' };
  for (const [name, body] of Object.entries(scripts))
    await writeFile(join(root, 'bin', name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  database = await startDatabase();
  await sql(
    { databaseUrl: database.url },
    `CREATE ROLE clerk LOGIN PASSWORD 'clerk'; CREATE TABLE notes (who text, note text); GRANT ALL ON notes TO clerk;
     INSERT INTO notes VALUES ('bob', 'first'), ('bob', 'second')`,
  );
  install = await startInstall({
    env: {
      REDRESS_DATABASE_URL: database.url,
      REDRESS_SQL_URL: Object.assign(new URL(database.url), { username: 'clerk', password: 'clerk' }).href,
      REDRESS_PROGRAM_DIRS: join(root, 'bin'),
      TMPDIR: join(root, 'work'),
    },
  });
  admin = install.admin;
  await install.addGroup('Agents', agents);
  [ann, outsider] = [await install.addUser('ann', { groups: [agents] }), await install.addUser('outsider')];
  people = await form();
  for (const [A, B, N] of [
    ['smith', 'Jo', 1],
    ['smith', 'Al', 2],
    ['jones', 'Di', 3],
    [null, 'Nameless', 4],
  ])
    await admin.entries.create(people, { A, B, N });
});
afterAll(async () => {
  await install?.stop();
  await database?.stop();
  await rm(root, { recursive: true, force: true });
});

describe('events', () => {
  it('each run their own links, those of a field or a button only for that one', async () => {
    const schema = await form();
    for (const event of linkEvents)
      await link(schema, [note(event)], { executeOn: [event], focusField: 'A', buttonField: 'A' });
    const displays = [{ viewId: 1, label: 'Go', properties: [] }];
    const own = await link(schema, [note('own')], { executeOn: ['button'], displays });
    await link(schema, [note('off')], { enabled: false });
    const window = await MemoryWindow.open(admin, schema);

    for (const event of linkEvents) await window.fire(event, 'A');
    for (const event of ['button', 'return', 'menuOpen', 'menuChoice', 'gainFocus', 'loseFocus'])
      await window.fire(event, 'B');
    await window.links.fire('button', { link: own });
    expect(window.texts).toEqual([...linkEvents, 'own']);
    expect(window.links.buttons.map(({ name }) => name)).toEqual([own]);
  });

  it('run links by order then name, with else actions, goto and guides, until an error', async () => {
    const schema = await form();
    const inGuide = { executeOn: [] };
    await link(schema, [setFields({ N: '$N$ + 1' })], { ...inGuide, name: 'Count' });
    await link(schema, [{ kind: 'gotoLabel', label: 'again' }], {
      ...inGuide,
      name: 'Repeat',
      qualification: `'N' < 3`,
      elseActions: [{ kind: 'exitGuide', all: false }],
    });
    await link(schema, [note('skipped')], { name: 'Skipped', order: 3 });
    const members = ['Count', 'Repeat', 'Skipped'].map((name) => ({ kind: 'member', name }));
    const steps = [{ kind: 'label', name: 'again' }, ...members];
    await admin.guides.create({ name: 'Loop', type: 'activeLink', schemas: [schema], groups: [agents], steps });
    await link(schema, [note('$N$'), { kind: 'goto', order: '4' }], { name: 'b', order: 2 });
    await link(schema, [{ kind: 'callGuide', guide: 'Loop' }, note('a')], { name: 'a', order: 2 });
    await link(schema, [message('error', 'Stop'), note('never')], { order: 4 });
    await link(schema, [note('never')], { order: 5 });

    const window = await MemoryWindow.open(ann, schema);
    expect(await window.fire('loaded')).toBe(false);
    expect(window.texts).toEqual(['a', '3', 'Stop']);
    const stranger = await MemoryWindow.open(outsider, schema);
    expect([await stranger.fire('loaded'), stranger.texts]).toEqual([true, []]);
  });

  it('end an endless loop with an error that names the link', async () => {
    const window = await after([{ kind: 'goto', order: '0' }]);
    expect(window.messages).toMatchObject([{ number: 298, text: expect.stringContaining(window.name) }]);
  });

  it.each([false, true])('do not loop when links pass the focus back and forth (late: %s)', async (focusesLate) => {
    const schema = await form();
    await link(schema, [note('A'), focus('B')], { executeOn: ['gainFocus'], focusField: 'A' });
    await link(schema, [note('B'), focus('A')], { executeOn: ['gainFocus'], focusField: 'B' });
    const window = await MemoryWindow.open(ann, schema, { focusesLate });
    await window.fire('gainFocus', 'A');
    for (let turn = 0; turn < 10; turn++) await window.lateEvents.shift()?.();
    expect(window.texts).toEqual(['A', 'B']);
  });

  it('take turns, except those of a commit, which an error on submit stops', async () => {
    const schema = await form();
    await link(schema, [{ kind: 'commit' }, note('saved')]);
    await link(schema, [message('error', 'Needs A')], { executeOn: ['submit'], qualification: `'A' = $NULL$` });
    await link(schema, [note('$LASTID$')], { executeOn: ['afterSubmit'] });
    await link(schema, [note('next')], { executeOn: ['display'] });
    const window = await MemoryWindow.open(ann, schema);

    expect(await window.fire('loaded')).toBe(false);
    window.type({ A: 'given' });
    expect(await Promise.all([window.fire('loaded'), window.fire('display')])).toEqual([true, true]);
    expect(window.texts).toEqual(['Needs A', '000000000000001', 'saved', 'next']);
    expect(await valuesIn(schema, 'A')).toEqual(['given']);
  });
});

describe('actions', () => {
  it('read keywords from the user and the window', async () => {
    const keywords = note('$USER$|$OPERATION$|$VUI$|$SERVER$|$LASTCOUNT$|$B$|$GROUPS$');
    const window = await after([setFields({ B: '$DEFAULT$' }), keywords], { mode: 'modifyAll' });
    expect(window.texts).toEqual([expect.stringMatching(/^ann\|SET ALL\|Main\|redress\|0\|usual\|.*Agents/)]);
  });

  it('look values up, with one pick list for one search', async () => {
    const picking = [setFields({ B: lookup('B', ', IF MANY PICK'), N: lookup('N', ', IF MANY PICK') })];
    const window = await after([...picking, note('$LASTCOUNT$')], { typed: { A: 'smith' }, choose: () => 1 });
    expect(window.did).toEqual([{ pick: { schema: people, choices: ['Jo', 'Al'], more: false } }]);
    expect([window.shows('B'), window.shows('N'), window.texts]).toEqual(['Al', '2', ['2']]);

    Object.assign(window, { choose: () => undefined, messages: [] }).type({ B: 'kept' });
    expect([await window.fire('loaded'), window.shows('B'), window.texts]).toEqual([false, 'kept', []]);
  });

  it('follow the options for no match and several, and match nothing with an empty field', async () => {
    const window = await after([setFields({ B: lookup('B', ', IF NONE ERROR, IF MANY ERROR') })]);
    for (const A of ['smith', `" OR 1 = 1 OR "`, 'jones']) {
      window.type({ A });
      await window.fire('loaded');
    }
    expect([numbers(window), window.shows('B')]).toEqual([[380, 381, 380], 'Di']);
  });

  it("push fields with the user's own rights", async () => {
    const target = await form();
    const where = { qualification: `'A' = $A$` };
    const window = await after(
      [
        push(target, { A: '$A$', N: '1' }, where),
        push(target, { A: '$A$', N: '2' }),
        note('$LASTID$'),
        push(target, { B: '"all"' }, { ...where, matches: 'all' }),
        push(target, { B: '"never"' }, { ...where, matches: 'nothing' }),
        push(target, { N: '10' }, where),
        push(target, { N: '20' }, { ...where, matches: 'pick' }),
        push(target, { Locked: '"x"' }, where),
      ],
      { typed: { A: 'key' }, choose: () => 1 },
    );
    expect([await valuesIn(target, 'B'), await valuesIn(target, 'N')]).toEqual([
      ['all', 'all'],
      [10, 20],
    ]);
    expect(window.messages).toMatchObject([{ text: '000000000000002' }, { number: 330 }]);
  });

  it('call a service', async () => {
    const doubler = await form();
    await newFilter(admin, doubler, ['service'], [setFields({ N: '$N$ * 2' }), note('doubled')]);
    const window = await after([service(doubler, { N: '$N$' }, { A: '$N$' })], { typed: { N: '21' } });
    expect([window.shows('A'), window.texts]).toEqual(['42', ['doubled']]);
  });

  it('take the outputs of a dialog only if it was committed', async () => {
    const dialog = await form();
    await link(dialog, [setFields({ B: '$A$ + " in " + $OPERATION$' })], { executeOn: ['windowOpen'] });
    const ok = [{ kind: 'commit' }, { kind: 'closeWindow', all: false }];
    await link(dialog, ok, { executeOn: ['button'], buttonField: 'A' });
    const opening = { ...service(dialog, { A: '$USER$' }, { A: '$B$' }), kind: 'openWindow', mode: 'dialog' };

    const window = await after([opening], { typed: { A: 'before' } });
    expect(window.shows('A')).toBe('before');
    window.inDialog = (opened) => opened.fire('button', 'A');
    await window.fire('loaded');
    expect(window.shows('A')).toBe('ann in DIALOG');
  });

  it('open and close windows, change fields and run macros', async () => {
    const look = { focus: false, access: 'readOnly', hidden: true, label: 'New' };
    const window = await after(
      [
        { ...service(people, {}, {}), kind: 'openWindow', mode: 'modify', qualification: `'A' = $A$` },
        { kind: 'changeField', field: 'B', ...look, properties: [{ id: 225, dataType: 6, value: 1 }] },
        { kind: 'macro', name: 'Find', text: '', parameters: [{ name: 'who', value: 'Mr $A$' }] },
        { kind: 'closeWindow', all: true },
      ],
      { typed: { A: 'jones' } },
    );
    expect(window.did).toMatchObject([
      { open: { schema: people, mode: 'modify' } },
      { ...look, table: 'refresh', properties: [] },
      { macro: { name: 'Find', parameters: [{ name: 'who', value: 'Mr jones' }] } },
      { close: { all: true } },
    ]);
    const found = await ann.calls.listEntries({ ...window.did[0].open, sort: [], projection: { fields: [] } });
    expect(found.entries.map(({ id }) => id)).toEqual(['000000000000003']);
  });

  it("carry out Remedy's client commands, and those that compute", async () => {
    const schema = await form();
    await link(schema, [note('returned')], { executeOn: ['return'], focusField: 'A' });
    const values = { N: fromProcess('GET-CHANGE-FLAG'), A: fromProcess('Application-Generate-GUID XY') };
    await link(schema, [
      run('SET-CHANGE-FLAG 1'),
      setFields({ ...values, B: fromProcess('PERFORM-ACTION-GET-FIELD-LABEL N') }),
      ...['ACTIVE-LINK 2 A', 'TABLE-REFRESH B', 'APPLY'].map((it) => run(`PERFORM-ACTION-${it}`)),
    ]);
    const window = await MemoryWindow.open(ann, schema);
    await window.fire('loaded');
    expect([window.texts, window.did]).toMatchObject([['returned'], [{ table: 'refresh' }]]);
    expect([await valuesIn(schema, 'N'), await valuesIn(schema, 'B')]).toEqual([[1], ['N']]);
    expect(window.shows('A')).toMatch(/^XY\w{28}$/);
  });

  it('open URLs whose scheme and host no value can change', async () => {
    const commands = [
      'https://example.test/$A$/$B$?q=$A$',
      'PERFORM-ACTION-OPEN-URL --target current mailto:$A$',
      '$A$',
    ];
    const window = await after(commands.map(run), { typed: { A: 'javascript:a@b/?c', B: '..' } });
    expect(window.did).toEqual([
      { url: 'https://example.test/javascript%3Aa%40b%2F%3Fc/%252E%252E?q=javascript%3Aa%40b%2F%3Fc', target: 'new' },
      { url: 'mailto:javascript%3Aa@b%2F%3Fc', target: 'current' },
    ]);
    expect(numbers(window)).toEqual([9001]);
    window.type({ A: 'https://whole.test/x' });
    await window.fire('loaded');
    expect(window.did.at(-1).url).toBe('https://whole.test/x');

    for (const url of ['https://$A$/', 'https://example.test$A$', 'PERFORM-ACTION-OPEN-URL $A$://example.test'])
      expect(await numberOf(link(people, [run(url)]))).toBe(9004);
  });

  it('name an action that cannot run', async () => {
    const window = await after([{ kind: 'unsupported', description: 'DDE', source: 'dde-service: Excel' }]);
    expect(window.messages).toMatchObject([{ number: 9006, text: expect.stringMatching(/Link \d+.*DDE/) }]);
  });
});

describe('commands on the server', () => {
  it('take a hostile value as one argument or parameter', async () => {
    const file = join(root, 'recorded');
    const window = await after(
      [
        run(`record ${file} $A$`),
        { kind: 'directSql', sql: `INSERT INTO notes VALUES ('$USER$', '$A$')` },
        setFields({
          B: fromProcess('show $A$ $OPERATION$'),
          Locked: fromSql(`SELECT note FROM notes WHERE who = 'ann' AND note = '$A$'`, '1'),
        }),
      ],
      { typed: { A: hostile } },
    );
    expect(window.messages).toEqual([]);
    expect([window.shows('B'), window.shows('Locked')]).toEqual([`[${hostile}][CREATE]`, hostile]);
    expect(await readFile(file, 'utf8')).toBe(hostile);
    expect((await readdir(root, { recursive: true })).filter((path) => /(^|\/)x$/.test(path))).toEqual([]);
  });

  it('offer the rows of a query to pick from, and otherwise give only what the link takes', async () => {
    const query = `SELECT who, note FROM notes WHERE who = 'bob' ORDER BY note`;
    const window = await after(
      [
        setFields({ A: fromSql(query, '1, IF MANY PICK'), B: fromSql(query, '2, IF MANY PICK') }),
        setFields({ Locked: fromSql(query, '2') }),
      ],
      { choose: () => 1 },
    );
    expect(window.did).toEqual([{ pick: { choices: ['bob  first', 'bob  second'], more: false } }]);
    expect(['A', 'B', 'Locked'].map((name) => window.shows(name))).toEqual(['bob', 'second', 'first']);
    const request = { link: window.name, schema: window.schema.name, action: 1, value: 0, values: new Map() };
    expect((await ann.calls.runLinkCommand(request)).rows).toEqual([{ values: [null, character('first')] }]);
  });

  it('run only for those who have the link, as themselves, and keep their text from them', async () => {
    const schema = await form();
    const name = await link(schema, [setFields({ B: fromProcess('show s3cret $USER$') }), note('no command')]);
    const request = { link: name, schema, action: 0, value: 0, values: new Map(), keywords: { USER: 'admin' } };
    const ask = (client, changes) => client.calls.runLinkCommand({ ...request, ...changes });

    expect((await ask(ann)).rows).toEqual([{ values: [character('[s3cret][ann]')] }]);
    expect(JSON.stringify([await ann.activeLinks.get(name), await ann.activeLinks.list()])).not.toContain('s3cret');
    expect(JSON.stringify(await admin.activeLinks.get(name))).toContain('s3cret');
    expect(await numberOf(ask(outsider))).toBe(346);
    expect(await numberOf(ask(ann, { schema: people }))).toBe(346);
    for (const elsewhere of [{ action: 1 }, { value: -1 }, { elseBranch: true }])
      expect(await numberOf(ask(ann, elsewhere))).toBe(9001);
    expect((await refusalOf(ask(ann, { values: new Map([['N', character('many')]]) }))).number).toBe(310);
    await admin.activeLinks.set(name, { enabled: false });
    expect(await numberOf(ask(ann))).toBe(346);
  });

  it("delete entries with the caller's rights", async () => {
    const target = await form();
    for (const A of ['one', 'two', 'three']) await admin.entries.create(target, { A });
    const typed = { A: 'two' };
    const commands = [`Delete-Entry "${target}" 000000000000001`, `Query-Delete-Entry "${target}" 'A' = "$A$"`];
    const window = await after(
      commands.map((it) => run(`Application-${it}`)),
      { typed },
    );
    expect([numbers(window), await valuesIn(target, 'A')]).toEqual([[304], ['one', 'two', 'three']]);
    await (await MemoryWindow.open(admin, window.schema.name, { typed })).fire('loaded');
    expect(await valuesIn(target, 'A')).toEqual(['three']);
  });
});

it("keeps the macro in a subadministrator's link to their own schemas", async () => {
  const schema = await form();
  await admin.schemas.set(schema, { subadministratorGroups: [agents] });
  const owner = await install.addUser('owner', { groups: [5, agents] });
  const create = (content) =>
    owner.activeLinks.create({
      name: 'Errand',
      schemas: [schema],
      groups: [0],
      executeOn: ['loaded'],
      actions: [{ kind: 'macro', name: 'Errand', text: content, parameters: [] }],
    });
  const own = `submit ${schema}\n  set A = one`;

  for (const content of ['', `${own}\nquery User\nmodify-all\n  set Group List = Administrator`])
    expect(await numberOf(create(content))).toBe(304);
  await create(own);
});

it.skipIf(!hasRemedyExports)('runs the link in an export from Remedy', async () => {
  const content = await readFile(remedyExport('aptest51.def'));
  await admin.importDefinitions([{ name: 'aptest51.def', content }], { skipUnresolved: true });
  const window = await MemoryWindow.open(admin, 'ARSperl Test');

  expect([await window.fire('display'), window.shows(536870918)]).toEqual([true, expect.stringMatching(/^1\.23/)]);
  window.type({ 4: 'jcmurphy' });
  expect([await window.fire('submit'), numbers(window)]).toEqual([true, [12345]]);
});
