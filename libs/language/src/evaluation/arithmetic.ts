import {
  character,
  refusal,
  type ArithmeticOperator,
  type Locale,
  type Refusal,
  type ScalarValue,
} from '@redress/model';
import type { Decimal } from 'decimal.js';
import { bounds, textTooLong } from '../bounds.js';
import { arithmeticType } from '../typing/bind-arithmetic.js';
import { formatValue } from '../values/format.js';
import { digitsOf, Exact } from '../values/numbers.js';
import { typeNames } from '../values/types.js';

/** Why a calculation has no result. Workflow refuses; a search takes it as null, as its SQL does. */
export type Failure = 'divisionByZero' | 'tooLarge' | 'tooLong';

export function refusalFor(failure: Failure, operand: string): Refusal {
  if (failure === 'tooLong') return textTooLong('The operator +');
  if (failure === 'tooLarge') return refusal('outsideLimits', `A calculation with ${operand} has too large a result.`);
  return refusal('divisionByZero', `A calculation divides by zero. The divisor is ${operand}.`);
}

const onReals: Record<ArithmeticOperator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

const decimalLimit = new Exact(10).pow(bounds.decimalDigits);

const onDecimals: Record<ArithmeticOperator, (a: Decimal, b: Decimal) => Decimal> = {
  '+': (a, b) => a.plus(b),
  '-': (a, b) => a.minus(b),
  '*': (a, b) => a.times(b).toDecimalPlaces(bounds.decimalDigits, Exact.ROUND_DOWN),
  '/': (a, b) => a.times(decimalLimit).dividedToIntegerBy(b).dividedBy(decimalLimit),
  '%': (a, b) => a.modulo(b),
};

const divides = (operator: ArithmeticOperator) => operator === '/' || operator === '%';

const wholePart = ({ value }: ScalarValue): number =>
  typeof value === 'string' ? Number.parseInt(value, 10) : Math.trunc(value);

function calculateWhole(operator: ArithmeticOperator, a: number, b: number): number | Failure {
  if (divides(operator) && b === 0) return 'divisionByZero';
  const result = operator === '/' ? (a - (a % b)) / b : onReals[operator](a, b);
  return Math.max(Math.abs(a), Math.abs(b), Math.abs(result)) < bounds.whole ? result + 0 : 'tooLarge';
}

function calculateReal(operator: ArithmeticOperator, a: number, b: number): ScalarValue | Failure {
  if (operator === '/' && b === 0) return 'divisionByZero';
  const value = onReals[operator](a, b) + 0;
  return Number.isFinite(value) ? { type: 'real', value } : 'tooLarge';
}

function calculateRealAsSql(operator: ArithmeticOperator, a: number, b: number): ScalarValue | Failure {
  if (Math.max(Math.abs(a), Math.abs(b)) >= bounds.real) return 'tooLarge';
  if (operator === '+' || operator === '-') return calculateReal(operator, a, b);
  const { realGrain } = bounds;
  return calculateReal(operator, a + realGrain - realGrain, b + realGrain - realGrain);
}

function calculateDecimal(operator: ArithmeticOperator, a: string, b: string): ScalarValue | Failure {
  const right = new Exact(b);
  if (divides(operator) && right.isZero()) return 'divisionByZero';
  const result = onDecimals[operator](new Exact(a), right);
  if (result.abs().gte(decimalLimit)) return 'tooLarge';
  // 12.50 + 1 reads 13.50.
  const places = Math.max(result.decimalPlaces(), digitsOf(a).places, digitsOf(b).places);
  return { type: 'decimal', value: (result.isZero() ? result.abs() : result).toFixed(places) };
}

export function calculate(
  operator: ArithmeticOperator,
  a: ScalarValue,
  b: ScalarValue,
  locale: Locale,
  asSql: boolean,
): ScalarValue | Failure {
  const type = arithmeticType(operator, a.type, b.type);
  switch (type) {
    case undefined:
      throw refusal(
        'badArithmetic',
        `The operator ${operator} cannot combine ${typeNames[a.type]} with ${typeNames[b.type]}.`,
      );
    case 'character': {
      const text = formatValue(a, undefined, locale) + formatValue(b, undefined, locale);
      return text.length > bounds.textLength ? 'tooLong' : character(text);
    }
    case 'decimal':
      return calculateDecimal(operator, String(a.value), String(b.value));
    case 'real':
      return (asSql ? calculateRealAsSql : calculateReal)(operator, Number(a.value), Number(b.value));
    default: {
      const value = calculateWhole(operator, wholePart(a), wholePart(b));
      return typeof value === 'number' ? { type, value } : value;
    }
  }
}

export function negate(value: ScalarValue): ScalarValue {
  switch (value.type) {
    case 'decimal': {
      const digits = value.value.replace('-', '');
      return { type: 'decimal', value: digits === value.value && /[1-9]/.test(digits) ? `-${digits}` : digits };
    }
    case 'integer':
    case 'selection':
    case 'real':
      return { type: value.type === 'real' ? 'real' : 'integer', value: 0 - value.value };
    default:
      throw refusal('badArithmetic', `A minus sign cannot stand before ${typeNames[value.type]}.`);
  }
}
