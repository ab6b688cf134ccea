import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { refusalOf } from './support/outcomes.js';
import { exportedYaml, loadYaml, resultsOf, textsOf } from './support/yaml.js';

let install, admin, emptyVersion;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
  [{ version: emptyVersion }] = await admin.definitionHistory.list();
});
afterAll(() => install?.stop());

const deleteEverything = () => admin.definitionHistory.rollBack(emptyVersion, { discardData: true });
afterEach(deleteEverything);

const load = (texts, options) => loadYaml(admin, texts, options);
const examples = fileURLToPath(new URL('../examples/', import.meta.url));
const ticketFiles = readdirSync(`${examples}tickets`).map((name) => `${examples}tickets/${name}`);
const ticketTexts = ticketFiles.map((path) => readFileSync(path, 'utf8'));
const ticketDef = { name: 'tickets.def', content: readFileSync(`${examples}tickets.def`) };

describe('hand-written YAML', () => {
  it('works at once, and is unchanged the second time, whoever imports it', async () => {
    expect(resultsOf(await load(ticketTexts))).toEqual(['created', 'created']);
    const created = await admin.entries.create('Ticket', { 'Short Description': 'Fire', Priority: 'High' });
    expect(textsOf(created)).toEqual(['This ticket has gone to on-call.']);

    const other = await install.addUser('other', { groups: [1] });
    expect(resultsOf(await loadYaml(other, ticketTexts))).toEqual(['unchanged', 'unchanged']);
  });

  it('can name the fields of a .def file in the same import', async () => {
    const filter = { name: 'f.yml', content: Buffer.from(ticketTexts[0].replace('route urgent', 'route other')) };
    expect(resultsOf(await admin.importDefinitions([filter, ticketDef]))).toEqual(['created', 'created', 'created']);
  });

  it('renames a field by its id, keeps the data, and can turn history off', async () => {
    await load('schema: Notes\nfields:\n  Body: {type: character}\n');
    const { id } = await admin.entries.create('Notes', { 8: 'x', Body: 'kept' });
    const [text] = await exportedYaml(admin);

    await load(`${text.replace('Body:', 'Text:')}history: false\n`, { overwrite: true });
    expect((await admin.entries.get('Notes', id)).values.Text).toBe('kept');
    expect((await admin.schemas.get('Notes')).history).toBe(false);
  });

  it('makes joins, display-only schemas, currency and tables that export and import again', async () => {
    await load(`
schema: Both
join: {primary: Order, secondary: Order, outer: true, where: $Short Description$ = 'Short Description'}
fields:
  Price: {from: {member: secondary, field: Price}}
---
schema: Order
fields:
  Price: {type: currency, allowed: {EUR: 2}, default: 1.50 EUR}
---
schema: Console
displayOnly: true
fields:
  Wanted: {type: character}
  Orders: {type: table, table: {schema: Order, where: $Wanted$ = 'Short Description'}}
  Cost: {type: column, column: {table: Orders, field: Price}}
`);
    await admin.entries.create('Order', { 8: 'tea' });
    expect(await admin.entries.count('Both')).toBe(1);

    const texts = await exportedYaml(admin);
    expect(texts.join('')).not.toContain('exactly');
    await deleteEverything();
    await load(texts);
    expect(await exportedYaml(admin)).toEqual(texts);
  });
});

