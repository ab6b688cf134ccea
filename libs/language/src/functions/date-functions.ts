import {
  character,
  integer,
  numberIn,
  refusal,
  textIn,
  time,
  type FunctionName,
  type Locale,
  type ScalarValue,
} from '@redress/model';
import { DateTime } from 'luxon';
import { calendarAt, formatMoment, secondsPerDay, wallClockAt } from '../dates/calendar.js';
import { isTime, outOfRange } from '../values/validity.js';
import type { Argument, ArgumentShape, FunctionDefinition } from './definition.js';
import { converted } from './value-functions.js';

const spellings = {
  year: ['yy', 'yyyy'],
  month: ['mm', 'm'],
  week: ['wk', 'ww'],
  day: ['dd', 'md', 'd'],
  yearday: ['yd', 'dy'],
  weekday: ['wd', 'dw'],
  hour: ['hh'],
  minute: ['mi'],
  second: ['ss'],
};
type Part = keyof typeof spellings;

const units = ['year', 'month', 'week', 'day', 'hour', 'minute', 'second'] as const;
const namedParts = ['month', 'weekday'] as const;
const numberedParts = [...units, 'yearday', 'weekday'] as const;

const readers: Record<Part, (moment: DateTime) => number> = {
  year: ({ year }) => year,
  month: ({ month }) => month,
  week: ({ weekNumber }) => weekNumber,
  day: ({ day }) => day,
  yearday: ({ ordinal }) => ordinal,
  weekday: ({ weekday }) => (weekday % 7) + 1,
  hour: ({ hour }) => hour,
  minute: ({ minute }) => minute,
  second: ({ second }) => second,
};

function partNamed<P extends Part>(name: FunctionName, allowed: readonly P[], given: Argument | undefined): P {
  const word = textIn(given)?.trim().toLowerCase() ?? '';
  const part = allowed.find((candidate) => candidate === word || spellings[candidate].includes(word));
  if (part) return part;
  const choices = allowed.map((choice) => `"${choice}"`).join(', ');
  throw refusal('wrongType', `The first argument of ${name} must be one of ${choices}.`);
}

/** The result's type, once a part that is written out has been checked. */
const afterPart =
  <T>(name: FunctionName, allowed: readonly Part[], result: (shapes: readonly ArgumentShape[]) => T) =>
  (shapes: readonly ArgumentShape[]): T => {
    if (shapes[0]?.literal) partNamed(name, allowed, shapes[0].literal);
    return result(shapes);
  };

function secondsIn(name: FunctionName, { value }: ScalarValue): number {
  if (isTime(Number(value))) return Number(value);
  throw refusal('outsideLimits', `A time in ${name} ${outOfRange('time')}.`);
}

const ofTime = (
  name: FunctionName,
  result: 'character' | 'integer',
  read: (seconds: number, locale: Locale) => ScalarValue,
): FunctionDefinition => ({
  parameters: ['time'],
  result,
  run: ([moment], { locale }) => (moment ? read(secondsIn(name, moment), locale) : null),
});

const numberOf = (name: FunctionName, part: Part) =>
  ofTime(name, 'integer', (seconds, locale) => integer(readers[part](calendarAt(seconds, locale))));

const addedType = (given: ScalarValue['type'] | undefined) =>
  given === 'date' || given === 'character' ? 'date' : 'time';

const dateAdd: FunctionDefinition = {
  parameters: ['character', 'integer', 'any'],
  result: afterPart('DATEADD', units, (shapes) => addedType(shapes[2]?.type)),
  run: ([part, count, given], clock) => {
    const unit = partNamed('DATEADD', units, part);
    const type = addedType(given?.type);
    const start = given && converted('DATEADD', given, type, clock);
    if (!start) return null;
    const moment =
      type === 'date' ? utcDate(Number(start.value)) : calendarAt(secondsIn('DATEADD', start), clock.locale);
    const amount = numberIn(count) ?? 0;
    const moved = Number.isSafeInteger(amount) ? Math.round(moment.plus({ [unit]: amount }).toSeconds()) : NaN;
    const seconds = secondsIn('DATEADD', time(moved));
    return { type, value: type === 'date' ? Math.floor(seconds / secondsPerDay) : seconds };
  },
};

const utcDate = (days: number): DateTime => DateTime.fromSeconds(days * secondsPerDay, { zone: 'utc' });

const dateDiff: FunctionDefinition = {
  parameters: ['character', 'time', 'time'],
  result: afterPart('DATEDIFF', units, () => 'integer'),
  run: ([part, start, end], { locale }) => {
    const unit = partNamed('DATEDIFF', units, part);
    if (!start || !end) return null;
    const onClock = unit === 'hour' || unit === 'minute' || unit === 'second';
    const momentOf = (value: ScalarValue) => {
      const seconds = secondsIn('DATEDIFF', value);
      return onClock ? calendarAt(seconds, locale) : utcDate(wallClockAt(seconds, locale).days);
    };
    return integer(Math.trunc(momentOf(end).diff(momentOf(start), unit).as(unit)) + 0);
  },
};

const ofPart = <P extends Part>(
  name: FunctionName,
  allowed: readonly P[],
  result: 'character' | 'integer',
  read: (moment: DateTime, part: P) => ScalarValue,
): FunctionDefinition => ({
  parameters: ['character', 'time'],
  result: afterPart(name, allowed, () => result),
  run: ([given, moment], { locale }) => {
    const part = partNamed(name, allowed, given);
    return moment ? read(calendarAt(secondsIn(name, moment), locale), part) : null;
  },
});

export const dateFunctions = {
  DATE: ofTime('DATE', 'character', (seconds, locale) =>
    character(formatMoment('date', wallClockAt(seconds, locale).days, locale)),
  ),
  TIME: ofTime('TIME', 'character', (seconds, locale) =>
    character(formatMoment('timeOfDay', wallClockAt(seconds, locale).seconds, locale)),
  ),
  YEAR: numberOf('YEAR', 'year'),
  MONTH: numberOf('MONTH', 'month'),
  DAY: numberOf('DAY', 'day'),
  WEEKDAY: numberOf('WEEKDAY', 'weekday'),
  HOUR: numberOf('HOUR', 'hour'),
  MINUTE: numberOf('MINUTE', 'minute'),
  SECOND: numberOf('SECOND', 'second'),
  DATEADD: dateAdd,
  DATEDIFF: dateDiff,
  DATENAME: ofPart('DATENAME', namedParts, 'character', (moment, part) =>
    character(moment.toFormat(part === 'month' ? 'LLLL' : 'cccc')),
  ),
  DATENUM: ofPart('DATENUM', numberedParts, 'integer', (moment, part) => integer(readers[part](moment))),
};
