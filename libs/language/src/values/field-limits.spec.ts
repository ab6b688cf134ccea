import { character } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { fieldOf, ticket, utc } from '../fixtures.js';
import { checkLimits, checkPattern } from './field-limits.js';
import { convertForField } from './field-values.js';

function check(type, text, options?) {
  const field = fieldOf(2000, 'Code', type);
  return checkLimits(convertForField(character(text), ticket, field, utc), ticket, field, options);
}
const patterned = (pattern) => ({ kind: 'character', pattern });

describe('checkLimits', () => {
  it.each([
    [{ kind: 'integer', min: 0, max: 5 }, ['0', '5', ''], ['-1', '6']],
    [{ kind: 'real', max: 0.5 }, ['-1e300', '0.5'], ['0.5000001']],
    [{ kind: 'decimal', max: '99999999999999999.98' }, ['99999999999999999.98'], ['99999999999999999.99']],
    [{ kind: 'character', maxLength: 2 }, ['😀😀'], ['abc']],
    [{ kind: 'character', maxLength: 4, lengthUnit: 'bytes' }, ['😀', 'éé'], ['€€']],
    [patterned('$DIGIT$'), ['007'], ['1 2', '-1']],
    [patterned('$ALPHA$'), ['Zoë B'], ['a1']],
    [patterned('$ALNUM$'), ['Zoë 2'], ['a-1']],
    [patterned('$PRINT$'), ['a-1 €'], ['a\n']],
    [patterned('$UPPER$'), ['É-1'], ['Éa']],
    [patterned('$LOWER$'), ['é-1'], ['Éa']],
    [patterned('$MENU$'), ['anything'], []],
    [patterned('[A-Z]_-%'), ['AB-'], ['aB-', 'xAB-', '']],
  ])('holds values to %j', (type, accepted, refused) => {
    expect(accepted.map((text) => check(type, text))).toEqual(accepted.map(() => undefined));
    expect(refused.map((text) => check(type, text)?.number)).toEqual(refused.map(() => 306));
  });

  it('can skip the pattern, and hide the value', () => {
    const type = { kind: 'character', maxLength: 3, pattern: '$DIGIT$' };
    expect(check(type, 'abc', { skipPattern: true })).toBeUndefined();
    expect(check(type, 'secret', { skipPattern: true, hideValue: true })).toEqual({
      type: 'error',
      number: 306,
      text: 'The value for field "Code" of schema "Ticket" is longer than the limit of 3 characters.',
      schema: 'Ticket',
      field: 'Code',
    });
  });
});

describe('checkPattern', () => {
  it.each(['$DIGIT$', '$MENU$', '$%$', '[[]a]', '[a-]'])('accepts %s', (pattern) => {
    expect(checkPattern(pattern)).toBeUndefined();
  });

  it.each(['$DIGITS$', '[a', '[]', '[^]', '[z-a]', 'a\0', 'a'.repeat(1001)])('refuses pattern %#', (pattern) => {
    expect(checkPattern(pattern)?.number).toBe(179);
  });
});
