import type { ScalarValue } from '@redress/model';
import { Decimal } from 'decimal.js';

/** Has digits enough that sums, products and whole quotients of our decimals are never rounded. */
export const Exact = Decimal.clone({ precision: 1000, rounding: Decimal.ROUND_HALF_UP });

export const plainDecimal = /^-?\d+(?:\.\d+)?$/;

/** Digits before the point, leading zeros aside, and digits after it. */
export function digitsOf(decimal: string): { whole: number; places: number } {
  const point = decimal.indexOf('.');
  const end = point < 0 ? decimal.length : point;
  const first = decimal.search(/[1-9]/);
  return { whole: first < 0 || first > end ? 0 : end - first, places: point < 0 ? 0 : decimal.length - point - 1 };
}

/** Halves go away from zero. */
export function roundDecimal(decimal: string, places: number): string {
  // A default is converted before its field's precision has been checked, and could otherwise fill the memory.
  const kept = Math.min(places, 1000);
  return new Exact(decimal).toDecimalPlaces(kept).toFixed(kept);
}

const numberText = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const longestExactNumber = 200;

/** A number as people type it: a decimal, so that no digit is lost, unless it has an exponent. */
export function readNumber(text: string): ScalarValue | undefined {
  const match = numberText.exec(text);
  if (!match) return undefined;
  if (match[1] !== undefined || text.length > longestExactNumber) return { type: 'real', value: Number(text) + 0 };
  return { type: 'decimal', value: plainDecimal.test(text) ? text : new Exact(text.replace('+', '')).toFixed() };
}
