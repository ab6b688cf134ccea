import {
  character,
  integer,
  Refusal,
  type Expression,
  type Locale,
  type ScalarValue,
  type Value,
  type ValueType,
} from '@redress/model';
import { functions } from '../functions/catalog.js';
import { keywordValue } from '../keywords.js';
import type { Environment, Scope } from '../scope.js';
import { termOf } from '../typing/check.js';
import { describe, isFieldOfKind, type Fault, type Term, type TermOf } from '../typing/terms.js';
import { tryConvert } from '../values/convert.js';
import { currencyText } from '../values/currency.js';
import { calculate, negate, refusalFor } from './arithmetic.js';
import { compileAmount, compileCode, compileCurrency } from './currency.js';
import { readFetched, readField, readStatusHistory, readWhole, type Read } from './fields.js';

/**
 * In an assignment, null counts as zero or as empty text; elsewhere it makes the result null. In a search, so does
 * a calculation on the entry's fields that fails.
 */
type Mode = Scope['use'];

export const failing =
  ({ message }: Fault) =>
  (): never => {
    throw new Refusal([message]);
  };

const zeros: Partial<Record<ValueType, ScalarValue>> = {
  integer: integer(0),
  real: { type: 'real', value: 0 },
  decimal: { type: 'decimal', value: '0' },
};

/** What null counts as in an assignment. A missing time or selection has nothing to stand in for it. */
function standIn(own: ValueType | undefined, result: ValueType | undefined, other: ScalarValue | null) {
  if (result === 'character' || other?.type === 'character') return other && character('');
  return own ? (zeros[own] ?? null) : other && integer(0);
}

function compileArithmetic(term: TermOf<'arithmetic'>, mode: Mode): Read {
  const { operator } = term;
  const first = compileTerm(term.first, mode);
  const steps = term.steps.map((step, index) => ({
    ...step,
    read: compileTerm(step.operand, mode),
    before: (term.steps[index - 1] ?? term.first).type,
  }));
  const asSql = mode === 'search' && term.perEntry;

  return (environment) => {
    let result = first(environment);
    for (const { read, operand, before, type } of steps) {
      let right = read(environment);
      if (mode === 'assignment' && !(result && right)) {
        [result, right] = [result ?? standIn(before, type, right), right ?? standIn(operand.type, type, result)];
      }
      const next = result && right && calculate(operator, result, right, environment.locale, asSql);
      if (typeof next === 'string' && !asSql) throw refusalFor(next, describe(operand));
      result = typeof next === 'string' ? null : next;
    }
    return result;
  };
}

const sameLocale = (a: Locale, b: Locale) =>
  a.zone === b.zone && a.language === b.language && a.dateFormat === b.dateFormat;

/** Reading a date takes a thousand times as long as comparing it, and many calls come within one second. */
function oncePerSecond(read: Read): Read {
  let last: { now: number; locale: Locale; value: ScalarValue | null } | undefined;
  return (environment) => {
    const { now, locale } = environment;
    if (last?.now !== now || !sameLocale(last.locale, locale)) last = { now, locale, value: read(environment) };
    return last.value;
  };
}

const followsClock = (term: Term): boolean =>
  term.kind === 'keyword' && (term.keyword === 'DATE' || term.keyword === 'TIME' || term.keyword === 'WEEKDAY');

function compileConversion({ operand, type, rules, failure }: TermOf<'convert'>, mode: Mode): Read {
  const read = compileTerm(operand, mode);
  const convert: Read = (environment) => {
    const value = read(environment);
    const converted = value && tryConvert(value, type, environment, rules);
    if (converted === undefined) throw new Refusal([failure(environment.locale)]);
    return converted;
  };
  return operand.kind === 'value' || followsClock(operand) ? oncePerSecond(convert) : convert;
}

export function compileTerm(term: Term, mode: Mode): Read {
  switch (term.kind) {
    case 'value':
      return () => term.value;
    case 'keyword': {
      const read: Read = (environment) => keywordValue(term.keyword, environment);
      return followsClock(term) ? oncePerSecond(read) : read;
    }
    case 'field':
      return readField(term);
    case 'statusHistory':
      return readStatusHistory(term);
    case 'fetched':
      return readFetched(term);
    case 'arithmetic':
      return compileArithmetic(term, mode);
    case 'negate': {
      const read = compileTerm(term.operand, mode);
      const forNull = mode === 'assignment' ? standIn(term.operand.type, term.type, null) : null;
      return (environment) => {
        const value = read(environment);
        return value ? negate(value) : forNull;
      };
    }
    case 'function': {
      const { run } = functions[term.name];
      const reads = term.arguments.map((argument) => compileTerm(argument, mode));
      return (environment) =>
        run(
          reads.map((read) => read(environment)),
          environment,
          term.type,
        );
    }
    case 'money': {
      const read = compileCurrency(term, mode);
      return (environment) => {
        const value = read(environment);
        return value && character(currencyText(value));
      };
    }
    case 'amount':
      return compileAmount(term, mode);
    case 'code':
      return compileCode(term, mode);
    case 'convert':
      return compileConversion(term, mode);
    case 'fault':
      return failing(term);
  }
}

/** Never throws: a missing field reads as null, and any other fault is refused when the result is run. */
export function compileExpression(expression: Expression, scope: Scope): (environment: Environment) => Value {
  const term = termOf(expression, scope);
  if (term.type === 'currency') return compileCurrency(term, scope.use);
  return isFieldOfKind(term, 'attachment') ? readWhole(term) : compileTerm(term, scope.use);
}
