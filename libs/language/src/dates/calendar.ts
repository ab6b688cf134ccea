import type { Locale } from '@redress/model';
import { LRUCache } from 'lru-cache';
import { DateTime, type Zone } from 'luxon';
import type { TemporalType } from '../values/types.js';
import { conventionsOf } from './conventions.js';

export const secondsPerDay = 86_400;

/** What a calendar and a clock on the wall show: days since 1970, and seconds since midnight. */
export interface WallClock {
  readonly days: number;
  readonly seconds: number;
}

/** Whatever the language, digits are Latin and the calendar is Gregorian. */
export const luxonOptions = (language: string, zone: Zone | 'utc') =>
  ({ zone, locale: language, numberingSystem: 'latn', outputCalendar: 'gregory' }) as const;

export function calendarAt(time: number, locale: Locale): DateTime {
  const { zone, language } = conventionsOf(locale);
  return DateTime.fromSeconds(time, luxonOptions(language, zone));
}

export function splitDays(wallSeconds: number): WallClock {
  const days = Math.floor(wallSeconds / secondsPerDay);
  return { days, seconds: wallSeconds - days * secondsPerDay };
}

// Intl takes microseconds to find an offset, and all the filters of one write ask for the same few.
const offsets = new LRUCache<string, number>({ max: 1000 });

function offsetAt(time: number, zone: Zone): number {
  if (zone.isUniversal) return zone.offset(0) * 60;
  const key = `${time} ${zone.name}`;
  let offset = offsets.get(key);
  if (offset === undefined) offsets.set(key, (offset = Math.round(zone.offset(time * 1000) * 60)));
  return offset;
}

export const wallClockAt = (time: number, locale: Locale): WallClock =>
  splitDays(time + offsetAt(time, conventionsOf(locale).zone));

/** A reading that comes twice means its first time; one that is skipped means the time as if it were not. */
export function instantOf({ days, seconds }: WallClock, locale: Locale): number {
  const { zone } = conventionsOf(locale);
  const wall = days * secondsPerDay + seconds;
  const before = offsetAt(wall - secondsPerDay, zone);
  const actual = offsetAt(wall - before, zone);
  return wall - (actual === before || offsetAt(wall - actual, zone) !== actual ? before : actual);
}

export function formatMoment(type: TemporalType, value: number, locale: Locale): string {
  const { zone, language, formats } = conventionsOf(locale);
  const options = luxonOptions(language, type === 'time' ? zone : 'utc');
  return DateTime.fromSeconds(type === 'date' ? value * secondsPerDay : value, options).toFormat(formats[type]);
}

const examples: Record<TemporalType, { iso: string; value: number }> = {
  time: { iso: '2025-12-31T17:30:00Z', value: 1_767_202_200 },
  date: { iso: '2025-12-31', value: 20_453 },
  timeOfDay: { iso: '17:30', value: 63_000 },
};

/** Shows someone how to write a value. */
export function exampleOf(type: TemporalType, locale: Locale | undefined): string {
  const { iso, value } = examples[type];
  return locale ? `"${iso}" or "${formatMoment(type, value, locale)}"` : `"${iso}"`;
}
