import { expect, it } from 'vitest';
import { diffLines } from './diff-lines.js';

it('numbers the lines of each side, and parts the hunks', () => {
  const lines = diffLines('@@ -3,2 +3,3 @@\n a\n+@@ -9,9 +9,9 @@\n b\n@@ -20,2 +21,1 @@\n-- item\n c\n');
  expect(lines.map(({ kind, number, text }) => [kind, number, text])).toEqual([
    ['same', 3, 'a'],
    ['added', 4, '@@ -9,9 +9,9 @@'],
    ['same', 5, 'b'],
    ['gap', undefined, ''],
    ['removed', 20, '- item'],
    ['same', 21, 'c'],
  ]);
});

it('marks the whole words in which a line differs from the one that it replaces', () => {
  const marks = (before, after) =>
    diffLines(`@@ -1,1 +1,1 @@\n-${before}\n+${after}\n`).map(({ text, changed }) => changed && text.slice(...changed));

  expect(marks('order: 500 # 😀', 'order: 510 # 😀')).toEqual(['500', '510']);
  expect(marks('on: a', 'on: a, a')).toEqual(['', ', a']);
  expect(marks('  this', '  other')).toEqual([undefined, undefined]);
});
