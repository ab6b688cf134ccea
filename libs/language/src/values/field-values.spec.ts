import { character, integer, time } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { diaryOf, fieldOf, refusalOf, ticket, utc } from '../fixtures.js';
import { convertDefault } from './defaults.js';
import { convertForField } from './field-values.js';
import { sameValue } from './order.js';

const real = (value) => ({ type: 'real', value });
const decimal = (value) => ({ type: 'decimal', value });
const selection = (value, rest?) => ({ type: 'selection', value, ...rest });
const history = (...visits) => ({
  type: 'statusHistory',
  visits: visits.map((it) => ({ user: 'ann', time: 1, ...it })),
});
const convert = (name, value, options?) =>
  convertForField(typeof value === 'string' ? character(value) : value, ticket, ticket.field(name), utc, options);

describe('convertForField', () => {
  it.each([
    ['Count', ' +42 ', integer(42)],
    ['Count', '-0.0', integer(0)],
    ['Count', '1e3', integer(1000)],
    ['Count', real(7), integer(7)],
    ['Count', selection(2), integer(2)],
    ['Count', ' ', null],
    ['Ratio', '.5', real(0.5)],
    ['Ratio', decimal('0.10'), real(0.1)],
    ['Cost', '-2.345', decimal('-2.35')],
    ['Cost', '-0.001', decimal('0.00')],
    ['Cost', decimal('007.50'), decimal('7.50')],
    ['Cost', real(1e21), decimal('1000000000000000000000.00')],
    ['Cost', '123456789012345678901234567890.125', decimal('123456789012345678901234567890.13')],
    ['Status', 'Fixed', selection(2)],
    ['Status', '3', selection(3)],
    ['Status', integer(4), selection(4)],
    ['Status', selection(1, { label: 'High' }), selection(1)],
    ['Status', '', null],
    ['Text', selection(1, { label: 'High' }), character('High')],
    ['Text', time(0), character('01/01/1970 12:00:00 AM')],
    ['Log', integer(5), character('5')],
    ['Log', '', null],
    ['Due', integer(60), time(60)],
    ['Due', { type: 'date', value: 1 }, time(86_400)],
    ['Day', time(-1), { type: 'date', value: -1 }],
    ['Opens', time(86_460), { type: 'timeOfDay', value: 60 }],
    ['Status History', history({ status: 0, label: 'Fixed' }), history({ status: 2, label: 'Fixed' })],
  ])('converts for %s: %j', (name, value, expected) => {
    expect(convert(name, value)).toEqual(expected);
  });

  it.each([
    ['Count', integer(1)],
    ['Cost', decimal('-0.50')],
    ['Text', character('')],
    ['Status', selection(1, { label: 'Assigned' })],
    ['Log', character('a\x03')],
    ['Log', diaryOf('a')],
    ['Status History', history({ status: 1 })],
  ])('returns the same object for %s: %j', (name, value) => {
    expect(convert(name, value)).toBe(value);
  });

  it.each([
    ['Count', 'many', 310],
    ['Count', '0x10', 310],
    ['Count', '1,000', 310],
    ['Count', '2.5', 310],
    ['Count', '1.000000000000000000001', 310],
    ['Count', time(1), 310],
    ['Count', '2147483648', 306],
    ['Count', '9'.repeat(500), 306],
    ['Ratio', 'Infinity', 310],
    ['Ratio', real(NaN), 310],
    ['Ratio', real(-Infinity), 310],
    ['Ratio', '1e999', 306],
    ['Cost', decimal('1e5'), 310],
    ['Cost', '9'.repeat(37), 306],
    ['Cost', '1e999999999', 310],
    ['Status', 'fixed', 306],
    ['Status', integer(5), 306],
    ['Status', time(1), 310],
    ['Text', 'a\0', 310],
    ['Text', '\ud83d', 310],
    ['Text', diaryOf('a'), 310],
    ['Due', time(1e12), 306],
    ['Due', '0000-12-31', 306],
    ['Opens', '86400', 306],
    ['Opens', { type: 'date', value: 1 }, 310],
    ['File', 'a', 310],
    ['Log', diaryOf('\0'), 339],
    ['Log', { type: 'diary', items: [{ user: 'ann', time: NaN, text: 'a' }] }, 339],
    ['Status History', '1\x04ann\x03', 310],
    ['Status History', history({ status: 9 }), 340],
    ['Status History', history({ status: 0, label: 'Open' }), 340],
    ['Status History', history({ status: 1 }, { status: 0, label: 'Assigned' }), 340],
  ])('refuses for %s: %j', (name, value, number) => {
    expect(refusalOf(() => convert(name, value)).messages).toMatchObject([{ number, schema: 'Ticket', field: name }]);
  });

  it('names the value, unless told not to', () => {
    expect(refusalOf(() => convert('Count', 'many')).message).toBe(
      'The value "many" for field "Count" of schema "Ticket" is not an integer.',
    );
    expect(JSON.stringify(refusalOf(() => convert('Count', 'many', { hideValue: true })).messages)).not.toContain(
      'many',
    );
  });

  it('lets workflow drop a fraction, and take the seconds of a time', () => {
    expect(convert('Count', real(-2.5), { truncate: true })).toEqual(integer(-2));
    expect(convert('Count', time(60), { truncate: true })).toEqual(integer(60));
  });

  it('takes a label before a number', () => {
    const choices = [
      { value: 0, label: '1' },
      { value: 1, label: '2' },
    ];
    const field = fieldOf(2000, 'Level', { kind: 'selection', choices });
    expect(convertForField(character('1'), ticket, field, utc)).toEqual(selection(0));
  });
});

describe('convertDefault', () => {
  const keyword = (name) => ({ kind: 'keyword', keyword: name });
  const asDefault = (name, given) => convertDefault(given, ticket, ticket.field(name), utc);

  it('converts a value, and keeps a keyword that fits', () => {
    expect(asDefault('Status', { kind: 'value', value: character('Fixed') })).toEqual({
      kind: 'value',
      value: selection(2),
    });
    expect(asDefault('Day', keyword('TIMESTAMP'))).toEqual(keyword('TIMESTAMP'));
  });

  it.each([
    ['Text', 'DEFAULT', 198],
    ['Count', 'USER', 310],
    ['Count', 'TIMESTAMP', 310],
    ['Status', 'USER', 310],
    ['Day', 'TIME', 310],
  ])('refuses for %s the keyword %s', (name, given, number) => {
    expect(refusalOf(() => asDefault(name, keyword(given))).number).toBe(number);
  });
});

it.each([
  [null, null, true],
  [null, character(''), false],
  [integer(1), real(1), false],
  [decimal('1.50'), decimal('1.5'), true],
  [selection(1), selection(1, { label: 'Assigned' }), true],
  [diaryOf('a'), diaryOf('a'), true],
  [diaryOf('a'), diaryOf('a', 'b'), false],
  [history({ status: 0 }, { status: 1 }), history({ status: 1 }, { status: 0 }), true],
  [history({ status: 0 }), history({ status: 0, time: 2 }), false],
])('sameValue of %j and %j is %s', (a, b, expected) => {
  expect(sameValue(a, b)).toBe(expected);
});
