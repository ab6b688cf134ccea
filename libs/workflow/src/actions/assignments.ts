import { compileExpression, convertForField, operandsOf, type Environment, type Scope } from '@redress/language';
import { isPassword, type Assignment, type Field, type Schema, type Value } from '@redress/model';
import { defaultForField } from '../defaults.js';
import type { StepContext } from '../step.js';
import { compileFetches } from './fetching.js';

export interface Assigned {
  readonly field: Field;
  readonly value: Value;
  /** The expression read the field that it sets. */
  readonly readsTarget: boolean;
}

export type Assignments = (context: StepContext) => readonly Assigned[] | Promise<readonly Assigned[]>;

/** Compiles the assignments of one action, whose fields are those of `target`. None sees the result of another. */
export function compileAssignments(assignments: readonly Assignment[], target: Schema, scope: Scope): Assignments {
  const fetch = compileFetches(
    assignments.map(({ value }) => value),
    scope,
  );
  const compiled = assignments.map((assignment) => compileAssignment(assignment, target, scope));
  const evaluate = ({ environment }: StepContext) => compiled.map((assign) => assign(environment));
  if (!fetch) return evaluate;

  return async (context) => {
    context.environment.fetched = await fetch(context);
    return evaluate(context);
  };
}

export const valuesOf = (assigned: readonly Assigned[]): Map<Field, Value> =>
  new Map(assigned.map(({ field, value }) => [field, value]));

interface AssigningEnvironment extends Environment {
  /** A field's value, even if it is a password. */
  unmasked(fieldId: number): Value;
}

/** The values that its expression fetches must be in the environment by the time it runs. */
export function compileAssignment({ field: fieldId, value: expression }: Assignment, target: Schema, scope: Scope) {
  const evaluate = compileExpression(expression, scope);
  const readsTarget = [...operandsOf(expression)].some((it) => it.kind === 'field' && it.fieldId === fieldId);

  return (environment: AssigningEnvironment): Assigned => {
    const field = target.field(fieldId);
    let value: Value;
    if (expression.kind === 'keyword' && expression.keyword === 'DEFAULT') {
      value = defaultForField(field, target, environment);
    } else if (isPassword(field) && expression.kind === 'field' && readsTarget) {
      // Workflow cannot read a password, but it can hand one on to another password field.
      value = environment.unmasked(fieldId);
    } else {
      value = convertForField(evaluate(environment), target, field, environment.locale, { truncate: true });
    }
    return { field, value, readsTarget };
  };
}
