import { character, integer, time } from '@redress/model';
import { expect, it } from 'vitest';
import { refusalOf } from '../fixtures.js';
import { convertValue } from './convert-value.js';

const clock = { now: 0, locale: { zone: 'Europe/Berlin' } };

it.each([
  [character('2.9'), 'integer', integer(2)],
  [character('1970-01-02 01:00'), 'time', time(86_400)],
  [character(' '), 'time', null],
  [null, 'integer', null],
  [integer(7), 'diary', character('7')],
])('converts %j to %s', (value, type, expected) => {
  expect(convertValue(value, type, clock)).toEqual(expected);
});

it('refuses a value that has no such reading, and names it', () => {
  const refusal = refusalOf(() => convertValue(character('soon'), 'time', clock));
  expect(refusal).toMatchObject({ number: 310, message: expect.stringContaining('"soon"') });
});
