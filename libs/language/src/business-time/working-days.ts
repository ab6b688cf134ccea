import { refusal, weekdays, type Calendar, type DailyPeriod, type Holiday, type Weekday } from '@redress/model';
import { secondsPerDay } from '../dates/calendar.js';
import { covers, merged, without, type Span } from './spans.js';

export type BusinessHours = Pick<Calendar, 'zone' | 'hours' | 'breaks' | 'holidays'>;

/** The working periods of a day since 1970, in order, in seconds since midnight by the clock. */
export type PeriodsOn = (day: number) => readonly Span[];

const weekdayOfDayZero = weekdays.indexOf('thursday');

/** A number that orders the dates of a year, and is the same in every year. */
function placeInYear(day: number): number {
  const date = new Date(day * secondsPerDay * 1000);
  return date.getUTCMonth() * 31 + date.getUTCDate();
}

const wholeYear: Span = { from: 1, to: 12 * 31 + 1 };

function placesOf({ first, last }: Holiday): Span[] {
  if (last - first >= 365) return [wholeYear];
  const [from, to] = [placeInYear(first), placeInYear(last) + 1];
  if (from < to) return [{ from, to }];
  return [
    { ...wholeYear, from },
    { ...wholeYear, to },
  ];
}

function derive({ hours, breaks, holidays }: BusinessHours): PeriodsOn {
  const on = (periods: readonly DailyPeriod[], weekday: Weekday) =>
    periods.filter(({ days }) => days.includes(weekday));
  const week = weekdays.map((weekday) => without(on(hours, weekday), on(breaks, weekday)));
  const once = merged(holidays.map(({ first, last }) => ({ from: first, to: last + 1 })));
  const yearly = merged(holidays.filter((holiday) => holiday.yearly).flatMap(placesOf));
  if (week.every((periods) => periods.length === 0) || without([wholeYear], yearly).length === 0) {
    throw refusal('badDefinition', 'The calendar has no working time, once its breaks and holidays are left out.');
  }

  return (day) => {
    const isHoliday = covers(once, day) || (yearly.length > 0 && covers(yearly, placeInYear(day)));
    return isHoliday ? [] : (week.at((day + weekdayOfDayZero) % 7) ?? []);
  };
}

const derived = new WeakMap<BusinessHours, PeriodsOn>();

export function workingDaysOf(hours: BusinessHours): PeriodsOn {
  let periodsOn = derived.get(hours);
  if (!periodsOn) derived.set(hours, (periodsOn = derive(hours)));
  return periodsOn;
}
