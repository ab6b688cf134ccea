import { ranges, refusal, weekdays } from '@redress/model';
import { z } from 'zod';
import { leaf, some, type Form } from './forms.js';

const same = <T>(value: T): T => value;

/** YAML takes 2026 and true for a number and a flag, but a name can be either. */
export const textShape = z.union([z.string(), z.number(), z.boolean()]).meta({ id: 'text' });
export const text: Form<string> = leaf('text', textShape, String, same);

export const flag: Form<boolean> = leaf('true or false', z.boolean(), same, same);

export const wholeNumber = (min: number, max: number): Form<number> =>
  leaf(`a whole number from ${min} to ${max}`, z.int().min(min).max(max), same, same);
export const integer = wholeNumber(ranges.integer.min, ranges.integer.max);
export const count = wholeNumber(0, ranges.integer.max);

const digits = z.string().regex(/^-?\d{1,100}(\.\d{1,100})?$/);
export const decimal: Form<string> = leaf('a number', z.union([z.number(), digits]), String, (value) =>
  String(Number(value)) === value ? Number(value) : value,
);

const spelledReal = z.string().regex(/^[-+]?(\d{1,100}\.?\d{0,100}|\.\d{1,100})([eE][-+]?\d{1,2})?$/);
export const real: Form<number> = leaf('a number', z.union([z.number(), spelledReal]), Number, same);

export const word = <const Word extends string>(...words: readonly Word[]): Form<Word> =>
  leaf(`one of ${words.join(', ')}`, z.enum(words as Word[]), same, same);

export const days = some(word(...weekdays));

const isoOf = (seconds: number) => new Date(seconds * 1000).toISOString();
const secondsPerDay = 86_400;

function inRange(value: number, { min, max }: { min: number; max: number }): number {
  if (value >= min && value <= max) return value;
  throw refusal('outsideLimits', 'This is not within the years 1 to 9999.');
}

export const time: Form<number> = leaf(
  'a time such as 2026-03-04T09:30:00Z',
  z.iso.datetime({ offset: true }).meta({ id: 'time' }),
  (given) => inRange(Math.floor(Date.parse(given) / 1000), ranges.time),
  (seconds) => `${isoOf(seconds).slice(0, 19)}Z`,
);

export const date: Form<number> = leaf(
  'a date such as 2026-03-04',
  z.iso.date().meta({ id: 'date' }),
  (given) => inRange(Date.parse(given) / 1000 / secondsPerDay, ranges.date),
  (day) => isoOf(day * secondsPerDay).slice(0, 10),
);

export const clock: Form<number> = leaf(
  'a time of day from 00:00 to 24:00',
  z.string().regex(/^(([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?|24:00(:00)?)$/),
  (given) => given.split(':').reduce((sum, part, at) => sum + Number(part) * 60 ** (2 - at), 0),
  (seconds) => (seconds === secondsPerDay ? '24:00' : isoOf(seconds).slice(11, seconds % 60 === 0 ? 16 : 19)),
);

const units = Object.entries({ d: secondsPerDay, h: 3600, m: 60, s: 1 });

export const duration: Form<number> = leaf(
  'a duration such as 30s, 5m, 2h or 1d',
  z.string().regex(/^-?\d{1,10} ?[smhd]$/),
  (given) => parseInt(given, 10) * (units.find(([unit]) => given.endsWith(unit))?.[1] ?? 1),
  (seconds) => {
    const [unit, size] = units.find(([, each]) => seconds % each === 0) ?? ['s', 1];
    return `${seconds / size}${unit}`;
  },
);
