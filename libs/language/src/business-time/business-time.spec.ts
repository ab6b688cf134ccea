import { weekdays } from '@redress/model';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import { compileExpression } from '../evaluation/expressions.js';
import { environmentOf, refusalOf, scopeFor } from '../fixtures.js';
import { parseExpression } from '../syntax/parse.js';
import { checkExpression } from '../typing/check.js';
import { addBusinessTime, businessSecondsBetween, businessUnitOf } from './business-time.js';

const hour = 3600;
const dayOf = (iso) => Date.parse(iso) / 86_400_000;
const period = (from, to, days = weekdays.slice(1, 6)) => ({ days, from: from * hour, to: to * hour });
const holiday = (first, last = first, yearly = false) => ({ name: '', first: dayOf(first), last: dayOf(last), yearly });

const zone = 'Europe/Berlin';
const at = (local) => DateTime.fromISO(local, { zone }).toSeconds();

// 12 December 2025 is a Friday.
const office = {
  zone,
  hours: [period(9, 12), period(13, 17)],
  breaks: [],
  holidays: [holiday('2025-12-15'), holiday('2020-12-24', '2021-01-01', true)],
};
const always = { zone, hours: [period(0, 24, weekdays)], breaks: [], holidays: [] };

describe('adding business time', () => {
  it.each([
    ['2025-12-12T16:00', 5, 'hours', '2025-12-16T14:00'],
    ['2025-12-16T14:00', -5, 'hours', '2025-12-12T16:00'],
    ['2025-12-12T16:00', 60, 'minutes', '2025-12-12T17:00'],
    ['2025-12-12T10:00', -3600, 'seconds', '2025-12-12T09:00'],
    ['2025-12-12T17:00', 0, 'hours', '2025-12-16T09:00'],
    ['2025-12-12T10:00', 0, 'days', '2025-12-12T10:00'],
    ['2025-12-12T16:00', 1, 'days', '2025-12-16T16:00'],
    ['2025-12-13T12:30', 1, 'days', '2025-12-16T13:00'],
    ['2025-12-16T20:00', -2, 'days', '2025-12-11T17:00'],
    ['2025-12-23T16:00', 2, 'hours', '2026-01-02T10:00'],
    ['2026-03-27T10:00', 1, 'days', '2026-03-30T10:00'],
    ['1969-12-19T16:00', 2, 'hours', '1969-12-22T10:00'],
  ])('%s and %i %s is %s', (start, amount, unit, end) => {
    expect(addBusinessTime(office, at(start), amount, unit)).toBe(at(end));
  });

  it('counts the hours that really pass on the days when clocks change', () => {
    expect(businessSecondsBetween(always, at('2026-03-29'), at('2026-03-30'))).toBe(23 * hour);
    expect(businessSecondsBetween(always, at('2026-10-26'), at('2026-10-25'))).toBe(-25 * hour);
  });

  it('has 29 February in a yearly holiday that spans it', () => {
    const winter = { ...always, holidays: [holiday('2025-02-28', '2025-03-01', true)] };
    expect(addBusinessTime(winter, at('2028-02-28'), 0, 'hours')).toBe(at('2028-03-02'));
  });

  it.each([
    [{ ...office, hours: [] }, 1, 9004],
    [{ ...office, breaks: [period(8, 18)] }, 1, 9004],
    [{ ...office, holidays: [holiday('2025-01-01', '2025-12-31', true)] }, 1, 9004],
    [{ ...office, zone: 'UTC', holidays: [holiday('2025-01-01', '9999-01-01')] }, 1, 9003],
    [{ ...office, zone: 'UTC' }, 30_000, 9003],
    [office, 1e15, 9003],
    [office, -Infinity, 9003],
    [office, NaN, 310],
    [{ ...office, zone: 'Mars/Olympus' }, 1, 9001],
  ])('is refused where it would not end (%#)', (hours, days, number) => {
    expect(refusalOf(() => addBusinessTime(hours, at('2025-12-12'), days, 'days')).number).toBe(number);
    expect(refusalOf(() => addBusinessTime(hours, at('2025-12-12'), days * 24, 'hours')).number).toBe(number);
  });

  it('is refused past the last time, and so is a difference of centuries', () => {
    expect(refusalOf(() => addBusinessTime(always, at('9999-12-30'), 100, 'hours')).number).toBe(306);
    expect(refusalOf(() => businessSecondsBetween(office, at('1900-01-01'), at('2025-01-01'))).number).toBe(9003);
  });

  it('knows units by name and by code', () => {
    expect(['1', '2', ' Hour', 'DAYS'].map(businessUnitOf)).toEqual(['seconds', 'minutes', 'hours', 'days']);
    expect(refusalOf(() => businessUnitOf('weeks')).message).toContain('"weeks"');
  });
});

