import { assertAdministrator } from '@redress/access';
import { quote, warning, type Field, type Filter, type Schema } from '@redress/model';
import { fieldReferences, ownSchema, renameSchemaInFilter, schemasReached } from '@redress/workflow';
import type { Edit } from '../definitions/editor.js';
import { describedAfter } from '../definitions/lifecycle.js';

const filtersReaching = ({ draft }: Edit, schema: string): Filter[] =>
  draft
    .named('filter')
    .all()
    .filter((filter) => schemasReached(filter).has(schema));

function replace(edit: Edit, filter: Filter): void {
  edit.draft.put('filter', filter.name, { ...filter, ...describedAfter(edit, filter, {}) });
}

function warnOf(edit: Edit, filters: readonly Filter[], what: string, schema: string): void {
  if (filters.length === 0) return;
  const names = edit.principal.administrator ? `: ${filters.map(({ name }) => quote(name)).join(', ')}` : '';
  edit.warnings.push(warning('stillReferenced', `Filters still use ${what}${names}.`, { schema }));
}

export function renameSchema(edit: Edit, from: string, to: string): void {
  // Filters that once wrote to a schema of the new name would start writing to this one.
  if (filtersReaching(edit, to).length > 0)
    assertAdministrator(edit.principal, `use the name ${quote(to)}, which filters refer to`);
  for (const filter of filtersReaching(edit, from)) replace(edit, renameSchemaInFilter(filter, from, to));
}

/** Deletes the filters of a deleted schema, apart from those that also run on others. */
export function forgetSchema(edit: Edit, name: string): void {
  for (const filter of filtersReaching(edit, name).filter(({ schemas }) => schemas.includes(name))) {
    const schemas = filter.schemas.filter((schema) => schema !== name);
    if (schemas.length > 0) replace(edit, { ...filter, schemas });
    else edit.draft.put('filter', filter.name, null);
  }
  warnOf(edit, filtersReaching(edit, name), `the deleted schema ${quote(name)}`, name);
}

export function warnOfFieldUse(edit: Edit, schema: Schema, field: Field): void {
  const users = filtersReaching(edit, schema.name).filter((filter) =>
    [...fieldReferences(filter)].some(
      (it) => it.fieldId === field.id && (it.schema === ownSchema ? filter.schemas : [it.schema]).includes(schema.name),
    ),
  );
  warnOf(edit, users, `the deleted ${schema.mention(field)}`, schema.name);
}
