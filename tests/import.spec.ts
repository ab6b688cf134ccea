import { readFileSync } from 'node:fs';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql } from './support/database.js';
import { block, field, filesOf, filter, join, object, results, schema } from './support/def-files.js';
import { text } from './support/definitions.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const load = (contents, options) => admin.importDefinitions(filesOf(contents), options);

describe('an import', () => {
  it('creates what works at once, whatever the order of the files, and changes nothing the second time', async () => {
    const files = [filter('Greeter', 'Greeted'), schema('Greeted')];
    expect(results(await load(files))).toEqual(['created', 'created']);
    expect((await admin.entries.create('Greeted', { 8: 'you' })).messages).toMatchObject([{ text: 'hello you' }]);
    expect(results(await load(files))).toEqual(['unchanged', 'unchanged']);
  });

  it('as a dry run only reports', async () => {
    expect(results(await load(schema('Imagined'), { dryRun: true }))).toEqual(['created']);
    expect(await numberOf(admin.schemas.get('Imagined'))).toBe(303);
  });

  it('replaces a different definition only when told to, and keeps fields that the file lacks', async () => {
    await load(schema('Evolving'));
    await admin.fields.create('Evolving', text('Local'));
    const { id } = await admin.entries.create('Evolving', { Local: 'kept' });
    const newer = schema('Evolving', {}, field(600000000, 2));

    expect(await numberOf(load(newer))).toBe(317);
    expect(results(await load(newer, { overwrite: true }))).toEqual(['changed']);
    expect((await admin.entries.get('Evolving', id)).values).toMatchObject({ Local: 'kept', F600000000: null });
    expect(await numberOf(load(schema('Evolving', {}, field(600000000, 4)), { overwrite: true }))).toBe(310);
  });

  it('is all or nothing, even when the data refuses its last part', async () => {
    await load(schema('Twins'));
    for (let count = 0; count < 2; count++) await admin.entries.create('Twins', { 8: 'same' });
    const tables = () =>
      sql(
        install,
        `SELECT attrelid, attname FROM pg_attribute JOIN pg_class c ON c.oid = attrelid WHERE relnamespace = 'entries'::regnamespace AND NOT attisdropped ORDER BY 1, 2`,
      );
    const before = await tables();

    const file =
      schema('Innocent') + filter('Bystander', 'Innocent') + schema('Twins', { index: '1\\8\\1' }, field(600000000, 2));
    expect(await numberOf(load(file, { overwrite: true }))).toBe(382);
    expect([await numberOf(admin.schemas.get('Innocent')), await numberOf(admin.filters.get('Bystander'))]).toEqual([
      303, 323,
    ]);
    expect(await tables()).toEqual(before);
  });

  it('names the line at which a file is cut off or foreign', async () => {
    const { messages } = await refusalOf(load([schema('Cut').slice(0, 200), '<?xml version="1.0"?>\n']));
    expect(messages).toMatchObject([
      { number: 402, text: expect.stringMatching(/0\.def.*line \d+/) },
      { number: 402, text: expect.stringMatching(/1\.def.*line 1/) },
    ]);
  });

  it('lists every missing schema, or leaves out what needs them', async () => {
    const file = schema('Present') + filter('Lost', 'Absent 1') + filter('Half lost', ['Absent 2', 'Present']);
    expect((await refusalOf(load(file))).messages.map((it) => [it.number, it.schema])).toEqual([
      [303, 'Absent 1'],
      [303, 'Absent 2'],
    ]);
    expect(results(await load(file, { skipUnresolved: true }))).toEqual(['created', 'skipped', 'created']);
  });

  it('takes members before their joins, which then work, and treats missing members as missing schemas', async () => {
    const file =
      join('Outer', 'Inner', 'Right') + join('Inner', 'Left', 'Right') + filter('On join', 'Outer') + schema('Left');
    expect((await refusalOf(load(file))).messages.map((it) => it.schema)).toEqual(['Right', 'Right']);
    expect(results(await load(file, { skipUnresolved: true }))).toEqual(['skipped', 'skipped', 'skipped', 'created']);
    expect(results(await load([file, schema('Right')]))).toEqual([
      'created',
      'created',
      'created',
      'unchanged',
      'created',
    ]);

    await admin.entries.create('Left', { 8: 'key' });
    await admin.entries.create('Right', { 4: 'key', 8: 'found' });
    expect((await admin.entries.list('Inner', { fields: ['F8'] })).entries).toMatchObject([
      { values: { F8: 'found' } },
    ]);
    expect(await numberOf(load(join('Ring 1', 'Ring 2', 'Left') + join('Ring 2', 'Ring 1', 'Left')))).toBe(303);
  });

  it("only remarks on a table's missing schema", async () => {
    const table = field(600000000, 33, { option: 4, 'tablefield-schema': 'Elsewhere', 'tablefield-server': '@' });
    expect((await load(object('schema', { name: 'Console', 'schema-type': 4 }, table))).objects).toMatchObject([
      { result: 'created', remarks: [expect.stringContaining('"Elsewhere"')] },
    ]);
  });

  it('takes only the chosen items, and refuses a choice that the files lack', async () => {
    const file = schema('Picked') + schema('Passed over') + filter('Picked', 'Absent');
    expect((await load(file, { items: [{ kind: 'schema', name: 'Picked' }] })).objects).toMatchObject([
      { kind: 'schema' },
    ]);
    expect(await numberOf(admin.schemas.get('Passed over'))).toBe(303);
    expect(await numberOf(load(file, { items: [{ kind: 'menu', name: 'Picked' }] }))).toBe(9102);
  });

  it('runs nothing here that names another server, unless that name is mapped', async () => {
    const push = block('   action', { 'push-field': '0\\4\\PROD\\6\\Target\\1\\8\\0\\4\\3\\101\\4\\2\\hi\\' });
    const menu = object('char menu', { name: 'Remote', 'char-menu': '0\\2\\6\\Target\\4\\PROD\\8\\8\\0\\0\\' });
    const file = schema('Source') + schema('Target') + filter('Far', 'Source', push) + menu;
    const naming = { remarks: [expect.stringContaining('"PROD"')] };

    expect((await load(file)).objects.slice(2)).toMatchObject([naming, { ...naming, result: 'created' }]);
    expect(await numberOf(admin.entries.create('Source', {}))).toBe(9006);
    expect(await numberOf(admin.menus.expand('Remote'))).toBe(9250);
    expect(results(await load(file, { serverNames: ['prod'], overwrite: true })).slice(2)).toEqual([
      'changed',
      'changed',
    ]);
    await admin.entries.create('Source', {});
    expect(await admin.entries.count('Target')).toBe(1);
    expect((await admin.menus.expand('Remote')).items).toMatchObject([{ value: 'hi' }]);
  });

  it('runs an overlay in place of its origin, and exports both', async () => {
    const layered = (name, layer, text) =>
      object(
        'filter',
        { name, 'schema-name': 'Layered', 'filter-op': 4, 'object-prop': `1\\90015\\2\\${layer}\\` },
        block('   action', { 'message-type': 0, 'message-num': 10000, 'message-text': text }),
      );
    const partial = object('schema', { name: 'Layered__o', 'object-prop': '1\\90015\\2\\2\\' }, field(600000000, 2));
    const file = (text) => schema('Layered') + partial + layered('Layer', 1, 'theirs') + layered('Layer__o', 2, text);
    expect(results(await load(file('ours')))).toEqual(['created', 'unsupported', 'unsupported', 'created']);
    await load(file('newer'), { overwrite: true });
    expect((await admin.entries.create('Layered', {})).messages).toMatchObject([{ text: 'newer' }]);

    const { files } = await admin.exportDefinitions({ items: [{ name: 'Layer' }] });
    expect(results(await admin.importDefinitions(files))).toEqual(['unchanged', 'unsupported']);
  });

  it('says where the other is, if the files hold a definition twice and differently', async () => {
    const files = [schema('Doubled'), schema('Doubled', { 'help-text': 'later' })];
    const text = expect.stringContaining('is in 0.def, line 1');
    expect((await load(files, { dryRun: true })).messages).toMatchObject([{ number: 9114, text }]);
    expect((await refusalOf(load(files))).messages).toMatchObject([{ number: 317, text }]);
    expect((await load(files, { overwrite: true })).messages).toMatchObject([{ number: 9114, text }]);
  });

  it('warns if it gives stored choices another meaning, and so does a rollback', async () => {
    const graded = (...labels) => schema('Graded', {}, field(600000000, 6, { 'enum-value': labels }));
    await load(graded('Low', 'High'));
    const { versions } = await admin.calls.listDefinitionVersions({ pageSize: 1 });
    expect((await load(graded('Low', 'Medium', 'High'), { overwrite: true })).messages).toMatchObject([
      { number: 9113, text: expect.stringMatching(/held "High" .* now read "Medium"/) },
    ]);
    expect((await admin.definitionHistory.rollBack(versions[0].version)).messages).toMatchObject([
      { number: 9113, text: expect.stringMatching(/held "Medium" .* now read "High"/) },
    ]);
  });

  it('keeps permissions for unknown groups, which grant nothing', async () => {
    const { objects } = await load(schema('Foreign', { permission: '777\\1' }));
    expect(objects[0].remarks).toEqual([expect.stringContaining('777')]);
    await admin.schemas.set('Foreign', { helpText: 'can still be edited' });
    expect((await admin.schemas.get('Foreign')).permissions).toEqual([{ group: 777, hidden: false }]);
    expect(await numberOf((await install.addUser('outsider')).entries.list('Foreign'))).toBe(353);
  });

  it('says what stays in force, if the new version of an object is unsupported or skipped', async () => {
    await load(schema('Lasting') + filter('Old hand', 'Lasting') + filter('Old guard', 'Lasting'));
    const newer =
      schema('Lasting', { 'schema-type': 5 }) +
      schema('Plug-in', { 'schema-type': 5 }) +
      filter('Old hand', 'Plug-in') +
      filter('Old guard', 'Nowhere');
    const { objects, messages } = await load(newer, { overwrite: true, skipUnresolved: true });

    expect(objects.map(({ result, remarks }) => [result, /stays in force/.test(remarks.at(-1))])).toEqual([
      ['unsupported', true],
      ['unsupported', false],
      ['unsupported', true],
      ['skipped', true],
    ]);
    expect(messages).toMatchObject([{ number: 55, text: expect.stringContaining('For 3 of them') }]);
    expect((await admin.entries.create('Lasting', { 8: 'you' })).messages).toHaveLength(2);
  });

  it('reports what it cannot run, and never skips it silently', async () => {
    const plugIn = block('   action', { 'set-field': '0\\8\\108\\4\\Plug\\0\\0\\' });
    const report = await load(
      schema('Plugged') + filter('Plug', 'Plugged', plugIn) + object('lock block', { name: 'Lock' }),
    );
    expect(report).toMatchObject({
      objects: [{}, { remarks: { length: 1 } }, { result: 'unsupported' }],
      messages: [{ number: 55 }],
    });
    expect(await refusalOf(admin.entries.create('Plugged', {}))).toMatchObject({
      number: 9006,
      message: expect.stringContaining('"Plug"'),
    });
  });
});

