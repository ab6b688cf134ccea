import { compileExpression, convertForField, operandsOf, type Scope } from '@redress/language';
import { isPassword, type Assignment, type Field, type Schema, type Value } from '@redress/model';
import type { ChangeEnvironment } from './environment.js';
import { compileLookups } from './lookups.js';
import type { Step, StepContext } from './step.js';

export interface Assigned {
  readonly field: Field;
  readonly value: Value;
  /** The expression read the field that it sets. */
  readonly readsTarget: boolean;
}

/**
 * Compiles the assignments of one action, whose fields are those of `target`. All are worked out before `apply` sees
 * any, so their order does not matter.
 */
export function compileAssignments(
  assignments: readonly Assignment[],
  target: Schema,
  scope: Scope,
): (context: StepContext, apply: (assigned: readonly Assigned[]) => void) => ReturnType<Step> {
  const fetchLookups = compileLookups(assignments.map(({ value }) => value));
  const compiled = assignments.map((assignment) => compileAssignment(assignment, target, scope));

  return (context, apply) => {
    const { environment } = context;
    const finish = () => apply(compiled.map((assign) => assign(environment)));
    if (fetchLookups) {
      return fetchLookups(context).then((values) => {
        environment.lookedUp = values;
        finish();
      });
    }
    finish();
    return undefined;
  };
}

function compileAssignment({ field: fieldId, value: expression }: Assignment, target: Schema, scope: Scope) {
  const evaluate = compileExpression(expression, scope);
  const readsTarget = [...operandsOf(expression)].some((it) => it.kind === 'field' && it.fieldId === fieldId);

  return (environment: ChangeEnvironment): Assigned => {
    const field = target.field(fieldId);
    let value: Value;
    if (expression.kind === 'keyword' && expression.keyword === 'DEFAULT') {
      value = environment.defaultOf(field, target);
    } else if (isPassword(field) && expression.kind === 'field' && readsTarget) {
      // Workflow cannot read a password, but it can hand one on to another password field.
      value = environment.change.value(fieldId);
    } else {
      value = convertForField(evaluate(environment), target, field, environment.locale, { truncate: true });
    }
    return { field, value, readsTarget };
  };
}
