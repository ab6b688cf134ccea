import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { choices, field, groups, newSchema, text, usableBy, view } from './support/definitions.js';
import { numberOf, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const versionsOf = async (name) =>
  (await admin.calls.listDefinitionVersions({ only: { kind: 'schema', name } })).versions.length;
const ownNames = async (schema) => (await admin.fields.list(schema)).filter(({ id }) => id > 99).map((it) => it.name);
const revisionOf = async (name, client = admin) => (await client.calls.getSchema({ name })).revision;

describe('editing a schema and its fields at once', () => {
  it('creates, changes, swaps names and deletes in one version', async () => {
    const schema = await newSchema(admin, [text('Left'), text('Right'), text('Old')]);
    const { id } = await admin.entries.create(schema, { Left: 'l', Right: 'r' });

    await admin.schemas.edit(schema, {
      revision: await revisionOf(schema),
      changes: { indexes: [{ fields: ['Old'], unique: true }] },
      createFields: [field('Old', 'integer', { permissions: view(groups.public) })],
      setFields: [
        { field: 'Left', changes: { name: 'Right' } },
        { field: 'Right', changes: { name: 'Left' } },
      ],
      deleteFields: ['Old'],
    });

    expect(await versionsOf(schema)).toBe(2);
    expect((await admin.entries.get(schema, id)).values).toMatchObject({ Left: 'r', Right: 'l', Old: null });
    const made = await admin.fields.get(schema, 'Old');
    expect(made.type.kind).toBe('integer');
    expect((await admin.schemas.get(schema)).indexes).toEqual([{ fields: [made.id], unique: true }]);
  });

  it('names every fault and changes nothing', async () => {
    const schema = await newSchema(admin, [text('Tag')]);
    const { messages } = await refusalOf(
      admin.schemas.edit(schema, {
        createFields: [text('Fine'), field('Size', 'integer', { type: { min: 2, max: 1 } })],
        deleteFields: ['Tag', 'Status'],
      }),
    );
    expect(messages.map((it) => it.field)).toEqual(['Status', 'Size']);

    const { id } = await admin.fields.get(schema, 'Tag');
    const again = admin.schemas.edit(schema, { deleteFields: [id], createFields: [field('N', 'integer', { id })] });
    await expect(again).rejects.toThrow('more than once');
    expect([await ownNames(schema), await versionsOf(schema)]).toEqual([['Tag'], 1]);
  });

  it('deletes data only when told to, and never a choice that entries hold', async () => {
    const schema = await newSchema(admin, [text('Tag'), field('Size', 'selection', { type: choices('S', 'L') })]);
    await admin.entries.create(schema, { Tag: 'kept', Size: 'L' });
    const edit = { createFields: [text('Note')], deleteFields: ['Tag'] };
    expect(await numberOf(admin.schemas.edit(schema, edit))).toBe(315);

    const setFields = [{ field: 'Size', changes: { type: { kind: 'selection', ...choices('S') } } }];
    await expect(admin.schemas.edit(schema, { ...edit, setFields, deleteData: true })).rejects.toThrow('Size');
    expect(await ownNames(schema)).toEqual(['Tag', 'Size']);

    await admin.schemas.edit(schema, { ...edit, deleteData: true });
    expect(await ownNames(schema)).toEqual(['Size', 'Note']);
  });

  it('lets only one of two edits of the same revision through', async () => {
    const schema = await newSchema(admin);
    const revision = await revisionOf(schema);
    const outcomes = await Promise.allSettled(
      ['A', 'B'].map((name) => admin.schemas.edit(schema, { revision, createFields: [text(name)] })),
    );
    expect(outcomes.flatMap((it) => it.reason?.number ?? [])).toEqual([309]);
    expect(await ownNames(schema)).toHaveLength(1);
  });

  it('is for those who administer the schema', async () => {
    await install.addGroup('Owners', 40);
    const sub = await install.addUser('sub', { groups: [groups.sub, 40] });
    const own = await newSchema(admin, [], { subadministratorGroups: [40] });
    const other = await newSchema(admin, [], { permissions: usableBy(groups.public) });

    await sub.schemas.edit(own, { revision: await revisionOf(own, sub), createFields: [text('Tag')] });
    expect(await ownNames(own)).toEqual(['Tag']);
    await expect(sub.schemas.edit(own, { changes: { subadministratorGroups: [0] } })).rejects.toThrow('Only an admin');
    await expect(sub.schemas.edit(other, { createFields: [text('Tag')] })).rejects.toThrow('Only an administrator');
    expect(await revisionOf(other, sub)).toBeUndefined();
  });
});
