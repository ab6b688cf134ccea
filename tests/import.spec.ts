import { readdirSync, readFileSync } from 'node:fs';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql } from './support/database.js';
import { text } from './support/definitions.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const lines = (attributes) =>
  Object.entries(attributes)
    .flatMap(([label, values]) => [values].flat().map((value) => `   ${label}: ${value}\n`))
    .join('');
const block = (kind, attributes) => `${kind} {\n${lines(attributes)}}\n`;
const object = (kind, attributes, ...blocks) =>
  `begin ${kind}\n${lines({ 'export-version': 12, ...attributes })}${blocks.join('')}end\n`;
const field = (id, datatype, rest) => block('field', { id, name: `F${id}`, datatype, option: 2, ...rest });
const core = [
  field(1, 4, { option: 3, maxlength: 15 }),
  ...[2, 4, 8].map((id) => field(id, 4, { maxlength: 30 })),
  field(5, 4, { option: 3, maxlength: 30 }),
  ...[3, 6].map((id) => field(id, 7, { option: 3 })),
  field(7, 6, { option: 1, 'enum-value': ['Open', 'Done'], default: 0 }),
  field(15, 4, { option: 3 }),
];
const schema = (name, attributes = {}, ...fields) => object('schema', { name, ...attributes }, ...core, ...fields);
const note = block('   action', { 'message-type': 0, 'message-num': 10000, 'message-text': 'hello $8$' });
const filter = (name, schemas, action = note) =>
  object('filter', { name, 'schema-name': schemas, 'filter-op': 4, enable: 1 }, action);

const load = (contents, options) =>
  admin.importDefinitions(
    [contents].flat().map((content, at) => ({ name: `${at}.def`, content: Buffer.from(content) })),
    options,
  );
const results = ({ objects }) => objects.map(({ result }) => result);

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
    expect(results(await load(file, { skipUnresolved: true }))).toEqual(['created', 'notImported', 'created']);
  });

  it('keeps permissions for unknown groups, which grant nothing', async () => {
    const { objects } = await load(schema('Foreign', { permission: '777\\1' }));
    expect(objects[0].remarks).toEqual([expect.stringContaining('777')]);
    await admin.schemas.set('Foreign', { helpText: 'can still be edited' });
    expect((await admin.schemas.get('Foreign')).permissions).toEqual([{ group: 777, hidden: false }]);
    expect(await numberOf((await install.addUser('outsider')).entries.list('Foreign'))).toBe(353);
  });

  it('reports what it cannot run, and never skips it silently', async () => {
    const plugIn = block('   action', { 'set-field': '0\\8\\108\\4\\Plug\\0\\0\\' });
    const report = await load(
      schema('Plugged') + filter('Plug', 'Plugged', plugIn) + object('lock block', { name: 'Lock' }) + schema('User'),
    );
    expect(report).toMatchObject({
      objects: [{}, { remarks: { length: 1 } }, { result: 'notImported' }, { result: 'notImported' }],
      messages: [{ number: 55 }],
    });
    expect(await refusalOf(admin.entries.create('Plugged', {}))).toMatchObject({
      number: 9006,
      message: expect.stringContaining('"Plug"'),
    });
  });
});

describe.skipIf(!hasRemedyExports)('files from real Remedy servers', () => {
  const real = (name, options) =>
    admin.importDefinitions([{ name, content: readFileSync(remedyExport(name)) }], options);

  it('all import', async () => {
    const names = readdirSync(remedyExport('.')).filter((name) => name.endsWith('.def'));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const options = { skipUnresolved: name.startsWith('xm_'), overwrite: true };
      const { objects } = await real(name, options);
      expect(results(await real(name, options))).not.toContain('changed');
      for (const made of objects.filter(({ kind, result }) => kind === 'schema' && result === 'created')) {
        expect(await admin.entries.count(made.name)).toBe(0);
      }
      for (const made of objects.filter(({ result }) => result === 'created')) {
        if (made.kind === 'schema') await admin.schemas.delete(made.name);
      }
    }
  });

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
  expect(await install.cli(['import', 'examples/tickets.def'])).toMatchObject({ code: 0 });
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