describe("a site's User and Group", () => {
  const open = { permission: '0\\2', 'create-mode': 1, maxlength: 30 };
  const theirs = (length) =>
    schema(
      'User',
      { permission: '0\\1', 'schema-admin': 5, index: ['1\\600000000\\0', '1\\104\\1'] },
      block('vui ', { id: 1, name: 'Site' }),
      field(101, 4, { ...open, 'display-instance': '1\\1\\20\\4\\5\\Login\\' }),
      field(102, 4, open),
      field(104, 4, open),
      field(600000000, 4, { name: 'Department', maxlength: length }),
      field(600000001, 4, { name: 'Full Name', maxlength: 30 }),
    );
  const yaml = (content) => [{ name: 'site.yaml', content: Buffer.from(content) }];

  it('add their own fields, indexes, views and workflow, and change nothing that guards the directory', async () => {
    const builtIn = () => Promise.all([7, 8, 102, 104].map((id) => admin.fields.get('User', id)));
    const [fields, definition, login] = [
      await builtIn(),
      await admin.schemas.get('User'),
      await admin.fields.get('User', 101),
    ];
    const note = block('   action', { 'message-type': 0, 'message-num': 10000, 'message-text': 'in $600000000$' });
    const file = theirs(30) + filter('Welcome', 'User', note);
    expect((await load(file, { dryRun: true })).messages).toEqual([]);
    expect(results(await load(file))).toEqual(['changed', 'created']);

    expect(await builtIn()).toEqual(fields);
    expect(await admin.fields.get('User', 101)).toMatchObject({
      name: login.name,
      option: 'required',
      permissions: [],
      displays: [{ viewId: 1 }],
    });
    expect(await admin.schemas.get('User')).toMatchObject({
      permissions: [],
      subadministratorGroups: [],
      indexes: [...definition.indexes, { fields: [600000000], unique: false }],
    });
    const made = await admin.entries.create('User', { 101: 'sue', Department: 'Sales', 'Full Name (600000001)': 'S' });
    expect(made.messages).toMatchObject([{ text: 'in Sales' }]);

    expect(results(await load(file))).toEqual(['unchanged', 'unchanged']);
    expect(await numberOf(load(theirs(40)))).toBe(317);
    expect(results(await load(theirs(40), { overwrite: true }))).toEqual(['changed']);
  });

  it.each(['def', 'yaml'])('are exported as %s only by name, and that imports again', async (format) => {
    await admin.fields.create('User', text('Badge'));
    const textOf = async (items) =>
      (await admin.exportDefinitions({ format, items })).files.map(({ content }) => String(content)).join('');
    expect(await textOf([])).not.toContain('Badge');
    const { files } = await admin.exportDefinitions({ format, items: [{ name: 'User' }] });
    expect(results(await admin.importDefinitions(files))).toEqual(['unchanged']);

    await admin.fields.delete('User', 'Badge');
    expect(results(await admin.importDefinitions(files))).toEqual(['changed']);
    expect(await admin.fields.get('User', 'Badge')).toMatchObject({ type: { kind: 'character' } });
    await admin.fields.delete('User', 'Badge');
  });

  it('can be extended by a short YAML file, whose workflow names the built-in fields', async () => {
    await admin.importDefinitions(
      yaml(`schema: Group
fields:
  Cost Centre: { type: character }
---
filter: Book it
schemas: [Group]
operations: [create]
if: "'Status' = \\"Current\\""
then:
  - setFields: { Cost Centre: $Long Group Name$ }
`),
    );
    const values = { 'Group Name': 'Ops', 'Group ID': 900, 8: 'Operations' };
    const { id } = await admin.entries.create('Group', values);
    expect((await admin.entries.get('Group', id)).values['Cost Centre']).toBe('Operations');
  });

  it('bring no Assignee Group field that would open a built-in one', async () => {
    await admin.fields.set('User', 104, { permissions: [{ group: 7, access: 'change' }] });
    const { objects } = await load(schema('User', {}, field(112, 4, open)), { overwrite: true });
    expect(objects).toMatchObject([{ result: 'unchanged', remarks: { 1: expect.stringContaining('"F112"') } }]);
    expect(await numberOf(admin.fields.get('User', 112))).toBe(314);
  });
});

