import type { Scope } from '@redress/language';
import { coreFields, isCore, quote, warning, type Field, type Filter, type SetFieldsAction } from '@redress/model';
import { compileAssignments } from './assignments.js';
import type { Change } from './change.js';
import type { Step } from './step.js';

export function compileSetFields(action: SetFieldsAction, filter: Filter, scope: Scope): Step {
  const { schema } = scope;
  // A filter on several schemas sets the fields that each one has.
  const assignments = action.assignments.filter(({ field }) => filter.schemas.length === 1 || schema.find(field));
  const evaluate = compileAssignments(assignments, schema, scope);

  return (context) =>
    evaluate(context, (assigned) => {
      const { change } = context.environment;
      for (const { field, value, readsTarget } of assigned) {
        if (isKeptByServer(field, change)) {
          const text = `Filter ${quote(filter.name)} cannot set ${schema.mention(field)}, which the server keeps.`;
          context.report(warning('systemFieldIgnored', text, schema.subject(field)));
          continue;
        }
        // A note that is built from the pending note replaces it.
        if (field.type.kind === 'diary' && (readsTarget || !value)) change.dropNotes(field.id);
        change.set(field, value, filter.name);
      }
    });
}

/** Filters can choose a new entry's id, and can set the other system fields in a merge and for a reader. */
export function isKeptByServer(field: Field, { operation, stored }: Pick<Change, 'operation' | 'stored'>): boolean {
  if (field.option !== 'system' || !isCore(field)) return false;
  if (field.id === coreFields.entryId) return stored !== undefined;
  return operation !== 'merge' && operation !== 'get';
}
