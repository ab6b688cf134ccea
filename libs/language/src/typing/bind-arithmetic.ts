import type { ArithmeticOperator, ValueType } from '@redress/model';
import { bounds } from '../bounds.js';
import { isNumber, isTemporal, scalarTypeOf, typeNames, type ScalarType } from '../values/types.js';
import { bindCurrencyArithmetic, bindCurrencyNegation, isCurrency } from './bind-currency.js';
import type { Binding } from './binding.js';
import { convertTerm } from './conversions.js';
import { describe, subjectOf, type Step, type Term } from './terms.js';

const asNumber = (type: ScalarType): ScalarType => (type === 'selection' ? 'integer' : type);

/** The type of a result, or undefined if the operator does not go with these types. */
export function arithmeticType(
  operator: ArithmeticOperator,
  left: ScalarType,
  right: ScalarType,
): ScalarType | undefined {
  const a = asNumber(left);
  const b = asNumber(right);
  if (a === 'character' || b === 'character') return operator === '+' ? 'character' : undefined;
  if (isNumber(a) && isNumber(b)) {
    if (a === 'real' || b === 'real') return operator === '%' ? undefined : 'real';
    return a === 'decimal' || b === 'decimal' ? 'decimal' : 'integer';
  }
  if (operator === '+') return isNumber(b) ? a : isNumber(a) ? b : undefined;
  if (operator === '-') return isNumber(b) ? a : a === b ? 'integer' : undefined;
  return undefined;
}

/** Null goes with whatever the other side can be combined with. */
function stepType(operator: ArithmeticOperator, left: ValueType | undefined, right: ValueType | undefined) {
  const known = left ?? right;
  if (known === undefined) return undefined;
  const withNullAs = (type: ValueType) =>
    arithmeticType(operator, scalarTypeOf(left ?? type), scalarTypeOf(right ?? type));
  return withNullAs('integer') ?? withNullAs(known);
}

/** Its type is known only when it runs, and so is that of a calculation with it. */
const isOfAnyType = (term: Term): boolean => term.type === undefined && term.kind !== 'value';

/** A date is its midnight beside a time. So is `$DATE$` beside a number, which Remedy takes as seconds. */
function isMidnight(term: Term, operator: ArithmeticOperator, other: Term): boolean {
  if (term.type !== 'date') return false;
  return other.type === 'time' ? operator === '-' : term.kind === 'keyword' && isNumber(other.type);
}

/** The database knows neither labels nor the caller's dates, and has a diary only as separate items. */
function needsConversion(term: Term, result: ScalarType | undefined): boolean {
  return term.perEntry && (term.kind === 'convert' || (result === 'character' && term.type !== 'character'));
}

export const describeTyped = (term: Term): string =>
  term.type ? `${describe(term)} (${typeNames[term.type]})` : describe(term);

function countOperation(binding: Binding): Term | undefined {
  const { onSide, inAll } = bounds.fieldOperations;
  const counted = binding.fieldOperations;
  if (!binding.inSearch || (++counted.onSide <= onSide && ++counted.inAll <= inAll)) return undefined;
  const text = `a search can have ${onSide} operations on fields on one side of a comparison, and ${inAll} in all`;
  return binding.fail('pastLimit', text);
}

export function bindArithmetic(operator: ArithmeticOperator, operands: readonly Term[], binding: Binding): Term {
  const [head, ...tail] = operands;
  if (!head || tail.length === 0)
    return binding.fail('badSyntax', `the operator ${operator} needs two operands or more`);
  const fault = operands.find(({ kind }) => kind === 'fault');
  if (fault) return fault;
  if (operands.some(isCurrency)) return bindCurrencyArithmetic(operator, operands, binding);

  let result = head;
  let first = head;
  let steps: Step[] = [];
  for (const next of tail) {
    const align = (term: Term, other: Term) =>
      isMidnight(term, operator, other) ? convertTerm(term, 'time', { comparedWith: other }, binding) : term;
    const left = align(result, next);
    const right = align(next, result);
    const type = stepType(operator, left.type, right.type);

    const unfit = type === undefined && (left.type ?? right.type) !== undefined;
    if (unfit || (binding.inSearch && (needsConversion(left, type) || needsConversion(right, type)))) {
      const text = `the operator ${operator} cannot combine ${describeTyped(result)} with ${describeTyped(next)}`;
      return binding.fail('badArithmetic', unfit ? text : `in a search, ${text}`, subjectOf(result, next));
    }

    const perEntry = left.perEntry || right.perEntry;
    const pastLimit = perEntry ? countOperation(binding) : undefined;
    if (pastLimit) return pastLimit;

    // What comes before the first field is a term of its own, which a search works out beforehand.
    if (left !== result || perEntry !== result.perEntry) [first, steps] = [left, []];
    const isOpen = binding.scope.use === 'assignment' && type !== 'character' && [left, right].some(isOfAnyType);
    const known = isOpen ? undefined : type;
    steps.push({ operand: right, type: known });
    result = { kind: 'arithmetic', operator, first, steps, type: known, perEntry };
  }
  return result;
}

export function bindNegation(operand: Term, binding: Binding): Term {
  if (operand.kind === 'fault') return operand;
  if (isCurrency(operand)) return bindCurrencyNegation(operand, binding);
  const type = operand.type && asNumber(scalarTypeOf(operand.type));
  if (type === 'character' || isTemporal(type)) {
    return binding.fail('badArithmetic', `${describeTyped(operand)} cannot be negated`, subjectOf(operand));
  }
  const { perEntry } = operand;
  return (perEntry ? countOperation(binding) : undefined) ?? { kind: 'negate', operand, type, perEntry };
}
