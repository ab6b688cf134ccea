import { amountOf, codesOf, termOf, testOf } from '@redress/language';
import type { Expression, Qualification, ValueType } from '@redress/model';
import { Compilation, type SqlScope } from './compilation.js';
import { conditionSql } from './conditions.js';
import { firstCodeSql } from './currency.js';
import { operandSql } from './operands.js';

/**
 * A checked qualification as SQL that needs no further parentheses, and that raises no error on any row. What does
 * not depend on the entry is worked out here, so a faulty date or a division of constants by zero is a refusal.
 */
export const qualificationSql = (qualification: Qualification | undefined, statement: SqlScope): string =>
  qualification ? conditionSql(testOf(qualification, statement.scope), new Compilation(statement)) : 'true';

/**
 * The target of a statistic. Selections, times, dates and times of day are the model's numbers. Like a qualification,
 * it raises no error on any row, since every operation that could is guarded. A currency value is its amount, and
 * `code` gives its currency.
 */
export function expressionSql(
  expression: Expression,
  statement: SqlScope,
): { sql: string; type: ValueType | undefined; code?: () => string } {
  const term = termOf(expression, statement.scope);
  const compilation = new Compilation(statement);
  if (term.type !== 'currency') return { sql: operandSql(term, compilation), type: term.type };
  const sql = `${operandSql(amountOf(term), compilation)}::numeric`;
  return { sql, type: 'decimal', code: () => firstCodeSql(codesOf(term), compilation) };
}