describe.each([
  ['Europe/Berlin', '2026-03-27'],
  ['Europe/Berlin', '2026-10-23'],
  ['Australia/Lord_Howe', '2026-04-02'],
  // The clocks go back across midnight.
  ['America/Sao_Paulo', '2018-02-16'],
  // A whole day is skipped.
  ['Pacific/Apia', '2011-12-28'],
])('in %s from %s, a count minute by minute', (name, date) => {
  const origin = Date.parse(date) / 1000;
  const length = 5 * 24 * 60;
  const timeOf = (minute) => origin + minute * 60;

  function clockReadings() {
    // These zones change their clocks only on the half hour.
    const halves = Array.from({ length: length / 30 }, (_, half) =>
      DateTime.fromSeconds(timeOf(half * 30), { zone: name }),
    );
    return halves.flatMap((moment) => {
      const iso = moment.toISODate();
      const seconds = moment.hour * hour + moment.minute * 60;
      const weekday = weekdays[moment.weekday % 7];
      return Array.from({ length: 30 }, (_, minute) => ({ day: dayOf(iso), weekday, seconds: seconds + minute * 60 }));
    });
  }

  const periods = fc
    .tuple(fc.subarray([...weekdays], { minLength: 3 }), fc.uniqueArray(fc.nat(96), { minLength: 2, maxLength: 2 }))
    .map(([days, ends]) => period(Math.min(...ends) / 4, Math.max(...ends) / 4, days));
  const holidays = fc.tuple(fc.nat(5), fc.nat(1), fc.boolean()).map(([after, more, yearly]) => {
    const first = dayOf(date) + after;
    return { first, last: first + more, yearly };
  });
  const calendars = fc.record({
    hours: fc.array(periods, { minLength: 1, maxLength: 4 }),
    breaks: fc.array(periods, { maxLength: 2 }),
    holidays: fc.array(holidays, { maxLength: 2 }),
  });

  it('agrees with the difference and with adding', () => {
    const readings = clockReadings();
    const minutes = fc.noBias(fc.nat(length));
    const property = fc.property(calendars, minutes, minutes, (calendar, a, b) => {
      const works = ({ day, weekday, seconds }) => {
        const holds = ({ days, from, to }) => days.includes(weekday) && from <= seconds && seconds < to;
        const isHoliday = calendar.holidays.some(({ first, last }) => first <= day && day <= last);
        return !isHoliday && calendar.hours.some(holds) && !calendar.breaks.some(holds);
      };
      const [from, to] = [Math.min(a, b), Math.max(a, b)];
      const working = readings.flatMap((reading, minute) =>
        minute >= from && minute < to && works(reading) ? minute : [],
      );
      fc.pre(working.length > 0);

      // A yearly holiday is given as it was four years earlier.
      const shifted = (it) => (it.yearly ? { ...it, first: it.first - 1461, last: it.last - 1461 } : it);
      const hours = { ...calendar, zone: name, holidays: calendar.holidays.map(shifted) };
      expect(businessSecondsBetween(hours, timeOf(from), timeOf(to))).toBe(working.length * 60);
      expect(businessSecondsBetween(hours, timeOf(to), timeOf(from))).toBe(-working.length * 60);
      expect(addBusinessTime(hours, timeOf(from), working.length, 'minutes')).toBe(timeOf(working.at(-1) + 1));
      expect(addBusinessTime(hours, timeOf(to), -working.length, 'minutes')).toBe(timeOf(working[0]));
    });
    fc.assert(property, { seed: 1991, numRuns: 100 });
  });
});

describe('the functions', () => {
  const scope = scopeFor('assignment');
  const calendar = (name) => ({ Office: office })[name];
  const environment = environmentOf({ Due: '2025-12-12T15:00:00Z' }, { calendar });
  const evaluate = (text) => compileExpression(parseExpression(text, scope), scope)(environment);

  it.each([
    [`BUSINESS_ADD($Due$, 5, "Office", "hours")`, { type: 'time', value: at('2025-12-16T14:00') }],
    [`BUSINESS_ADD($Due$, 5, "Office", 3)`, { type: 'time', value: at('2025-12-16T14:00') }],
    [`BUSINESS_ADD($Due$, -60, "Office")`, { type: 'time', value: at('2025-12-12T15:59') }],
    [`BUSINESS_DIFF($Due$, "2025-12-16T13:00:00Z", "Office")`, { type: 'integer', value: 5 * hour }],
    [`BUSINESS_ADD($Create Date$, 1, "Office")`, null],
    [`BUSINESS_DIFF($Due$, $NULL$, "Office")`, null],
  ])('work out %s', (text, value) => {
    expect(evaluate(text)).toEqual(value);
  });

  it('have their unit checked before they run', () => {
    const tree = parseExpression(`BUSINESS_ADD($Due$, 1, "Office", "weeks")`, scope);
    expect(checkExpression(tree, scope)).toMatchObject([{ number: 310 }]);
  });
});
