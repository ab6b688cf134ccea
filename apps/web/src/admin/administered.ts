import type { EditableKind, NamedKinds, SchemaDefinition } from '@redress/model';
import { useSchemas } from '../server/definitions.js';
import { useIdentity } from '../session/session.js';

/** Only those who administer a schema are told its subadministrators. */
export const isDelegated = ({ subadministratorGroups }: SchemaDefinition): boolean => subadministratorGroups.length > 0;

/** A subadministrator also gets menus, calendars and the links that are shared with them, but cannot change those. */
export function useMayChange(): (body: NamedKinds[EditableKind]) => boolean {
  const { administrator } = useIdentity();
  const schemas = useSchemas(true).data;
  const isOwn = (name: string) => schemas?.some((it) => it.name === name && isDelegated(it));
  return (body) => administrator || ('schemas' in body && body.schemas.every(isOwn));
}
