import {
  coreFields,
  joinMembers,
  stockCoreFields,
  type CreateSchema,
  type Group,
  type JoinMember,
  type NewField,
  type Schema,
} from '@redress/model';
import { draftOf, stayingOffViews } from '../design/changes.js';
import { freeName } from '../design/design.js';
import { fieldPermissionsFor, schemaPermissionsFor, type Audience } from './audiences.js';

export interface JoinPlan {
  readonly members: Record<JoinMember, Schema>;
  readonly fields: Record<JoinMember, readonly number[]>;
  readonly qualification: string;
  readonly outer: boolean;
}

const stock = stockCoreFields({ user: '', time: 0 });

const coreFor = (audience: Audience, groups: readonly Group[]): NewField[] =>
  stock.map((field) => ({ id: field.id, permissions: fieldPermissionsFor(audience, field, groups) }));

export const regularSchema = (name: string, audience: Audience, groups: readonly Group[]): CreateSchema => ({
  schema: { name, permissions: schemaPermissionsFor(audience) },
  fields: coreFor(audience, groups),
});

export const displayOnlySchema = (name: string, audience: Audience): CreateSchema => ({
  schema: { name, shape: { kind: 'displayOnly' }, permissions: schemaPermissionsFor(audience) },
  fields: [],
});

/** A field whose name is taken gets its member's name before it. */
export function joinSchema(name: string, plan: JoinPlan, audience: Audience, groups: readonly Group[]): CreateSchema {
  const { members, qualification, outer } = plan;
  const named = stock.filter(({ id }) => id === coreFields.entryId).map((field) => ({ name: field.name }));
  const fields = joinMembers.flatMap((member) =>
    plan.fields[member].map((fieldId): NewField => {
      const source = members[member].field(fieldId);
      const isTaken = named.some((other) => other.name === source.name);
      const own = freeName(named, isTaken ? `${members[member].name} ${source.name}` : source.name);
      named.push({ name: own });
      return { name: own, origin: { member, fieldId }, permissions: fieldPermissionsFor(audience, source, groups) };
    }),
  );
  const shape = {
    kind: 'join',
    primary: members.primary.name,
    secondary: members.secondary.name,
    outer,
    qualification,
  } as const;
  return {
    schema: { name, shape, permissions: schemaPermissionsFor(audience) },
    fields: [...coreFor(audience, groups).filter(({ id }) => id === coreFields.entryId), ...fields],
  };
}

/** Its fields keep their ids, so that workflow can run on both. A table of its own entries lists the copy's. */
export function copyOf(name: string, source: Schema): CreateSchema {
  const { helpText, shape, permissions, subadministratorGroups, listFields, sort, indexes, views, history } =
    source.definition;
  const fields = source.fields.map((field): NewField => {
    const { type } = field;
    const table = type.kind === 'layout' && type.table?.schema === source.name && { ...type.table, schema: name };
    return {
      ...draftOf(field),
      ...stayingOffViews(source, field),
      default: field.default ?? null,
      ...(table && { type: { ...type, table } }),
    };
  });
  return {
    schema: { name, helpText, shape, permissions, subadministratorGroups, listFields, sort, indexes, views, history },
    fields,
    allowReservedIds: true,
  };
}
