import type { Described } from './described.js';

export const weekdays = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'] as const;
export type Weekday = (typeof weekdays)[number];

/** A stretch of each of some days, in seconds since midnight by the clock. `to` is after `from`, and at most 86,400. */
export interface DailyPeriod {
  readonly days: readonly Weekday[];
  readonly from: number;
  readonly to: number;
}

/** Whole days, in days since 1970-01-01, the last included. */
export interface Holiday {
  readonly name: string;
  readonly first: number;
  readonly last: number;
  /** It comes again on the same dates every year. */
  readonly yearly: boolean;
}

/** When people are at work. */
export interface Calendar extends Described {
  /** An IANA zone. */
  readonly zone: string;
  readonly hours: readonly DailyPeriod[];
  readonly breaks: readonly DailyPeriod[];
  readonly holidays: readonly Holiday[];
}
