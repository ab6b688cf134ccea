import {
  coreFields,
  isCore,
  warning,
  type Assignment,
  type Field,
  type Origin,
  type SetFieldsAction,
} from '@redress/model';
import type { Change } from '../change.js';
import type { Site, Step, StepContext } from '../step.js';
import { compileAssignments, type Assigned } from './assignments.js';

/** Workflow on several schemas sets the fields that each one has. */
export const applicable = (assignments: readonly Assignment[], { shared, scope }: Site): readonly Assignment[] =>
  assignments.filter(({ field }) => !shared || scope.schema.find(field));

export function compileSetFields(action: SetFieldsAction, site: Site): Step {
  const evaluate = compileAssignments(applicable(action.assignments, site), site.scope.schema, site.scope);

  return (context) => {
    const assigned = evaluate(context);
    if (assigned instanceof Promise)
      return assigned.then((values) => assign(context, values, site.origin)).then(() => undefined);
    assign(context, assigned, site.origin);
    return undefined;
  };
}

export function assign(
  context: Pick<StepContext, 'environment' | 'report'>,
  assigned: Iterable<Assigned>,
  origin: Origin | undefined,
): void {
  const { change } = context.environment;
  const { schema } = change;
  for (const { field, value, readsTarget } of assigned) {
    if (isKeptByServer(field, change)) {
      const text = `Workflow cannot set ${schema.mention(field)}, which the server keeps.`;
      context.report(warning('systemFieldIgnored', text, schema.subject(field)));
      continue;
    }
    // A note that is built from the pending note replaces it.
    if (field.type.kind === 'diary' && (readsTarget || !value)) change.dropNotes(field.id);
    change.set(field, value, origin);
  }
}

/** Workflow can choose a new entry's id, and can set the other system fields in a merge and where nothing is stored. */
function isKeptByServer(field: Field, { operation, stored }: Change): boolean {
  if (field.option !== 'system' || !isCore(field) || operation === 'service') return false;
  if (field.id === coreFields.entryId) return stored !== undefined;
  return operation !== 'merge' && operation !== 'get';
}
