import type { ComparisonOperator, Qualification, ScalarValue } from '@redress/model';
import { compilePattern, isPatternTooLong } from '../like.js';
import type { Environment, Scope } from '../scope.js';
import { testOf } from '../typing/check.js';
import type { ComparisonTest, Test } from '../typing/terms.js';
import { foldCase } from '../values/letter-case.js';
import { compareValues } from '../values/order.js';
import { compileTerm, failing } from './expressions.js';
import { readNotes } from './fields.js';

/** In `workflow`, null equals null and differs from every value. In a `search`, a comparison with null is unknown. */
export type NullRules = 'workflow' | 'search';

/** Null is SQL's unknown, which only a search has. */
type Decide = (environment: Environment) => boolean | null;
type Relate = (a: ScalarValue, b: ScalarValue, caseSensitive: boolean) => boolean | null;

function equal(a: ScalarValue, b: ScalarValue, caseSensitive: boolean): boolean {
  if (a.type !== 'character' || b.type !== 'character') return compareValues(a, b) === 0;
  return a.value === b.value || (!caseSensitive && foldCase(a.value) === foldCase(b.value));
}

const relations: Record<Exclude<ComparisonOperator, 'LIKE'>, Relate> = {
  '=': equal,
  '!=': (a, b, caseSensitive) => !equal(a, b, caseSensitive),
  '<': (a, b) => compareValues(a, b) < 0,
  '<=': (a, b) => compareValues(a, b) <= 0,
  '>': (a, b) => compareValues(a, b) > 0,
  '>=': (a, b) => compareValues(a, b) >= 0,
};

/** A pattern that the database takes from each entry gets the database's own LIKE, which has no brackets. */
function like(fromDatabase: boolean): Relate {
  let last: { pattern: string; caseSensitive: boolean; matches: (text: string) => boolean } | undefined;
  return (text, { value }, caseSensitive) => {
    const pattern = String(value);
    if (last?.pattern !== pattern || last.caseSensitive !== caseSensitive) {
      if (fromDatabase && isPatternTooLong(pattern)) return null;
      last = { pattern, caseSensitive, matches: compilePattern(pattern, { caseSensitive, brackets: !fromDatabase }) };
    }
    return last.matches(String(text.value));
  };
}

const modeOf = (nulls: NullRules) => (nulls === 'search' ? 'search' : 'condition');

function compileComparison({ operator, left, right }: ComparisonTest, nulls: NullRules): Decide {
  const relate = operator === 'LIKE' ? like(nulls === 'search' && right.perEntry) : relations[operator];
  const readRight = compileTerm(right, modeOf(nulls));
  const withNull = (both: boolean) => (operator === '=' ? both : operator === '!=' && !both);

  if (left.kind === 'field' && left.type === 'diary') {
    const notesOf = readNotes(left);
    return (environment) => {
      const notes = notesOf(environment);
      const b = readRight(environment);
      if (b && notes.length > 0) return notes.some((note) => relate(note, b, environment.caseSensitive));
      return nulls === 'workflow' && withNull(!b && notes.length === 0);
    };
  }

  const readLeft = compileTerm(left, modeOf(nulls));
  return (environment) => {
    const a = readLeft(environment);
    const b = readRight(environment);
    if (a && b) return relate(a, b, environment.caseSensitive);
    return nulls === 'search' ? null : withNull(a === b);
  };
}

/** AND ends at the first false, and OR at the first true. */
function compileJunction(decisive: boolean, parts: readonly Decide[]): Decide {
  return (environment) => {
    let result: boolean | null = !decisive;
    for (const part of parts) {
      const answer = part(environment);
      if (answer === decisive) return decisive;
      if (answer === null) result = null;
    }
    return result;
  };
}

export function compileTest(test: Test, nulls: NullRules): Decide {
  switch (test.kind) {
    case 'and':
    case 'or':
      return compileJunction(
        test.kind === 'or',
        test.tests.map((part) => compileTest(part, nulls)),
      );
    case 'not': {
      const decide = compileTest(test.test, nulls);
      return (environment) => {
        const answer = decide(environment);
        return answer === null ? null : !answer;
      };
    }
    case 'isNull': {
      const { operand } = test;
      if (operand.kind === 'field' && operand.type === 'diary') {
        const notesOf = readNotes(operand);
        return (environment) => notesOf(environment).length === 0;
      }
      const read = compileTerm(operand, modeOf(nulls));
      return (environment) => read(environment) === null;
    }
    case 'comparison':
      return compileComparison(test, nulls);
    case 'fault':
      return failing(test);
  }
}

/** Never throws: a missing field reads as null, and any other fault is refused when the result is run. */
export function compileCondition(
  qualification: Qualification | undefined,
  scope: Scope,
  nulls: NullRules,
): (environment: Environment) => boolean {
  if (!qualification) return () => true;
  const decide = compileTest(testOf(qualification, scope), nulls);
  return (environment) => decide(environment) === true;
}
