import { termOf, testOf } from '@redress/language';
import type { Expression, Qualification, ValueType } from '@redress/model';
import { Compilation, type SqlScope } from './compilation.js';
import { conditionSql } from './conditions.js';
import { operandSql } from './operands.js';

/**
 * A checked qualification as SQL that needs no further parentheses, and that raises no error on any row. What does
 * not depend on the entry is worked out here, so a faulty date or a division of constants by zero is a refusal.
 */
export const qualificationSql = (qualification: Qualification | undefined, statement: SqlScope): string =>
  qualification ? conditionSql(testOf(qualification, statement.scope), new Compilation(statement)) : 'true';

/**
 * The target of a statistic. Selections, times, dates and times of day are the model's numbers. Like a qualification,
 * it raises no error on any row, since every operation that could is guarded.
 */
export function expressionSql(
  expression: Expression,
  statement: SqlScope,
): { sql: string; type: ValueType | undefined } {
  const term = termOf(expression, statement.scope);
  return { sql: operandSql(term, new Compilation(statement)), type: term.type };
}
