import { character, homeOf, type ArithmeticOperator, type ComparisonOperator } from '@redress/model';
import { homeCurrency, readCurrency } from '../values/currency.js';
import { isNumber } from '../values/types.js';
import { bindArithmetic, bindNegation, describeTyped } from './bind-arithmetic.js';
import { bindComparison, isEquality, mirrors, nullTest } from './bind-comparison.js';
import type { Binding } from './binding.js';
import { describe, literal, subjectOf, type Term, type Test } from './terms.js';

// Currency values are taken apart into amounts and codes here, so that the rules of numbers serve for the rest.

/** Each value in a calculation looks for the first code that is not null, so the work grows with their square. */
const mostCodes = 100;

export const isCurrency = ({ type }: Term): boolean => type === 'currency';

/** The first of them that is not null is the term's currency. */
export function codesOf(term: Term): readonly Term[] {
  if (term.kind === 'money') return term.codes;
  return [{ kind: 'code', of: term, type: 'character', perEntry: term.perEntry }];
}

/** In the term's own currency, unless `codes` names one. */
export function amountOf(of: Term, codes: readonly Term[] = []): Term {
  if (of.kind === 'money' && codes.length === 0) return of.amount;
  const type = of.kind === 'money' ? of.amount.type : 'decimal';
  const perEntry = of.perEntry || codes.some((code) => code.perEntry);
  return { kind: 'amount', of, codes, type, perEntry, origin: of.origin };
}

/** An amount in the currency of another term. */
export function inCurrencyOf(other: Term, amount: Term, codes = codesOf(other)): Term {
  if (amount.kind === 'fault') return amount;
  return { kind: 'money', amount, codes, type: 'currency', perEntry: amount.perEntry, origin: other.origin };
}

/** Text such as `"10.24 EUR"` beside a currency value is one too, and `"10.24"` is a number. */
function readBeside(term: Term): Term {
  const value = term.kind === 'value' && term.value?.type === 'character' && readCurrency(term.value.value);
  if (!value) return term;
  const amount = literal({ type: 'decimal', value: value.amount });
  return value.code ? inCurrencyOf(term, amount, [literal(character(value.code))]) : amount;
}

export function currencyAsText(term: Term, binding: Binding): Term {
  if (!isCurrency(term)) return term;
  if (term.kind === 'money' && term.perEntry && binding.inSearch) {
    return binding.fail('badArithmetic', 'a search cannot use a calculated currency value as text', subjectOf(term));
  }
  return { ...term, type: 'character' };
}

export const bindCurrencyNegation = (operand: Term, binding: Binding): Term =>
  inCurrencyOf(operand, bindNegation(amountOf(operand), binding));

export function bindCurrencyArithmetic(operator: ArithmeticOperator, given: readonly Term[], binding: Binding): Term {
  const operands = given.map((term) => (isCurrency(readBeside(term)) ? readBeside(term) : term));
  const textAt = operands.findIndex(({ type }) => type === 'character');
  if (operator === '+' && textAt >= 0) {
    const sum = textAt > 1 ? [bindArithmetic(operator, operands.slice(0, textAt), binding)] : given.slice(0, textAt);
    const texts = [...sum, ...given.slice(textAt)].map((term) => currencyAsText(term, binding));
    return bindArithmetic(operator, texts, binding);
  }

  const currencies = operands.filter(isCurrency);
  const isSum = operator === '+' || operator === '-';
  const isInPlace = (term: Term, at: number) => isSum || (operator === '*' ? term === currencies[0] : at === 0);
  const fits = (term: Term, at: number) => (isCurrency(term) ? isInPlace(term, at) : !term.type || isNumber(term.type));
  const [first = literal(null)] = currencies;
  const unfitAt = operands.findIndex((term, at) => !fits(term, at));
  const unfit = operands[unfitAt];
  if (unfit) {
    const [left, right] = unfitAt === 0 ? [unfit, first] : [operands[0] ?? first, unfit];
    const text = `the operator ${operator} cannot combine ${describeTyped(left)} with ${describeTyped(right)}`;
    return binding.fail('badArithmetic', text, subjectOf(left, right));
  }

  // Only in an assignment can the result have a value although its first currency value is null.
  const codes = binding.scope.use === 'assignment' ? currencies.flatMap(codesOf) : codesOf(first);
  if (codes.length > mostCodes) return binding.fail('pastLimit', `a calculation can have ${mostCodes} currency values`);
  const amounts = operands.map((term) => (isCurrency(term) ? amountOf(term, term === first ? [] : codes) : term));
  return inCurrencyOf(first, bindArithmetic(operator, amounts, binding), codes);
}

/** The currency in which a value is compared with something. Zero is the same in all. */
function codesFor(value: Term, other: Term): readonly Term[] | undefined {
  if (isCurrency(other)) return codesOf(other);
  if (!other.type || (other.kind === 'value' && Number(other.value?.value) === 0)) return [];
  const home = value.origin && homeCurrency(homeOf(value.origin.schema, value.origin.field).field);
  return home === undefined ? undefined : [literal(character(home))];
}

/** A value that has no amount in the other side's currency differs from it, and is neither more nor less. */
export function bindCurrencyComparison(operator: ComparisonOperator, left: Term, right: Term, binding: Binding): Test {
  if (operator === 'LIKE') {
    return bindComparison(operator, currencyAsText(left, binding), currencyAsText(right, binding), binding);
  }
  if (!isCurrency(left) || (isCurrency(right) && right.perEntry && !left.perEntry)) {
    return bindCurrencyComparison(mirrors[operator], right, left, binding);
  }
  if (isEquality(operator) && right.kind === 'value' && right.value?.value === '') return nullTest(left, operator);

  const other = readBeside(right);
  const refuse = (text: string) => binding.fail('badComparison', text, subjectOf(left, right));
  if (other.type && !isCurrency(other) && !isNumber(other.type)) {
    return refuse(`${describeTyped(left)} cannot be compared with ${describeTyped(right)}`);
  }
  const codes = codesFor(left, other);
  if (!codes) return refuse(`${describe(right)}, used with ${describe(left)}, needs a currency, as in "10.24 EUR"`);

  const own = amountOf(left, codes);
  const given = isCurrency(other) ? amountOf(other) : other;
  const test = bindComparison(operator, own, given, binding);
  if (!isEquality(operator) || codes.length === 0) return test;

  const known = (binding.inSearch ? [left, given] : [left]).map((term) => nullTest(term, '!='));
  const foreign: Test = { kind: 'and', tests: [...known, nullTest(own, '=')] };
  return operator === '='
    ? { kind: 'and', tests: [test, { kind: 'not', test: foreign }] }
    : { kind: 'or', tests: [test, foreign] };
}
