import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readMenuFile } from './menu-file.js';

const sample = '# Places\nEurope\n\tKöln\\CGN\n\tNorth\n\t\tOslo\\OSL\nShare\\C:\\temp\nOther\n';
const value = (label, text = label) => ({ kind: 'value', label, value: text });
const submenu = (label, ...items) => ({ kind: 'submenu', label, items });
const items = [
  submenu('Europe', value('Köln', 'CGN'), submenu('North', value('Oslo', 'OSL'))),
  value('Share', 'C:\\temp'),
  value('Other'),
];
const read = (content) => readMenuFile(Buffer.from(content), 'places');

describe('a menu file', () => {
  it.each([
    ['as it is', sample],
    ['with a byte-order mark', `\uFEFF${sample}`],
    ['in UTF-16', iconv.encode(sample, 'utf16le', { addBOM: true })],
    ['in a code page that it names', iconv.encode(`# char-set: cp850\n${sample}`, 'cp850')],
    ['with Windows line ends and Ctrl-Z', `${sample.replaceAll('\n', '\r\n')}\x1a`],
    ['with old Mac line ends', sample.replaceAll('\n', '\r')],
    ['with blank lines and trailing blanks', sample.replaceAll('\n', ' \t\n\n')],
    ['with spaces for tabs', sample.replaceAll('\t', '    ')],
    ['with spaces around the backslash', sample.replace('\\CGN', ' \\ CGN')],
    ['with a backslash after a parent', sample.replace('Europe', 'Europe\\')],
    ['with an indented comment', sample.replace('\tNorth', '\t# cold\n\tNorth')],
  ])('is read %s', (_how, content) => {
    expect(read(content)).toEqual({ items, messages: [] });
  });

  it('is read as windows-1252, with a warning, if it is not Unicode', () => {
    expect(read(iconv.encode(sample, 'windows-1252'))).toMatchObject({ items, messages: [{ number: 9043 }] });
  });

  it.each([
    ['a\\1\n\tb\\2', 'line 2. The item "b" is indented under "a", which has a value'],
    ['a\n\n\\2', 'line 3. The item has no label'],
    ['a\n\tb\n    c', 'line 3. It is indented with spaces'],
    ['a\n\t\tb\n\tc', 'line 3. The item "c" does not line up'],
    ['PK\x03\x04', 'line 1. It holds a control character'],
    [Array.from({ length: 16 }, (_, at) => `${'\t'.repeat(at)}a`).join('\n'), 'more than 15 levels'],
  ])('%j is refused at its line', (content, reason) => {
    expect(() => read(content)).toThrow(reason);
  });
});
