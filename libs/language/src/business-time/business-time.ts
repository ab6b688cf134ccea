import { quote, refusal, type Refusal } from '@redress/model';
import { bounds } from '../bounds.js';
import { instantOf, secondsPerDay, splitDays, wallClockAt } from '../dates/calendar.js';
import { conventionsOf } from '../dates/conventions.js';
import { isTime, outOfRange } from '../values/validity.js';
import { steadySpanAt } from './offsets.js';
import type { Span } from './spans.js';
import { workingDaysOf, type BusinessHours } from './working-days.js';

/** In the order of Remedy's codes, which start at 1. */
const units = ['seconds', 'minutes', 'hours', 'days'] as const;
export type BusinessUnit = (typeof units)[number];

const secondsIn: Record<BusinessUnit, number> = { seconds: 1, minutes: 60, hours: 3600, days: secondsPerDay };

const reachInDays = Math.ceil(bounds.businessYears * 365.25);
const reach = reachInDays * secondsPerDay;

const tooFar = (what: string): Refusal =>
  refusal('pastLimit', `${what} more than ${bounds.businessYears} years, which is the limit of business time.`);

function checked(time: number): number {
  if (isTime(time)) return time;
  throw refusal('outsideLimits', `A business time ${outOfRange('time')}.`);
}

export function businessUnitOf(text: string): BusinessUnit {
  const word = text.trim().toLowerCase();
  const unit = units.find((name, at) => [name, name.slice(0, -1), String(at + 1)].includes(word));
  if (unit) return unit;
  const choices = units.map((name, at) => `"${name}" (${at + 1})`).join(', ');
  throw refusal('wrongType', `The unit ${quote(text)} of business time is not one of ${choices}.`);
}

/**
 * The working time met on the way from one time to another, which can be the earlier. A second counts if the clock
 * then shows a working time, so an hour that comes twice counts twice, and one that is skipped does not count.
 */
function* workingSpans(hours: BusinessHours, start: number, end: number): Iterable<Span> {
  const periodsOn = workingDaysOf(hours);
  const { zone } = conventionsOf({ zone: hours.zone });
  const forward = start < end;
  const [earliest, latest] = forward ? [start, end] : [end, start];
  let steady = steadySpanAt(start, zone);

  for (let at = start; at !== end;) {
    const second = forward ? at : at - 1;
    if (second < steady.from || second >= steady.to) steady = steadySpanAt(second, zone);
    const { days, seconds } = splitDays(second + steady.offset);
    const midnight = second - seconds;
    const first = Math.max(midnight, steady.from, forward ? at : earliest);
    const last = Math.min(midnight + secondsPerDay, steady.to, forward ? latest : at);

    const periods = periodsOn(days);
    for (const period of forward ? periods : periods.toReversed()) {
      const span = { from: Math.max(first, midnight + period.from), to: Math.min(last, midnight + period.to) };
      if (span.from < span.to) yield span;
    }
    at = forward ? last : first;
  }
}

function addSeconds(hours: BusinessHours, start: number, amount: number): number | undefined {
  let left = Math.abs(amount);
  for (const { from, to } of workingSpans(hours, start, amount < 0 ? start - reach : start + reach)) {
    if (left <= to - from) return amount < 0 ? to - left : from + left;
    left -= to - from;
  }
  return undefined;
}

function addDays(hours: BusinessHours, start: number, amount: number): number | undefined {
  const periodsOn = workingDaysOf(hours);
  const locale = { zone: hours.zone };
  const { days: today, seconds } = wallClockAt(start, locale);
  let left = Math.abs(amount);
  for (let distance = 1; distance <= reachInDays; distance++) {
    const days = today + Math.sign(amount) * distance;
    const periods = periodsOn(days);
    const period = periods.find(({ to }) => seconds <= to) ?? periods.at(-1);
    if (period && --left === 0) {
      return instantOf({ days, seconds: Math.min(Math.max(seconds, period.from), period.to) }, locale);
    }
  }
  return undefined;
}

/**
 * The nearest time that is so much working time after `start`, or before it. Zero gives the first working moment from
 * `start` on. Days keep the time of day if it is a working time, and else take that day's next opening, or its close.
 */
export function addBusinessTime(hours: BusinessHours, start: number, amount: number, unit: BusinessUnit): number {
  const seconds = amount * secondsIn[unit];
  const endless = () => tooFar(`In this calendar, ${amount} working ${unit} take`);
  if (Math.abs(seconds) > reach) throw endless();
  if (!Number.isInteger(amount)) throw refusal('wrongType', `${amount} is not a whole number of working ${unit}.`);

  checked(start);
  const end = unit === 'days' && amount !== 0 ? addDays(hours, start, amount) : addSeconds(hours, start, seconds);
  if (end === undefined) throw endless();
  return checked(end);
}

/** Negative if `to` is the earlier. */
export function businessSecondsBetween(hours: BusinessHours, from: number, to: number): number {
  if (Math.abs(checked(to) - checked(from)) > reach) throw tooFar('Between these two times lie');
  let total = 0;
  for (const span of workingSpans(hours, from, to)) total += span.to - span.from;
  return to < from ? 0 - total : total;
}
