import { isDeepStrictEqual } from 'node:util';
import { quote, reservedFields, specialGroups, type BundledSchema, type Field, type Schema } from '@redress/model';
import { builtInField } from '../schemas/field-rules.js';
import type { Sameness } from './sameness.js';

// A file can add to User and Group, but has no say in who may use them, or in what the directory rests on.

/** Whether field 112 decides who may use the schema or its built-in fields. */
const trustsAssigneeGroup = (here: Schema) =>
  [here.definition, ...here.fields.filter(({ id }) => builtInField(here, id))].some(({ permissions }) =>
    permissions.some(({ group }) => group === specialGroups.assigneeGroup),
  );

/** A built-in schema with a file's own fields, the indexes on them, and its views. */
export function withAdditions(here: Schema, given: BundledSchema): BundledSchema & { remarks: string[] } {
  const remarks = ['It is built in, so its permissions, its settings and its built-in fields stay as they are here.'];

  const fields = given.fields.flatMap((field): Field[] => {
    const existing = here.find(field.id);
    if (existing && builtInField(here, field.id))
      return field.displays.length > 0 ? [{ ...existing, displays: field.displays }] : [];
    if (field.id === reservedFields.assigneeGroup && trustsAssigneeGroup(here)) {
      remarks.push(`Its field ${quote(field.name)} is not imported, since it would decide who has those permissions.`);
      return [];
    }
    const namesake = here.fields.find(({ name }) => name === field.name);
    if (!namesake || !builtInField(here, namesake.id)) return [field];
    const name = `${field.name} (${field.id})`;
    remarks.push(`Its field ${field.id} is called ${quote(name)}, since a built-in field has its name.`);
    return [{ ...field, name }];
  });

  const { definition } = here;
  const own = new Set(fields.flatMap(({ id }) => (builtInField(here, id) ? [] : id)));
  const indexes = given.schema.indexes.filter(
    (index) => index.fields.some((id) => own.has(id)) && !definition.indexes.some((it) => isDeepStrictEqual(it, index)),
  );
  const views = new Map([...definition.views, ...given.schema.views].map((view) => [view.id, view]));
  const schema = {
    ...definition,
    indexes: [...definition.indexes, ...indexes],
    views: [...views.values()],
    nextFieldId: given.schema.nextFieldId,
  };
  return { kind: 'schema', schema, fields, remarks };
}

/** Every install has the built-in schemas, so adding to one replaces nothing, and needs no overwrite. */
export function onlyAdds(before: Schema, after: Schema, changed: readonly Field[], same: Sameness): boolean {
  const isAddition = ({ id }: Field) =>
    builtInField(before, id) ? before.field(id).displays.length === 0 : !before.find(id);
  const views = after.definition.views.slice(0, before.definition.views.length);
  return same.schema(before.definition, { ...before.definition, views }) && changed.every(isAddition);
}
