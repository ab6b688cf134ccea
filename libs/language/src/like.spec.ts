import { describe, expect, it } from 'vitest';
import { compilePattern } from './like.js';

const matches = (pattern, text, caseSensitive = true) =>
  compilePattern(pattern, { caseSensitive, brackets: true })(text);

describe('LIKE', () => {
  it.each([
    ['', [''], ['a']],
    ['%', ['', 'a\nb'], []],
    ['b', ['b'], ['ab', 'ba', 'B', 'b\n']],
    ['a%%a', ['aa', 'aba', 'aaa'], ['a', 'aab']],
    ['%ab%b', ['abb', 'xabxb'], ['ab']],
    ['_', ['a', '😀', '\n'], ['', 'ab']],
    ['[a-c😀]', ['b', '😀'], ['d', '-']],
    ['[^a-c]', ['d', '\n', '😀'], ['b', '']],
    ['[%][_][[]]', ['%_[]'], ['ab[]']],
    ['[]a-]', [']', 'a', '-'], ['b']],
    ['[^]]', ['a'], [']']],
    ['a.*\\', ['a.*\\'], ['ab\\']],
    ['[a', ['[a'], ['a']],
    ['[z-a]', [], ['a', 'm', '-']],
  ])('matches %j', (pattern, accepted, rejected) => {
    expect([...accepted, ...rejected].filter((text) => matches(pattern, text))).toEqual(accepted);
  });

  it.each([
    ['[A-C]é', 'bÉ', true],
    ['[^a-c]', 'B', false],
    ['[Z-a]', '_', true],
    ['ΟΔΟΣ%', 'οδοσα', true],
    ['_zmir', 'İZMIR', true],
  ])('ignores case in %j against %j', (pattern, text, expected) => {
    expect(matches(pattern, text, false)).toBe(expected);
  });

  it('finishes a pattern that would backtrack for ever', () => {
    expect(matches(`${'%a'.repeat(400)}%b`, 'a'.repeat(100_000))).toBe(false);
  });
});
