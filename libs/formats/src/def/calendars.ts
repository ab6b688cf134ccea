import { ranges, weekdays, type Calendar, type DailyPeriod, type Holiday } from '@redress/model';
import type { Attributes } from './attributes.js';
import { readDescribed } from './described.js';
import { bitsOf, counts, flags } from './numbers.js';
import { unpack, type Tokens } from './tokens.js';

export function readCalendar(attributes: Attributes): Calendar {
  const each = <T>(label: string, read: (tokens: Tokens) => T) =>
    attributes.takeAll(label).map((line) => unpack(line, read));
  return {
    zone: attributes.required('zone').value,
    hours: each('hours', readPeriod),
    breaks: each('break', readPeriod),
    holidays: each('holiday', readHoliday),
    ...readDescribed(attributes, attributes.required('name').value),
  };
}

const readPeriod = (tokens: Tokens): DailyPeriod => ({
  days: bitsOf(tokens.integer({ min: 0, max: 2 ** weekdays.length - 1 })).flatMap((place) => weekdays[place] ?? []),
  from: tokens.integer(counts),
  to: tokens.integer(counts),
});

const readHoliday = (tokens: Tokens): Holiday => ({
  name: tokens.string(),
  first: tokens.integer(ranges.date),
  last: tokens.integer(ranges.date),
  yearly: tokens.integer(flags) === 1,
});