describe('an export', () => {
  it('of what calls have made is short, and imports as unchanged', async () => {
    await admin.schemas.create({ name: 'Made', fields: [{ name: 'Size', type: { kind: 'integer', max: 9 } }] });
    const actions = [{ kind: 'setFields', assignments: [{ field: 'Status', value: '"Closed"' }] }];
    await admin.filters.create({ name: 'F', schemas: ['Made'], qualification: `'Status' = "Fixed"`, actions });

    const texts = await exportedYaml(admin);
    expect(texts[0]).toMatch(
      /^---\nschema: Made\nfields:\n {2}Size:\n {4}id: 536870913\n {4}type: integer\n {4}max: 9\nowner/,
    );
    expect(texts[1]).toContain(`if: |-\n  'Status' = "Fixed"\nthen:\n  - setFields:\n      Status: '"Closed"'\n`);
    expect(resultsOf(await load(texts))).toEqual(['unchanged', 'unchanged']);
  });

  it('keeps workflow that names a deleted field', async () => {
    await load(ticketTexts);
    await admin.fields.delete('Ticket', 'Priority');
    const before = await admin.filters.get('Ticket: route urgent ones');
    const texts = await exportedYaml(admin);
    await deleteEverything();
    await load(texts);
    expect((await admin.filters.get(before.name)).qualification).toEqual(before.qualification);
  });

  it('names no field of a schema that the caller cannot use', async () => {
    await load([
      'schema: Open\npermissions: {Public: visible}\n',
      'schema: Closed\nfields: {Salary: {type: integer}}\n',
      'activeLink: L\nschemas: Open\ngroups: Public\nthen: [{pushFields: Closed, set: {Salary: 1}}]\n',
    ]);
    const items = [{ kind: 'activeLink', name: 'L' }];
    expect(await exportedYaml(admin, { items })).toEqual([expect.stringContaining('Salary: 1')]);
    expect(await exportedYaml(await install.addUser('plain'), { items })).toEqual([
      expect.stringContaining('536870913: 1'),
    ]);
  });

  const realFiles = hasRemedyExports
    ? readdirSync(remedyExport('.')).filter((name) => name.endsWith('.def'))
    : ['none'];

  it.skipIf(!hasRemedyExports).each(realFiles)('of %s gives the same text from an empty install', async (name) => {
    await admin.importDefinitions([{ name, content: readFileSync(remedyExport(name)) }], { skipUnresolved: true });
    const [texts, asDef] = [await exportedYaml(admin), await admin.exportDefinitions()];
    await deleteEverything();
    expect(await exportedYaml(admin)).toEqual([]);

    await load(texts.join(''));
    expect(await exportedYaml(admin)).toEqual(texts);
    const defText = ({ files }) =>
      files.map(({ content }) =>
        Buffer.from(content)
          .toString()
          .replace(/^#.*\n/gm, ''),
      );
    expect(defText(await admin.exportDefinitions())).toEqual(defText(asDef));
  });
});

describe('a dry run', () => {
  it('shows the difference as YAML, whatever was imported', async () => {
    await admin.importDefinitions([ticketDef]);
    const content = Buffer.from(ticketDef.content.toString().replace('filter-order   : 500', 'filter-order   : 7'));
    const report = await admin.importDefinitions([{ ...ticketDef, content }], { dryRun: true });

    expect(resultsOf(report)).toEqual(['unchanged', 'changed']);
    expect(report.objects[1].difference.match(/^[-+].*/gm)).toEqual(['+order: 7']);
    expect(textsOf(report)).toEqual([expect.stringContaining('needs overwrite')]);
    expect((await admin.filters.get('Ticket: route urgent ones')).order).toBe(500);
  });

  it('warns of data that would be lost or no longer fit, and the import itself loses none', async () => {
    const schema = (fields, more = '') => `schema: Stock\nfields: {${fields}}\n${more}`;
    await load(
      schema(
        'Code: {type: character}, Size: {type: integer}, Note: {type: diary}, Kind: {type: selection, choices: [a, b, c]}',
      ),
    );
    await admin.entries.create('Stock', { 8: 'x', Code: 'abcd', Size: 7, Note: 'one', Kind: 'c' });
    await admin.entries.create('Stock', { 8: 'x', Code: 'abcd', Size: 1, Kind: 'a' });
    const stricter = schema(
      `Code: {type: character, maxLength: 3}, Size: {type: integer, max: 5}, Note: {type: diary, option: displayOnly},
       Kind: {type: selection, choices: [b, a]}, New: {type: date, option: required}`,
      'indexes: [{fields: Code, unique: true}]\n',
    );

    expect(textsOf(await load(stricter, { dryRun: true, overwrite: true }))).toEqual([
      'What field "Note" of schema "Stock" holds would be lost in 1 entry.',
      'The choice "c" of field "Kind" of schema "Stock" would be gone, and is held by 1 entry.',
      'In 2 entries, field "Code" of schema "Stock" is longer than its new length of 3.',
      'In 1 entry, field "Size" of schema "Stock" is above its new maximum of 5.',
      'In 1 entry, field "Kind" of schema "Stock" would read "b" instead of "a".',
      'In 2 entries, field "New" of schema "Stock" would be required, and is empty.',
      'In schema "Stock", 2 entries share values of "Code", so no unique index can be made.',
    ]);
    const refusal = await refusalOf(load(stricter.replace('true', 'false'), { overwrite: true }));
    expect(refusal.message).toContain('"Note" of schema "Stock" holds data');
  });

  it('prints the difference on the command line', async () => {
    const { stdout, code } = await install.cli(['import', '--dry-run', ...ticketFiles]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/=== schema Ticket\n@@ .* @@\n\+schema: Ticket\n/);
  });
});
