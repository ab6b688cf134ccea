import { limits } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { filter, read, readFilter, refusalOf } from './fixtures.js';

const withCondition = (packed) => filter({ 'filter-query': packed.match(/.{1,150}/g) });
const condition = (packed) => readFilter(withCondition(packed)).body.qualification;
const operand = (packed) => condition(`4|1|${packed}2|0|`).left;

const field = (fieldId, source = 'entry') => ({ kind: 'field', fieldId, source });
const value = (type, value) => ({ kind: 'value', value: { type, value } });
const is = (number) => ({ kind: 'comparison', operator: '=', left: field(7), right: value('integer', number) });
const packedIs = (number) => `4|1|99|7|2|2|${number}|`;
const arithmetic = (operator, ...operands) => ({ kind: 'arithmetic', operator, operands });

describe('a condition', () => {
  it.each(['0|', '0', '(null)'])('is absent when it is %s', (packed) => {
    expect(readFilter(withCondition(packed)).body).not.toHaveProperty('qualification');
  });

  it('has every comparison', () => {
    const operators = [1, 2, 3, 4, 5, 6, 7].map((code) => condition(`4|${code}|1|8|2|0`).operator);
    expect(operators).toEqual(['=', '>', '>=', '<', '<=', '!=', 'LIKE']);
  });

  it.each([
    ['1|8|', field(8)],
    ['99|8|', field(8)],
    ['50|8|', field(8, 'transaction')],
    ['51|8|', field(8, 'stored')],
    ['4|3|2|', { kind: 'statusHistory', status: 3, part: 'time', source: 'entry' }],
    ['2|0|', { kind: 'value', value: null }],
    ['2|1|-1|', { kind: 'value', value: null }],
    ['2|1|2|', { kind: 'keyword', keyword: 'TIMESTAMP' }],
    ['2|3|-0.25|', value('real', -0.25)],
    ['2|4|0||', value('character', '')],
    ['2|4|5|a|\x01b||', value('character', 'a\\\nb\\')],
    ['2|5|2|hi|', value('character', 'hi')],
    ['2|6|2000|', value('selection', 2000)],
    ['2|7|60|', value('time', 60)],
    ['2|10|4|1.50|', value('decimal', '1.50')],
    ['2|13|2440587|', value('date', -1)],
    ['2|14|59|', value('timeOfDay', 59)],
    ['3|6|3|6|1|8|', { kind: 'negate', operand: { kind: 'negate', operand: field(8) } }],
    ['3|2|3|2|1|1|1|2|1|3|', arithmetic('-', field(1), field(2), field(3))],
    ['3|2|1|1|3|2|1|2|1|3|', arithmetic('-', field(1), arithmetic('-', field(2), field(3)))],
    ['3|5|3|3|1|1|1|2|1|3|', arithmetic('%', arithmetic('*', field(1), field(2)), field(3))],
    ['3|4|3|6|1|1|1|2|', arithmetic('/', { kind: 'negate', operand: field(1) }, field(2))],
  ])('reads the operand %s', (packed, expected) => {
    expect(operand(packed)).toEqual(expected);
  });

  it('flattens one operator and keeps the nesting of two', () => {
    const [a, b, c, d, e] = [1, 2, 3, 4, 5].map(packedIs);
    expect(condition(`1|1|${a}2|${b}${c}1|3|${d}${e}`)).toEqual({
      kind: 'and',
      terms: [is(1), { kind: 'or', terms: [is(2), is(3)] }, { kind: 'not', term: is(4) }, is(5)],
    });
  });

  it('turns sets of values into ORs', () => {
    expect(condition('4|8|99|7|5|1|2|1|')).toEqual(is(1));
    expect(condition(`2|4|8|99|7|5|2|2|1|2|2|${packedIs(3)}`)).toEqual({ kind: 'or', terms: [is(1), is(2), is(3)] });
    expect(condition('4|9|99|7|5|2|2|1|2|2|')).toEqual({ kind: 'not', term: { kind: 'or', terms: [is(1), is(2)] } });
  });

  const numbers = Array.from({ length: 20_000 }, (_, number) => number);

  it.each([
    ['left', '2|'.repeat(numbers.length - 1) + numbers.map(packedIs).join('')],
    ['right', numbers.map((number) => (number + 1 < numbers.length ? '2|' : '') + packedIs(number)).join('')],
  ])('reads a long chain that leans to the %s', (_, packed) => {
    expect(condition(packed)).toEqual({ kind: 'or', terms: numbers.map(is) });
  });

  it('reads a long sum', () => {
    const sum = operand('3|1|'.repeat(numbers.length - 1) + numbers.map((number) => `2|2|${number}|`).join(''));
    expect(sum.operands.map((term) => term.value.value)).toEqual(numbers);
  });

  it.each([
    ['NOT', (levels) => '3|'.repeat(levels) + packedIs(1)],
    ['AND and OR', (levels) => '1|2|'.repeat(levels).slice(0, 2 * levels) + packedIs(1).repeat(levels + 1)],
    ['negation', (levels) => `4|1|${'3|6|'.repeat(levels)}1|8|2|0|`],
    ['sums on the right', (levels) => `4|1|${'3|1|1|8|'.repeat(levels)}1|8|2|0|`],
    ['+ and -', (levels) => `4|1|${'3|1|3|2|'.repeat(levels).slice(0, 4 * levels)}${'1|8|'.repeat(levels + 1)}2|0|`],
  ])('nests %s up to the limit and no further', (_, nested) => {
    expect(condition(nested(limits.qualificationDepth))).toBeDefined();
    for (const levels of [limits.qualificationDepth + 1, 50_000]) {
      expect(refusalOf(() => condition(nested(levels)))).toMatchObject({
        number: 9003,
        message:
          'File "test.def", line 6, filter "Rule": The filter-query is nested deeper than the limit of 64 levels.',
      });
    }
  });

  it('is refused if a set would multiply it past the limit', () => {
    const packed = `4|8|2|4|2000|${'x'.repeat(2000)}|5|2000|${'0|'.repeat(2000)}`;
    expect(refusalOf(() => condition(packed)).number).toBe(9003);
  });

  it.each([
    ['5|600|', 'a qualification taken from a field'],
    ['6|1|', 'a condition of type 6'],
    [`2|0|${packedIs(1)}`, 'an empty term'],
    ['4|1|2|1|77|2|0|', 'keyword 77'],
    ['4|1|6|600|1|2|0|', 'a part of a currency value'],
    ['4|1|9|13|1|1|8|2|0|', 'an operand of type 9'],
    ['4|1|1|8|2|12|18|', 'a value of type currency'],
    ['4|8|1|8|5|0|', 'an empty set of values'],
  ])('has its filter only kept if it is %s', (packed, what) => {
    const reason = `Its condition holds ${what}, which is not supported.`;
    expect(read(withCondition(packed))).toMatchObject([
      { kind: 'kept', body: { name: 'filter: Rule' }, omissions: [reason] },
    ]);
  });

  it.each([
    [`1|${packedIs(1)}`, 'ends too soon'],
    [packedIs(1).repeat(2), 'goes on after its end'],
    ['4|12|1|8|2|0|', '"12" where one of'],
    ['4|1|1|x|2|0|', '"x" where a whole number belongs'],
    ['4|1|1|8|2|4|-1|a|', 'a number from 0'],
    ['4|1|2|4|9|a|1|8|', 'does not fit'],
  ])('is refused if it is %s', (packed, text) => {
    expect(refusalOf(() => condition(packed))).toMatchObject({ number: 402, message: expect.stringContaining(text) });
  });
});