describe.skipIf(!hasRemedyExports)('files from real Remedy servers', () => {
  const real = (name, options) =>
    admin.importDefinitions([{ name, content: readFileSync(remedyExport(name)) }], options);

  it('aptest45.def gives its note for Status Assigned only', async () => {
    await real('aptest45.def');
    const create = (Status) =>
      admin.entries.create('ARSperl Test', { Submitter: 'ada', 'Short Description': 'Try', Status });
    const [assigned, fresh] = [await create('Assigned'), await create('New')];

    expect([assigned.id, numbers(assigned), numbers(fresh)]).toEqual(['000000000000001', [10000], []]);
    expect((await admin.entries.list('ARSperl Test', { where: `'Status' = "Assigned"` })).entries).toMatchObject([
      { id: assigned.id },
    ]);
  });
});

it("runs the README's first ticket", async () => {
  expect(await install.cli(['import', 'examples/tickets.def'])).toMatchObject({ code: 0, stderr: '' });
  const created = await install.cli([
    'entry',
    'create',
    'Ticket',
    'Short Description=The printer is on fire',
    'Priority=High',
  ]);
  expect(created.stdout + created.stderr).toContain('This ticket has gone to on-call.');
  const listed = await install.cli([
    'entry',
    'list',
    'Ticket',
    '--where',
    `'Priority' = "High"`,
    '--fields',
    'Status,Assigned To',
  ]);
  expect(listed.stdout).toMatch(/TKT000000000001\s+Assigned\s+on-call/);
});
