import type { SchemaAccess } from '@redress/access';
import { sameValue } from '@redress/language';
import type { Field, InputValue, StoredEntry, Value } from '@redress/model';
import { isDiary } from '@redress/store';
import type { EntryCall } from './entry-call.js';

/** Notes may have been added since it was read. An empty diary is read as null. */
function isAsRead(given: InputValue, stored: Value | undefined): boolean {
  const items = stored?.type === 'diary' ? stored.items : [];
  if (given?.type !== 'diary') return items.length === 0;
  return sameValue(given, { type: 'diary', items: items.slice(0, given.items.length) });
}

/** Takes out of a change the diaries that come back as they were read, as clients send a whole entry to set one value. */
export async function dropReturnedDiaries(
  call: EntryCall,
  access: SchemaAccess,
  stored: StoredEntry,
  given: Map<Field, InputValue>,
): Promise<void> {
  const roles = access.rolesOn(stored.values);
  // For one who may not read a diary, the answer must not depend on what it holds.
  const returned = [...given].filter(
    ([field, value]) => isDiary(field) && (value === null || value.type === 'diary') && access.reads(field, roles),
  );
  if (returned.length === 0) return;

  const diaries = returned.map(([field]) => field);
  const entry = await call.read(access.schema, stored.id, 'set', diaries);
  for (const [field, value] of returned) if (isAsRead(value, entry?.values.get(field.id))) given.delete(field);
}
