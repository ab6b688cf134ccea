import { foldCase, type ComparisonTest, type Term } from '@redress/language';
import { character, type ComparisonOperator, type ScalarValue } from '@redress/model';
import { probeFor, type Probe, type Relation } from './column-values.js';
import type { Compilation } from './compilation.js';
import { operandSql } from './operands.js';
import { foldedSql, likeEntrySql, likeSql } from './text-matching.js';

export const unknown = 'NULL::boolean';

const ignoresCase = ({ operator, left }: ComparisonTest, { caseSensitive }: Compilation): boolean =>
  !caseSensitive && (left.type === 'character' || left.type === 'diary') && !isOrdering(operator);

const isOrdering = (operator: ComparisonOperator) => operator.startsWith('<') || operator.startsWith('>');

/** A field of one part is its bare column, and a diary the text of one item. */
function bareSql(term: Term, compilation: Compilation): string {
  if (term.kind !== 'field' || !term.perEntry) return operandSql(term, compilation);
  const { kind } = term.origin.field.type;
  if (kind === 'attachment' || kind === 'currency') return operandSql(term, compilation);
  return term.type === 'diary' ? '(d.text COLLATE "C")' : compilation.statement.column(term.origin.field);
}

/** The left side, as it is compared with a probe or a pattern. */
export function subjectSql(test: ComparisonTest, compilation: Compilation): string {
  const sql = bareSql(test.left, compilation);
  return ignoresCase(test, compilation) ? foldedSql(sql) : sql;
}

export function probeOf(test: ComparisonTest, operator: Relation, value: ScalarValue, compilation: Compilation): Probe {
  const folded = ignoresCase(test, compilation) ? character(foldCase(String(value.value))) : value;
  return probeFor(test.left.type, operator, folded);
}

export const probeSql = (subject: string, { operator, value, pgType }: Probe, compilation: Compilation): string =>
  `(${subject} ${operator} ${compilation.parameter(value, pgType)})`;

function withConstant(test: ComparisonTest, value: ScalarValue, compilation: Compilation): string {
  const { operator } = test;
  const subject = subjectSql(test, compilation);
  if (operator === 'LIKE') return likeSql(subject, String(value.value), compilation);
  return probeSql(subject, probeOf(test, operator, value, compilation), compilation);
}

function withOperand(test: ComparisonTest, compilation: Compilation): string {
  const { operator, left, right } = test;
  const areAlike = left.kind === 'field' && right.kind === 'field' && left.type === right.type;
  const sideSql = (term: Term) => {
    const sql = areAlike || term.type === 'diary' ? bareSql(term, compilation) : operandSql(term, compilation);
    return ignoresCase(test, compilation) ? foldedSql(sql) : sql;
  };
  const [a, b] = [sideSql(left), sideSql(right)];
  return operator === 'LIKE' ? likeEntrySql(a, b) : `(${a} ${operator} ${b})`;
}

/** A comparison with null. The other side is still compiled, so that a fault in its constants is refused. */
const withNull = (term: Term, compilation: Compilation): string =>
  term.kind === 'field' ? unknown : `(CASE WHEN ${operandSql(term, compilation)} IS NULL THEN ${unknown} END)`;

/** For a diary, this is about one of its items. */
export function comparisonSql(test: ComparisonTest, compilation: Compilation): string {
  const { left, right } = test;
  if (left.type === undefined) return withNull(right, compilation);
  const isCalculated = left.kind !== 'field' && left.type !== 'character';
  if (right.perEntry || isCalculated) return withOperand(test, compilation);
  const value = compilation.constant(right);
  return value ? withConstant(test, value, compilation) : withNull(left, compilation);
}
