import { bounds, formatValue, type Term, type TermOf } from '@redress/language';
import type { ArithmeticOperator, ValueType } from '@redress/model';
import type { Compilation } from './compilation.js';
import { amountSql, codeSql } from './currency.js';

// Nothing here can raise an error, whatever a row holds, since an error would tell of rows that the caller may not see.
// And no operand of a calculation is written twice, since that would double the SQL with each level of nesting.

/** Times, dates and times of day are the model's numbers here, like integers and selections. */
type PgType = 'bigint' | 'numeric' | 'float8' | 'text';

function pgTypeOf(type: ValueType | undefined): PgType {
  if (type === 'character') return 'text';
  if (type === 'real') return 'float8';
  return type === 'decimal' ? 'numeric' : 'bigint';
}

/** Null unless the magnitude is below the limit. GREATEST turns a null into the lower limit, and NULLIF turns it back. */
const within = (sql: string, limit: string): string =>
  `NULLIF(NULLIF(LEAST(GREATEST(${sql}, -${limit}), ${limit}), ${limit}), -${limit})`;

const safeWhole = (sql: string): string => `${within(sql, String(bounds.whole))}::bigint`;

const operate = (operator: ArithmeticOperator, a: string, b: string): string =>
  `(${a} ${operator} ${operator === '/' || operator === '%' ? `NULLIF(${b}, 0)` : b})`;

function onWholes(operator: ArithmeticOperator, a: string, b: string): string {
  if (operator === '/' || operator === '%') return operate(operator, a, b);
  return safeWhole(operate(operator, operator === '*' ? `${a}::numeric` : a, b));
}

function onReals(operator: ArithmeticOperator, a: string, b: string): string {
  const grain = `${bounds.realGrain}::float8`;
  const tamed = (operand: string) => {
    const bounded = within(`${operand}::float8`, `${bounds.real}::float8`);
    return operator === '+' || operator === '-' ? bounded : `(${bounded} + ${grain} - ${grain})`;
  };
  return operate(operator, tamed(a), tamed(b));
}

function onDecimals(operator: ArithmeticOperator, a: string, b: string): string {
  const digits = bounds.decimalDigits;
  const bounded = (sql: string) => within(sql, `1e${digits}`);
  // PostgreSQL's own division picks a number of places that depends on the operands.
  if (operator === '/') return bounded(`trim_scale(div(${a} * 1e${digits}, NULLIF(${b}, 0)) * 1e-${digits})`);
  const exact = operate(operator, `${a}::numeric`, b);
  return bounded(operator === '*' ? `trim_scale(trunc(${exact}, ${digits}))` : exact);
}

function calculationSql({ operator, first, steps }: TermOf<'arithmetic'>, compilation: Compilation): string {
  let sql = operandSql(first, compilation);
  let before = first.type;
  for (const { operand, type } of steps) {
    const right = operandSql(operand, compilation);
    const whole = (side: string, own: ValueType | undefined) =>
      pgTypeOf(own) === 'bigint' ? side : safeWhole(`trunc(${side})`);
    if (type === 'real') sql = onReals(operator, sql, right);
    else if (type === 'decimal') sql = onDecimals(operator, sql, right);
    else sql = onWholes(operator, whole(sql, before), whole(right, operand.type));
    before = type;
  }
  return sql;
}

function joinedSql(term: TermOf<'arithmetic'>, compilation: Compilation): string {
  const piecesOf = (piece: Term): string[] => {
    if (piece.kind === 'arithmetic' && piece.perEntry) {
      return [piece.first, ...piece.steps.map(({ operand }) => operand)].flatMap(piecesOf);
    }
    if (piece.perEntry) return [operandSql(piece, compilation)];
    const value = compilation.constant(piece);
    const { locale } = compilation.statement.environment;
    return [compilation.parameter(value && formatValue(value, undefined, locale), 'text')];
  };
  const pieces = piecesOf(term);
  const length = pieces.map((piece) => `octet_length(${piece})::bigint`).join(' + ');
  return `(CASE WHEN ${length} <= ${bounds.textLength} THEN ${pieces.join(' || ')} END COLLATE "C")`;
}

function fieldSql({ origin: { field }, type }: TermOf<'field'>, { statement }: Compilation): string {
  if (type === 'diary') return `(CASE WHEN EXISTS (SELECT ${statement.diaryRows(field)}) THEN 1 END)`;
  const column = statement.column(field);
  if (field.type.kind === 'attachment') return `((${column} ->> 'name') COLLATE "C")`;
  if (field.type.kind === 'currency') return `((${column} ->> 'amount') || ' ' || (${column} ->> 'code') COLLATE "C")`;
  switch (type) {
    case 'integer':
    case 'selection':
      return `${column}::bigint`;
    case 'time':
    case 'timeOfDay':
      return `floor(extract(epoch FROM ${column}))::bigint`;
    case 'date':
      return `(${column} - DATE '1970-01-01')::bigint`;
    case 'statusHistory':
      return `NULLIF(${column}, '{}')`;
    default:
      return column;
  }
}

function visitSql({ origin, status, part }: TermOf<'statusHistory'>, compilation: Compilation): string {
  const visit = `${compilation.statement.column(origin.field)} -> ${compilation.parameter(String(status), 'text')}`;
  return part === 'user' ? `((${visit} ->> 'user') COLLATE "C")` : `(${visit} ->> 'time')::bigint`;
}

/** A term as text or as a number. Of a whole diary or status history it tells only whether that is null. */
export function operandSql(term: Term, compilation: Compilation): string {
  if (!term.perEntry) return compilation.parameter(compilation.constant(term)?.value ?? null, pgTypeOf(term.type));
  switch (term.kind) {
    case 'field':
      return fieldSql(term, compilation);
    case 'statusHistory':
      return visitSql(term, compilation);
    case 'money':
      return operandSql(term.amount, compilation);
    case 'amount':
      return amountSql(term, compilation);
    case 'code':
      return codeSql(term, compilation);
    case 'negate':
      return `(- ${operandSql(term.operand, compilation)})`;
    case 'arithmetic':
      return (term.type === 'character' ? joinedSql : calculationSql)(term, compilation);
    default:
      throw new Error(`A term of the kind "${term.kind}" cannot be part of a search.`);
  }
}
