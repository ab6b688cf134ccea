import { character, newDescribed, newSchemaDefinition, Schema, stockCoreFields } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { compileCommandLine, wordsOf } from './command-line.js';

const stamp = { user: 'admin', time: 0 };
const schema = new Schema(1, newSchemaDefinition(newDescribed('Ticket', stamp)), stockCoreFields(stamp));
const filled = (command, text) =>
  compileCommandLine(command, { schema, use: 'assignment' })({
    now: 0,
    locale: { zone: 'UTC' },
    caseSensitive: true,
    field: () => (text === null ? null : character(text)),
    keyword: () => character('ann'),
  });

describe('a command', () => {
  it.each([
    [' page \t a\nb ', ['page', 'a', 'b']],
    [`"/my tools/page" 'a b' c" d"'e'`, ['/my tools/page', 'a b', 'c de']],
    [`page "" '' "it's" 'a "b"'`, ['page', '', '', "it's", 'a "b"']],
    ['page "a \\"b\\"" "a ""b"""', ['page', 'a "b"', 'a "b"']],
    ['page C:\\temp "C:\\my files\\"', ['page', 'C:\\temp', 'C:\\my files\\']],
    ['page a;b | c > d * `e`', ['page', 'a;b', '|', 'c', '>', 'd', '*', '`e`']],
    ['$PROCESS$ @@:page a', ['page', 'a']],
    ['@mars: page @a:b', ['page', '@a:b']],
  ])('%s is split at blanks outside quotes', (command, words) => {
    expect(wordsOf(command).map(({ text }) => text)).toEqual(words);
  });

  it('is refused if it is empty or leaves a quote open', () => {
    expect(() => wordsOf(' @@: ')).toThrow('A command is empty.');
    expect(() => wordsOf(`page it's`)).toThrow('The quote at column 8');
  });

  it.each([`"; touch x; $(id) '`, 'a b\nc', '$8$ $-1$', '\\', ''])('keeps the value %j within its argument', (text) => {
    expect(filled(`page $8$ "$8$" '<$8$>' --by=$-1$`, text)).toEqual(['page', text, text, `<${text}>`, '--by=ann']);
  });

  it('keeps the place of a null', () => {
    expect(filled('page $8$ last', null)).toEqual(['page', '', 'last']);
  });
});
