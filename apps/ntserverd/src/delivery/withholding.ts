import { accessOf, role, type Principal } from '@redress/access';
import { character, notifyCodes, type Catalog, type NotificationContent, type NotifyOrder } from '@redress/model';

/** What one reader is told of a task: the entry's name and fields only as far as they may read them. */
export function contentFor(task: NotifyOrder, reader: Principal, catalog: Catalog): NotificationContent {
  const { subject, text, priority, source } = task;
  const bare = { subject, text, priority, code: notifyCodes.workflow, codeText: '', fields: [] };
  const schema = catalog.schemas.get(task.schemaId);
  if (!schema) return bare;

  const access = accessOf(reader, schema);
  // Someone who is no user holds no role, whatever the entry's role fields hold or lack.
  const roles = reader.user.guest
    ? role.anyone
    : access.rolesOn(new Map(task.roles.map(({ id, text }) => [id, character(text)])));
  if (!access.seesEntry(roles)) return bare;

  const fields = task.fields.filter(({ id }) => {
    const field = schema.find(id);
    return field !== undefined && access.reads(field, roles);
  });
  return { ...bare, schema: schema.name, entryId: source.entryId, fields };
}
