import { isDeepStrictEqual } from 'node:util';
import { checkQualification, operandsOf, parseQualification } from '@redress/language';
import {
  coreFields,
  error,
  isPassword,
  isStored,
  limits,
  originOf,
  quote,
  refusal,
  refuseOnError,
  Schema,
  valueTypeOf,
  type Catalog,
  type CatalogDraft,
  type Expression,
  type Field,
  type Join,
  type Message,
  type NewField,
  type SchemaDraft,
  type SchemaShape,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { describedAfter } from '../definitions/lifecycle.js';

const joinOf = ({ definition: { shape } }: Schema): Join | undefined => (shape.kind === 'join' ? shape : undefined);

/** A schema and, for a join, all that it is made of. */
export function withMembers(catalog: Catalog, name: string): string[] {
  const names = new Set([name]);
  for (const each of names) {
    const schema = catalog.findSchema(each);
    const join = schema && joinOf(schema);
    if (join) names.add(join.primary).add(join.secondary);
  }
  return [...names];
}

export function shapeFrom(given: NonNullable<SchemaDraft['shape']>, catalog: Catalog): SchemaShape {
  if (given.kind === 'system') throw refusal('badDefinition', 'Only the server makes system schemas.');
  if (given.kind !== 'join') return given;
  const scope = {
    schema: catalog.schema(given.secondary),
    current: catalog.schema(given.primary),
    use: 'search',
  } as const;
  const { qualification } = given;
  return {
    ...given,
    qualification: typeof qualification === 'string' ? parseQualification(qualification, scope) : qualification,
  };
}

/** A new field of a join starts as a copy of the member's. Field ids that are taken, or are the join's own, give way. */
export function likeOrigin(draft: NewField, join: Schema, catalog: Catalog, isFree: (id: number) => boolean): NewField {
  const shape = joinOf(join);
  if (!draft.origin) return draft;
  if (!shape)
    throw refusal('badDefinition', `Schema ${quote(join.name)} is not a join, so its fields have no origin.`, {
      schema: join.name,
    });
  const { id, name, type, option, permissions } = catalog
    .schema(shape[draft.origin.member])
    .field(draft.origin.fieldId);
  return {
    ...draft,
    id: draft.id || (isFree(id) ? id : undefined),
    name: draft.name ?? name,
    type,
    option: draft.option ?? option,
    permissions: draft.permissions ?? permissions,
  };
}

export function renameInJoins(edit: Edit, from: string, to: string): void {
  const renamed = (name: string) => (name === from ? to : name);
  for (const schema of edit.draft.schemas.all()) {
    const join = joinOf(schema);
    if (!join || (join.primary !== from && join.secondary !== from)) continue;
    const shape = { ...join, primary: renamed(join.primary), secondary: renamed(join.secondary) };
    const definition = { ...schema.definition, ...describedAfter(edit, schema.definition, {}), shape };
    edit.draft.putSchema(schema.id, new Schema(schema.id, definition, schema.fields));
  }
}

/** Whatever an edit did, and to whichever schema, every join must still be one that can be searched. */
export function assertJoinsHold(draft: CatalogDraft): void {
  const changes = draft.schemaChanges();
  const touched = new Set(changes.flatMap(({ before, after }) => [before?.name, after?.name]));
  const faults = changes.flatMap(({ before, after }) => (before && after ? reshapingFaults(before, after, draft) : []));

  for (const schema of changes.length > 0 ? draft.schemas.all() : []) {
    const join = joinOf(schema);
    if (join && withMembers(draft, schema.name).some((name) => touched.has(name)))
      faults.push(...joinFaults(schema, join, draft));
  }
  refuseOnError(faults);
}

function reshapingFaults(before: Schema, after: Schema, draft: CatalogDraft): Message[] {
  const identity = (schema: Schema, catalog: Catalog) => {
    const join = joinOf(schema);
    return [
      schema.definition.shape.kind,
      ...(join ? [join.primary, join.secondary] : []).map((name) => catalog.schemas.idOf(name)),
    ];
  };
  const [was, is] = [identity(before, draft.base), identity(after, draft)];
  if (isDeepStrictEqual(was, is) || is.includes(undefined)) return [];
  return [
    error('badDefinition', `Schema ${quote(after.name)} cannot become another kind of schema, or join others.`, {
      schema: after.name,
    }),
  ];
}

function leafCount(catalog: Catalog, name: string, depth = 0): number {
  const schema = catalog.findSchema(name);
  const join = schema && joinOf(schema);
  if (!join || depth >= limits.joinLeaves) return 1;
  const primary = leafCount(catalog, join.primary, depth + 1);
  return primary > limits.joinLeaves ? primary : primary + leafCount(catalog, join.secondary, depth + 1);
}

function joinFaults(schema: Schema, join: Join, catalog: Catalog): Message[] {
  const fault = (name: Parameters<typeof error>[0], text: string) =>
    error(name, `The join ${quote(schema.name)} ${text}.`, { schema: schema.name });
  const [primary, secondary] = [catalog.findSchema(join.primary), catalog.findSchema(join.secondary)];
  if (!primary || !secondary)
    return [fault('stillReferenced', `needs schema ${quote(primary ? join.secondary : join.primary)}`)];
  if (leafCount(catalog, schema.name) > limits.joinLeaves)
    return [fault('pastLimit', `is part of itself, or of more than ${limits.joinLeaves} schemas`)];
  if ([primary, secondary].some(({ definition }) => definition.shape.kind === 'displayOnly'))
    return [fault('badDefinition', 'cannot have a display-only member')];
  if (primary.isSystem || secondary.isSystem)
    return [fault('badDefinition', 'cannot have a system schema as a member')];

  const members = { primary, secondary };
  const fieldFault = (field: Field): Message[] => {
    const origin = originOf(field);
    if (field.id === coreFields.entryId) return [];
    if (!origin)
      return [
        fault(
          'badDefinition',
          `has the field ${quote(field.name)}, which must be display-only or stand for a member's`,
        ),
      ];
    const source = members[origin.member].find(origin.fieldId);
    const what = `field ${origin.fieldId} of schema ${quote(members[origin.member].name)}`;
    if (!source || !isStored(source))
      return [fault('stillReferenced', `needs ${what} for its field ${quote(field.name)}`)];
    const fits = valueTypeOf(source) === valueTypeOf(field) && isPassword(source) === isPassword(field);
    return fits ? [] : [fault('wrongType', `has the field ${quote(field.name)}, which is not of the kind of ${what}`)];
  };
  const isUnfit = (operand: Expression) => {
    if (operand.kind !== 'field') return operand.kind === 'statusHistory';
    const field = (operand.source === 'current' ? primary : secondary).find(operand.fieldId);
    // The condition sees stored values, so it could spell out a password's hash.
    return field !== undefined && (field.type.kind === 'diary' || isPassword(field));
  };

  return [
    ...(schema.find(coreFields.entryId) ? [] : [fault('coreFieldMissing', 'needs field 1')]),
    ...schema.storedFields.flatMap(fieldFault),
    ...checkQualification(join.qualification, { schema: secondary, current: primary, use: 'search' }).map((it) => ({
      ...it,
      text: `In the join ${quote(schema.name)}: ${it.text}`,
    })),
    ...([...operandsOf(join.qualification)].some(isUnfit)
      ? [fault('badComparison', 'cannot match by a diary, a status history or a password')]
      : []),
  ];
}
