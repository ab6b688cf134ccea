import { coreFields } from '../well-known-ids.js';
import type { Field } from './field.js';
import { Schema, type JoinMember } from './schema.js';

export const joinMembers: readonly JoinMember[] = ['primary', 'secondary'];

const idSeparator = '|';

/** The member's field that a join's field stands for. The join's own id stands for none. */
export const originOf = (field: Field): Field['origin'] =>
  field.id === coreFields.entryId || field.option === 'displayOnly' ? undefined : field.origin;

/** The regular schemas that a schema's entries are made of, in the order of their ids in its entry ids. */
export const leavesOf = (schema: Schema): Schema[] =>
  schema.members ? joinMembers.flatMap((member) => (schema.members ? leavesOf(schema.members[member]) : [])) : [schema];

/** Where a field's values are kept: in which leaf, and in which of its fields. */
export function homeOf(schema: Schema, field: Field): { leaf: number; schema: Schema; field: Field } {
  const origin = originOf(field);
  if (!schema.members || !origin) return { leaf: 0, schema, field };
  const member = schema.members[origin.member];
  const home = homeOf(member, member.field(origin.fieldId));
  return origin.member === 'primary' ? home : { ...home, leaf: home.leaf + leavesOf(schema.members.primary).length };
}

/** The ids of a join entry's two parts. Where an outer join has no secondary, that id is empty. */
export function memberIds({ members }: Schema, entryId: string): Record<JoinMember, string> {
  const parts = entryId.split(idSeparator);
  const count = members ? leavesOf(members.primary).length : 1;
  const joined = (some: string[]) => some.join(idSeparator).replace(/\|+$/, '');
  return { primary: joined(parts.slice(0, count)), secondary: joined(parts.slice(count)) };
}

/** A join, tied to its members as they are now. Its selections have the members' choices. */
export function linked(join: Schema, members: Record<JoinMember, Schema>): Schema {
  if (join.members?.primary === members.primary && join.members.secondary === members.secondary) return join;
  const fields = join.fields.map((field) => {
    const origin = originOf(field);
    const type = origin && members[origin.member].find(origin.fieldId)?.type;
    return type?.kind === 'selection' ? { ...field, type } : field;
  });
  return new Schema(join.id, join.definition, fields, members);
}
