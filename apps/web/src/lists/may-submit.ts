import type { Field, Schema, SchemaRights } from '@redress/model';

/**
 * Whether to offer a new entry. Most schemas have an open core field that anyone can give, so the test is whether the
 * user can give something that an entry cannot do without. It need not be all of it: filters can fill in the rest.
 */
export function maySubmit({ fields, isSystem }: Schema, rights: SchemaRights): boolean {
  if (isSystem) return false;
  const given = new Set(rights.fields.filter(({ create }) => create.length > 0).map(({ fieldId }) => fieldId));
  const isNeeded = (field: Field) => field.option === 'required' && !field.default;
  const needed = fields.filter(isNeeded);
  return rights.administers || (needed.length > 0 ? needed : fields).some(({ id }) => given.has(id));
}
