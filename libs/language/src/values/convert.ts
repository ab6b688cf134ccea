import { character, type Choice, type ScalarValue } from '@redress/model';
import { instantOf, wallClockAt } from '../dates/calendar.js';
import { readMoment } from '../dates/read-moment.js';
import type { Clock } from '../scope.js';
import { formatValue } from './format.js';
import { Exact, readNumber } from './numbers.js';
import { isNumber, isTemporal, type ScalarType, type TemporalType } from './types.js';

export interface ConversionRules {
  /** What text is looked up in, to make a selection. */
  readonly choices?: readonly Choice[];
  /** Drop a fraction, where it would otherwise stop the conversion. */
  readonly truncate?: boolean;
}

/** Whether some values of one type convert to the other. */
export function canConvert(from: ScalarType, to: ScalarType): boolean {
  if (from === to || from === 'character' || to === 'character' || isNumber(from) || isNumber(to)) return true;
  return isTemporal(from) && isTemporal(to) && (from === 'time' || to === 'time');
}

function fromNumber(number: number | string, to: Exclude<ScalarType, 'character'>, truncate = false) {
  if (to === 'real') return { type: to, value: Number(number) };
  if (to === 'decimal') {
    if (typeof number === 'string') return { type: to, value: number };
    return Number.isFinite(number) ? { type: to, value: new Exact(number).toFixed() } : undefined;
  }
  const hasFraction = typeof number === 'string' ? /\.0*[1-9]/.test(number) : Math.trunc(number) !== number;
  if (hasFraction && !truncate) return undefined;
  return { type: to, value: (typeof number === 'string' ? Number.parseInt(number, 10) : Math.trunc(number)) + 0 };
}

function fromTemporal(from: TemporalType, value: number, to: TemporalType, { now, locale }: Clock): number {
  if (from === 'date') return instantOf({ days: value, seconds: 0 }, locale);
  if (from === 'timeOfDay') return instantOf({ days: wallClockAt(now, locale).days, seconds: value }, locale);
  const { days, seconds } = wallClockAt(value, locale);
  return to === 'date' ? days : seconds;
}

function readChoice(text: string, choices: readonly Choice[]): Choice | undefined {
  const labelled = (label: string) => choices.find((choice) => choice.label === label);
  const numbered = (digits: string) =>
    /^-?\d+$/.test(digits) ? choices.find((choice) => choice.value === Number(digits)) : undefined;
  return labelled(text) ?? labelled(text.trim()) ?? numbered(text.trim());
}

function fromText(text: string, to: Exclude<ScalarType, 'character'>, clock: Clock, rules?: ConversionRules) {
  const choice = to === 'selection' ? readChoice(text, rules?.choices ?? []) : undefined;
  if (choice) return { type: 'selection' as const, value: choice.value };
  const trimmed = text.trim();
  if (trimmed === '') return null;
  if (to === 'selection') return undefined;
  if (isTemporal(to)) {
    const value = readMoment(trimmed, to, clock);
    return value === undefined ? undefined : { type: to, value };
  }
  const number = readNumber(trimmed);
  return number && fromNumber(number.value, to, rules?.truncate);
}

/**
 * A well-formed value as another type: null for blank text, and undefined if it has no such reading.
 * The result can be outside the range of its type.
 */
export function tryConvert(
  value: ScalarValue,
  to: ScalarType,
  clock: Clock,
  rules?: ConversionRules,
): ScalarValue | null | undefined {
  if (value.type === to) return value;
  if (to === 'character') return character(formatValue(value, undefined, clock.locale));
  if (value.type === 'character') return fromText(value.value, to, clock, rules);
  if (!canConvert(value.type, to)) return undefined;
  if (!isTemporal(value.type) || !isTemporal(to)) return fromNumber(value.value, to, rules?.truncate);
  const converted = fromTemporal(value.type, Number(value.value), to, clock);
  return Number.isNaN(converted) ? undefined : { type: to, value: converted };
}
