import { ranges, textFault, type ScalarValue } from '@redress/model';
import { digitsOf, plainDecimal } from './numbers.js';
import type { ScalarType } from './types.js';

/** Why a value is not one of its own type, as the end of a sentence about it. */
export function malformation(value: ScalarValue): string | undefined {
  switch (value.type) {
    case 'character':
      return textFault(value.value);
    case 'decimal':
      return plainDecimal.test(value.value) ? undefined : 'is not a decimal number in plain digits';
    case 'real':
      return Number.isFinite(value.value) ? undefined : 'is not a finite number';
    default:
      return Number.isInteger(value.value) ? undefined : 'is not a whole number';
  }
}

/** Whether a value is one that its type can hold. */
export function isInRange(value: ScalarValue): boolean {
  switch (value.type) {
    case 'character':
      return true;
    case 'real':
      return Number.isFinite(value.value);
    case 'decimal': {
      const { whole, places } = digitsOf(value.value);
      return whole + places <= ranges.decimalDigits;
    }
    default: {
      const { min, max } = ranges[value.type === 'selection' ? 'integer' : value.type];
      return value.value >= min && value.value <= max;
    }
  }
}

export const isTime = (seconds: number): boolean =>
  Number.isInteger(seconds) && isInRange({ type: 'time', value: seconds });

const integers = `${ranges.integer.min} to ${ranges.integer.max}`;
const years = 'the years 1 to 9999';

const rangeNames: Record<ScalarType, string> = {
  character: 'any length',
  integer: integers,
  selection: integers,
  real: 'about 1.8e308 either way',
  decimal: `${ranges.decimalDigits} digits`,
  time: years,
  date: years,
  timeOfDay: '00:00:00 to 23:59:59',
};

/** The end of a sentence about a value that is not in range. */
export const outOfRange = (type: ScalarType): string => `is outside what its type can hold (${rangeNames[type]})`;
