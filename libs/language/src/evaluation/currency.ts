import { character, refusal, textIn, type CurrencyValue } from '@redress/model';
import type { Environment, Scope } from '../scope.js';
import { describe, sentence, subjectOf, type Term, type TermOf } from '../typing/terms.js';
import { amountIn, currencyOf, digitsIn } from '../values/currency.js';
import { compileTerm } from './expressions.js';
import { readWhole, type Read } from './fields.js';

type Mode = Scope['use'];

function readFirstCode(codes: readonly Term[], mode: Mode): (environment: Environment) => string | undefined {
  const reads = codes.map((code) => compileTerm(code, mode));
  return (environment) => {
    for (const read of reads) {
      const code = textIn(read(environment));
      if (code !== undefined) return code;
    }
    return undefined;
  };
}

/** A term of type currency, as a whole value. */
export function compileCurrency(term: Term, mode: Mode): (environment: Environment) => CurrencyValue | null {
  if (term.kind !== 'money') {
    const read = readWhole(term);
    return (environment) => {
      const value = read(environment);
      return value?.type === 'currency' ? value : null;
    };
  }
  const [readAmount, readCode] = [compileTerm(term.amount, mode), readFirstCode(term.codes, mode)];
  return (environment) => {
    const [amount, code] = [digitsIn(readAmount(environment) ?? undefined), readCode(environment)];
    return amount === undefined || code === undefined ? null : currencyOf(amount, code);
  };
}

export function compileCode({ of }: TermOf<'code'>, mode: Mode): Read {
  const read = compileCurrency(of, mode);
  return (environment) => {
    const value = read(environment);
    return value && character(value.code);
  };
}

/** Without an amount in the currency asked for, a condition has null, and an assignment is refused. */
export function compileAmount({ of, codes, type }: TermOf<'amount'>, mode: Mode): Read {
  const [read, readCode] = [compileCurrency(of, mode), readFirstCode(codes, mode)];
  return (environment) => {
    const value = read(environment);
    if (!value) return null;
    const amount = amountIn(value, readCode(environment) ?? value.code);
    if (amount !== undefined)
      return type === 'real' ? { type, value: Number(amount) } : { type: 'decimal', value: amount };
    if (mode !== 'assignment') return null;
    const text = `${describe(of)} is in another currency than the rest of its calculation, and there are no exchange rates`;
    throw refusal('mixedCurrencies', sentence(text), subjectOf(of));
  };
}
