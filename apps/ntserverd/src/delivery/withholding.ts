import { accessOf, role, type Principal } from '@redress/access';
import {
  character,
  joinMembers,
  memberIds,
  notifyCodes,
  originOf,
  type Catalog,
  type Field,
  type NotificationContent,
  type NotifyOrder,
  type Schema,
  type Value,
  type Values,
} from '@redress/model';

/**
 * Which fields of an entry someone may read, or undefined if they may not see it. The members of a join must allow it
 * too, and there the reader has only the roles that the join's fields show.
 */
function sightOf(
  reader: Principal,
  schema: Schema,
  entryId: string,
  roleValues: Values,
): ((field: Field) => boolean) | undefined {
  const access = accessOf(reader, schema);
  // Someone who is no user holds no role, whatever the entry's role fields hold or lack.
  const roles = reader.user.guest ? role.anyone : access.rolesOn(roleValues);
  if (!access.seesEntry(roles)) return undefined;

  const hidden = new Set<Field>();
  const ids = memberIds(schema, entryId);
  for (const member of joinMembers) {
    const part = schema.members?.[member];
    if (!part || ids[member] === '') continue;
    const pairs = schema.storedFields.flatMap((field) => {
      const origin = originOf(field);
      return origin?.member === member ? { field, source: part.field(origin.fieldId) } : [];
    });
    const values = new Map<number, Value>(
      pairs.map(({ field, source }) => [source.id, roleValues.get(field.id) ?? null]),
    );
    const reads = sightOf(reader, part, ids[member], values);
    if (!reads) return undefined;
    for (const { field, source } of pairs) if (!reads(source)) hidden.add(field);
  }
  return (field) => access.reads(field, roles) && !hidden.has(field);
}

/** What one reader is told of a task: the entry's name and fields only as far as they may read them. */
export function contentFor(task: NotifyOrder, reader: Principal, catalog: Catalog): NotificationContent {
  const { subject, text, priority, source } = task;
  const bare = { subject, text, priority, code: notifyCodes.workflow, codeText: '', fields: [] };
  const schema = catalog.schemas.get(task.schemaId);
  const roleValues = new Map(task.roles.map(({ id, text }) => [id, character(text)]));
  const reads = schema && sightOf(reader, schema, source.entryId ?? '', roleValues);
  if (!reads) return bare;

  const fields = task.fields.filter(({ id }) => {
    const field = schema.find(id);
    return field !== undefined && reads(field);
  });
  return { ...bare, schema: schema.name, entryId: source.entryId, fields };
}
