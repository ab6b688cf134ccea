import { DateTime, Info } from 'luxon';
import type { Clock } from '../scope.js';
import type { TemporalType } from '../values/types.js';
import { instantOf, luxonOptions, secondsPerDay, splitDays, wallClockAt, type WallClock } from './calendar.js';
import { conventionsOf, defaultLanguage, type Conventions, type DateOrder } from './conventions.js';
import { luxonFormat, shows, type DateFormat } from './strftime.js';

/** As much as a text says. The offset is in seconds east of UTC. */
type Reading = Partial<WallClock> & { readonly offset?: number };

const longestMoment = 200;

const clockText = new RegExp(
  [
    String.raw`(?:^|[\s,]|(?<=\d)T)(?<hour>\d\d?)(?=:|\s?[ap]\.?m)`,
    String.raw`(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,]\d+)?)?)?`,
    String.raw`(?:\s?(?<half>[ap])\.?m\.?)?`,
    String.raw`\s?(?<utc>Z|UTC|GMT)?(?:(?<sign>[+-])(?<zoneHour>[01]\d)(?::?(?<zoneMinute>[0-5]\d))?)?$`,
  ].join(''),
  'i',
);

function readClock(parts: Partial<Record<string, string>>): Reading | undefined {
  const number = (name: string) => Number(parts[name] ?? 0);
  const { half, utc, sign } = parts;
  if (number('hour') > (half ? 12 : 23) || number('minute') > 59 || number('second') > 59) return undefined;
  const hour = half ? (number('hour') % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : number('hour');
  const offset = (number('zoneHour') * 3600 + number('zoneMinute') * 60) * (sign === '-' ? -1 : 1);
  return {
    seconds: hour * 3600 + number('minute') * 60 + number('second'),
    offset: (utc ?? sign) ? offset : undefined,
  };
}

const wordsByLanguage = new Map<string, ReadonlyMap<string, number>>();

/** Names of months with their numbers, and names of weekdays with 0, in a language and in English. */
function wordsOf(language: string): ReadonlyMap<string, number> {
  const known = wordsByLanguage.get(language);
  if (known) return known;
  const words = new Map<string, number>();
  const add = (name: string, month: number) => words.set(name.toLowerCase().replace(/\.$/, ''), month);
  for (const locale of [defaultLanguage, language]) {
    for (const length of ['long', 'short'] as const) {
      for (const name of Info.weekdaysFormat(length, { locale })) add(name, 0);
    }
    for (const length of ['long', 'short'] as const) {
      const options = { locale, outputCalendar: 'gregory' } as const;
      for (const names of [Info.months(length, options), Info.monthsFormat(length, options)]) {
        for (const [index, name] of names.entries()) add(name, index + 1);
      }
    }
  }
  wordsByLanguage.set(language, words);
  return words;
}

function daysOf(yearDigits: string, month: number, day: number): number | undefined {
  if (yearDigits.length !== 2 && yearDigits.length !== 4) return undefined;
  const written = Number(yearDigits);
  // The same window as Luxon's, which reads the caller's own format.
  const year = yearDigits.length === 4 ? written : written + (written > 60 ? 1900 : 2000);
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date.getTime() / 1000 / secondsPerDay
    : undefined;
}

function numericDate([first = '', second = '', third = '']: readonly string[], order: DateOrder): number | undefined {
  if (first.length === 4 || order === 'yearFirst') return daysOf(first, Number(second), Number(third));
  const [month, day] = order === 'dayFirst' ? [second, first] : [first, second];
  return daysOf(third, Number(month), Number(day));
}

function readDate(text: string, { order, language }: Conventions): number | undefined {
  if (!/^[\d\p{L}][\d\p{L}\p{M}\s.,/-]*$/u.test(text)) return undefined;
  const numbers = text.match(/\d+/g) ?? [];
  const months = (text.match(/[\p{L}\p{M}]+/gu) ?? [])
    .map((word) => wordsOf(language).get(word.toLowerCase()))
    .filter((month) => month !== 0);
  if (months.length === 0) return numbers.length === 3 ? numericDate(numbers, order) : undefined;

  const [month] = months;
  const [first = '', second = ''] = numbers;
  if (month === undefined || months.length > 1 || numbers.length !== 2) return undefined;
  const yearFirst = first.length === 4 || (order === 'yearFirst' && second.length !== 4);
  return yearFirst ? daysOf(first, month, Number(second)) : daysOf(second, month, Number(first));
}

function readUsual(text: string, conventions: Conventions): Reading | undefined {
  const clock = clockText.exec(text);
  const reading = clock?.groups ? readClock(clock.groups) : {};
  const dateText = text.slice(0, clock?.index);
  if (!reading || dateText === '') return reading;
  const days = readDate(dateText, conventions);
  return days === undefined ? undefined : { ...reading, days };
}

function readCustom(text: string, custom: DateFormat, language: string): Reading | undefined {
  let moment: DateTime;
  try {
    moment = DateTime.fromFormat(text, luxonFormat(custom), { ...luxonOptions(language, 'utc'), setZone: true });
  } catch {
    // Some formats can be written but not read, such as a 24-hour clock with PM.
    return undefined;
  }
  if (!moment.isValid) return undefined;
  const offset = moment.offset * 60;
  const { days, seconds } = splitDays(moment.toSeconds() + offset);
  return {
    days: shows(custom, 'day') ? days : undefined,
    seconds: shows(custom, 'clock') ? seconds : undefined,
    offset: shows(custom, 'zone') ? offset : undefined,
  };
}

/** The model's number for a time, date or time of day as someone typed it, or undefined if the text is not one. */
export function readMoment(text: string, type: TemporalType, { now, locale }: Clock): number | undefined {
  if (text.length > longestMoment) return undefined;
  const conventions = conventionsOf(locale);
  const reading =
    conventions.custom.map((format) => readCustom(text, format, conventions.language)).find(Boolean) ??
    readUsual(text.replace(/\s+/g, ' '), conventions);
  if (!reading) return type !== 'date' && /^-?\d{1,15}$/.test(text) ? Number(text) + 0 : undefined;
  if (type === 'date') return reading.days;
  if (type === 'timeOfDay') return reading.seconds;

  const { days = wallClockAt(now, locale).days, seconds = 0, offset } = reading;
  return offset === undefined ? instantOf({ days, seconds }, locale) : days * secondsPerDay + seconds - offset;
}
