import { newDisplay } from '@redress/forms';
import type { EditSchema, Field, FieldDraft, NewField, Schema, SchemaDraft } from '@redress/model';
import { isSame } from '../../sameness.js';
import { joinCondition, type Design } from './design.js';

/** What can be changed, and how a user is told of it. */
export const schemaParts = {
  name: 'name',
  helpText: 'help text',
  owner: 'owner',
  shape: 'join',
  permissions: 'permissions',
  subadministratorGroups: 'subadministrators',
  listFields: 'list fields',
  sort: 'sort order',
  indexes: 'indexes',
  views: 'views',
  history: 'history',
} as const;

export const fieldParts = {
  name: 'name',
  helpText: 'help text',
  owner: 'owner',
  type: 'limits',
  option: 'option',
  createMode: 'create mode',
  default: 'default',
  permissions: 'permissions',
  displays: 'place or look',
} as const;

/** Those of `parts` in which `after` differs. */
export function differences<Key extends string, Body extends Partial<Record<Key, unknown>>>(
  parts: Record<Key, string>,
  before: Body,
  after: Body,
): Partial<Pick<Body, Key>> {
  const changed: Partial<Pick<Body, Key>> = {};
  for (const key in parts) if (!isSame(before[key], after[key])) changed[key] = after[key];
  return changed;
}

/** All that it takes to make the field again. */
export function draftOf(field: Field): NewField {
  const { id, name, helpText, type, option, createMode, permissions, displays, origin } = field;
  return { id, name, helpText, type, option, createMode, permissions, displays, origin, default: field.default };
}

/**
 * Forms leave out a field that was imported without a display. A change or a copy ends its being imported, so it then
 * gets a display on view 0, which no form shows.
 */
export const stayingOffViews = ({ definition }: Schema, { fileTime, displays }: Field): FieldDraft =>
  definition.views.length > 0 && fileTime !== undefined && displays.length === 0 ? { displays: [newDisplay(0)] } : {};

function typedCondition({ id, type }: Field, { conditions }: Design): FieldDraft {
  const qualification = conditions.get(id);
  if (qualification === undefined || type.kind !== 'layout' || !type.table) return {};
  return { type: { ...type, table: { ...type.table, qualification } } };
}

function schemaChanges({ stored, definition, conditions, changeNote }: Design): SchemaDraft {
  const { shape } = definition;
  const qualification = conditions.get(joinCondition);
  return {
    ...differences(schemaParts, stored.definition, definition),
    ...(shape.kind === 'join' && qualification !== undefined && { shape: { ...shape, qualification } }),
    ...(changeNote !== '' && { changeNote }),
  };
}

/** The call that turns the stored schema into `schema`, which is the design's. Undefined if they do not differ. */
export function editFor(design: Design, schema: Schema): EditSchema | undefined {
  const { stored, revision } = design;
  const changes = schemaChanges(design);
  const deleteFields = stored.fields.filter(({ id }) => !schema.find(id)).map(({ id }) => id);
  const createFields = schema.fields
    .filter(({ id }) => !stored.find(id))
    .map((field) => ({ ...draftOf(field), ...typedCondition(field, design) }));
  const setFields = schema.fields.flatMap((field) => {
    const changed = differences(fieldParts, stored.find(field.id) ?? field, field);
    const cleared = 'default' in changed && !changed.default && { default: null };
    const all: FieldDraft = { ...changed, ...cleared, ...typedCondition(field, design) };
    return stored.find(field.id) && Object.keys(all).length > 0
      ? [{ field: field.id, changes: { ...all, ...stayingOffViews(schema, field) } }]
      : [];
  });
  if ([Object.keys(changes), deleteFields, createFields, setFields].flat().length === 0) return undefined;
  return { name: stored.name, revision, changes, createFields, setFields, deleteFields, allowReservedIds: true };
}
