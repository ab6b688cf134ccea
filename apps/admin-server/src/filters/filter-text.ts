import { parseExpression, parseQualification, resolveText, type Scope } from '@redress/language';
import {
  collecting,
  type Action,
  type Assignment,
  type AsWritten,
  type Message,
  type Qualification,
  type Schema,
} from '@redress/model';
import type { FilterScopes } from './scopes.js';

export const qualificationFrom = (
  given: Qualification | string | undefined,
  scope: Scope,
): Qualification | undefined => (typeof given === 'string' ? parseQualification(given, scope) : given);

/** Turns the names and text in some actions into ids and trees. Faults go to `problems`, and their parts are left out. */
export function actionsFrom(
  actions: readonly Action<AsWritten>[],
  scopes: FilterScopes,
  problems: Message[],
): Action[] {
  const assignmentsFrom = (assignments: readonly Assignment<AsWritten>[], target: Schema): Assignment[] =>
    assignments.flatMap(
      ({ field, value }) =>
        collecting(problems, () => ({
          field: typeof field === 'number' ? field : target.field(field).id,
          value: typeof value === 'string' ? parseExpression(value, scopes.assignment) : value,
        })) ?? [],
    );

  const actionFrom = (action: Action<AsWritten>): Action => {
    switch (action.kind) {
      case 'message':
        return { ...action, text: resolveText(action.text, scopes.schema) };
      case 'setFields':
        return { ...action, assignments: assignmentsFrom(action.assignments, scopes.schema) };
      case 'pushFields': {
        const search = scopes.search(action.schema);
        const assignments = assignmentsFrom(action.assignments, search.schema);
        return { ...action, assignments, qualification: qualificationFrom(action.qualification, search) };
      }
      case 'unsupported':
        return action;
    }
  };
  return actions.flatMap((action) => collecting(problems, () => actionFrom(action)) ?? []);
}
