import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { field, newSchema, text } from './support/definitions.js';
import { numberOf } from './support/outcomes.js';

let install, admin;

beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const part = (name, layout, particulars, rest) => field(name, 'layout', { type: { layout, ...particulars }, ...rest });
const table = (schema, qualification) =>
  part('Tasks', 'table', { table: { schema, qualification, maxRows: 50 } }, { id: 700 });
const column = (shown, parent = 700) =>
  part('Column', 'column', { column: { table: parent, field: shown, length: 20 } });
const warningsOf = ({ messages }) => messages.map((it) => it.text).join();

async function withTable() {
  const tasks = await newSchema(admin, [text('Parent', { id: 600 }), text('Title', { id: 601 })]);
  return { tasks, schema: await newSchema(admin, [column(601), table(tasks, `'Parent' = $Key$`), text('Key')]) };
}

it('takes a table and its columns in any order, and gives the qualification back as a tree', async () => {
  const { tasks, schema } = await withTable();
  const { type } = await admin.fields.get(schema, 'Tasks');
  const key = await admin.fields.get(schema, 'Key');
  expect(type.table).toMatchObject({
    schema: tasks,
    maxRows: 50,
    qualification: { left: { fieldId: 600, source: 'entry' }, right: { fieldId: key.id, source: 'current' } },
  });
  expect((await admin.fields.set(schema, 'Tasks', { type })).type).toEqual(type);
  expect((await admin.fields.get(schema, 'Column')).type).toEqual(column(601).type);
});

it('refuses tables and columns that refer to nothing', async () => {
  const { tasks, schema } = await withTable();
  const refused = (name, { type }) => numberOf(admin.fields.set(schema, name, { type }));
  expect(await refused('Tasks', table('Nowhere'))).toBe(303);
  expect(await refused('Tasks', table(tasks, `'Nothing' = 1`))).toBe(1587);
  expect(await refused('Column', column(999))).toBe(314);
  expect(await refused('Column', column(601, 8))).toBe(314);
  expect(await numberOf(admin.fields.create(schema, part('Page', 'page', { table: { schema: tasks } })))).toBe(9004);
});

it('follows a renamed schema, and warns when what a table shows is deleted', async () => {
  const { tasks, schema } = await withTable();
  await admin.schemas.set(tasks, { name: 'Renamed' });
  expect((await admin.fields.get(schema, 'Tasks')).type.table.schema).toBe('Renamed');

  expect(warningsOf(await admin.fields.delete('Renamed', 'Title'))).toContain(`field "Column" of schema "${schema}"`);
  expect(warningsOf(await admin.fields.delete(schema, 'Key'))).toContain('field "Tasks"');
  expect(warningsOf(await admin.schemas.delete('Renamed'))).toContain('field "Tasks"');
  expect((await admin.fields.set(schema, 'Tasks', { helpText: 'Still editable' })).helpText).toBe('Still editable');
  expect(warningsOf(await admin.fields.delete(schema, 'Tasks'))).toContain('field "Column"');
});

it('lets a table list its own schema from the start', async () => {
  const fields = [table('Tree', `'Parent' = $Request ID$`), column(8), text('Parent')];
  await admin.schemas.create({ name: 'Tree', fields }, { allowReservedIds: true });
  await admin.schemas.set('Tree', { name: 'Forest' });
  expect((await admin.fields.get('Forest', 'Tasks')).type.table.schema).toBe('Forest');
});

it('keeps views, pages, buttons and trim whole, each on a view that exists', async () => {
  const properties = [
    { id: 170, dataType: 7, value: 3 },
    { id: 80, dataType: 4, value: 'Read me' },
    { id: 40, dataType: 41, value: [{ x: 1, y: -2 }] },
    { id: 21, dataType: 0, value: null },
  ];
  const views = [{ id: 9, name: 'Main', label: 'Main view', properties, retained: [] }];
  const displays = [{ viewId: 9, label: 'Go', hidden: true, bounds: [{ x: 0, y: 5 }], properties }];
  const parts = ['pageHolder', 'page', 'control', 'trim'].map((layout) => part(layout, layout, {}, { displays }));
  const schema = await newSchema(admin, parts, { views });

  expect((await admin.schemas.get(schema)).views).toEqual(views);
  for (const given of parts) expect(await admin.fields.get(schema, given.name)).toMatchObject(given);
  expect(await numberOf(admin.fields.set(schema, 'page', { displays: [{ viewId: 10, properties }] }))).toBe(9004);
  expect(await numberOf(admin.entries.create(schema, { page: 'x' }))).toBe(310);
});
