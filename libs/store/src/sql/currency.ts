import { compileCurrency, type Term, type TermOf } from '@redress/language';
import { cellOf } from '../entries/cells.js';
import type { Compilation } from './compilation.js';
import { operandSql } from './operands.js';

/** A whole currency value, in the form that its column has. */
function storedSql(term: Term, compilation: Compilation): string {
  const { statement } = compilation;
  if (term.kind === 'field' && term.perEntry) return statement.column(term.origin.field);
  return compilation.parameter(cellOf(compileCurrency(term, 'search')(statement.environment)), 'jsonb');
}

export const codeSql = ({ of }: TermOf<'code'>, compilation: Compilation): string =>
  `((${storedSql(of, compilation)} ->> 'code') COLLATE "C")`;

/** In a search, a currency value has just one term that gives its code. */
export const firstCodeSql = ([code]: readonly Term[], compilation: Compilation): string =>
  code ? operandSql(code, compilation) : 'NULL::text';

export function amountSql({ of, codes }: TermOf<'amount'>, compilation: Compilation): string {
  const code = firstCodeSql(codes, compilation);
  if (of.kind === 'money') {
    const isOwn = `coalesce(${firstCodeSql(of.codes, compilation)} = ${code}, true)`;
    return `(CASE WHEN ${isOwn} THEN ${operandSql(of.amount, compilation)} END)`;
  }
  const value = storedSql(of, compilation);
  return `(CASE WHEN coalesce(${value} ->> 'code' = ${code}, true) THEN ${value} ->> 'amount'
    ELSE ${value} -> 'functional' ->> ${code} END)::numeric`;
}
