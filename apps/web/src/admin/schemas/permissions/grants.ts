import {
  coreFields,
  roleGroups,
  specialGroups,
  type Field,
  type Group,
  type Schema,
  type SchemaDefinition,
} from '@redress/model';
import { withDefinition, type Design } from '../design/design.js';

export const fieldLevels = ['none', 'view', 'change'] as const;
export type FieldLevel = (typeof fieldLevels)[number];

export const schemaLevels = ['none', 'visible', 'hidden'] as const;
export type SchemaLevel = (typeof schemaLevels)[number];

export const levelLabels = { none: 'None', view: 'View', change: 'Change', visible: 'Visible', hidden: 'Hidden' };

export const groupName = ({ id, names }: Group): string => names[0] ?? String(id);

export const fieldLevelOf = ({ permissions }: Field, { id }: Group): FieldLevel =>
  permissions.find(({ group }) => group === id)?.access ?? 'none';

export function schemaLevelOf({ permissions }: SchemaDefinition, { id }: Group): SchemaLevel {
  const permission = permissions.find(({ group }) => group === id);
  if (!permission) return 'none';
  return permission.hidden ? 'hidden' : 'visible';
}

/** No more than the group's type allows, and nobody changes what the system sets. */
export function cappedLevel(level: FieldLevel, field: Pick<Field, 'option'>, { type }: Group): FieldLevel {
  if (type === 'none') return 'none';
  return level === 'change' && (type === 'view' || field.option === 'system') ? 'view' : level;
}

export function nextFieldLevel(field: Field, group: Group): FieldLevel {
  const next = fieldLevels[fieldLevels.indexOf(fieldLevelOf(field, group)) + 1] ?? 'none';
  return cappedLevel(next, field, group) === next ? next : 'none';
}

/** Replaces, adds or removes the grant of one group. */
function replaced<Grant extends { group: number }>(
  grants: readonly Grant[],
  group: number,
  grant: Grant | false,
): Grant[] {
  const at = grants.findIndex((each) => each.group === group);
  return grants.toSpliced(at < 0 ? grants.length : at, 1, ...(grant ? [grant] : []));
}

export function withFieldLevels(
  design: Design,
  fields: readonly Field[],
  groups: readonly Group[],
  level: FieldLevel,
): Design {
  const ids = new Set(fields.map(({ id }) => id));
  const granted = (field: Field) =>
    groups.reduce((permissions, group) => {
      const access = cappedLevel(level, field, group);
      return replaced(permissions, group.id, access !== 'none' && { group: group.id, access });
    }, field.permissions);
  return { ...design, fields: design.fields.map((it) => (ids.has(it.id) ? { ...it, permissions: granted(it) } : it)) };
}

export const withSchemaLevels = (design: Design, groups: readonly Group[], level: SchemaLevel): Design =>
  withDefinition(design, {
    permissions: groups.reduce(
      (permissions, { id }) => replaced(permissions, id, level !== 'none' && { group: id, hidden: level === 'hidden' }),
      design.definition.permissions,
    ),
  });

export const groupsIn = ({ definition, fields }: Schema): Set<number> =>
  new Set([definition, ...fields].flatMap(({ permissions }) => permissions.map(({ group }) => group)));

/** What makes permissions that look right do nothing. */
export function trapIn(schema: Schema, groups: readonly Group[]): string | undefined {
  const users = schema.definition.permissions.map(({ group }) => group);
  if (users.length === 0) return 'Only administrators can use this schema. Give a group access in the first row.';
  const key = schema.definition.shape.kind === 'displayOnly' ? undefined : schema.find(coreFields.entryId);
  if (!key) return undefined;
  const viewers = key.permissions.map(({ group }) => group);
  if (viewers.length === 0) {
    return `Nobody may view ${key.name} (field 1), so only administrators see any entry, whatever else is allowed.`;
  }
  const { public: everyone, administrator } = specialGroups;
  if ([everyone, ...roleGroups].some((id) => viewers.includes(id))) return undefined;
  const blind = groups.filter(({ id }) => users.includes(id) && ![everyone, administrator, ...viewers].includes(id));
  if (blind.length === 0) return undefined;
  return `${blind.map(groupName).join(', ')} can open this schema, but may not view ${key.name} (field 1), and so will see no entry.`;
}
