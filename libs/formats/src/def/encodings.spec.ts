import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { fileText, filter, part, readBytes, refusalOf, sampler } from './fixtures.js';

/** Without line numbers, which some ways of saving change. */
const contents = (bytes) => readBytes(bytes).map((object) => ({ ...object, location: undefined }));

const exported = (word, characterSet, declared) =>
  fileText(declared ? `char-set: ${characterSet}` : [], sampler(word, iconv.encode(word, characterSet).length));

const unicodeForms = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

describe.each([
  ['Größe 😀', 'UTF-8', true, 'bytes'],
  ['Größe 😀', 'UTF-8', false, 'bytes'],
  ['Größe €', 'windows-1252', true, undefined],
  ['Größe €', 'windows-1252', false, undefined],
  ['Размер', 'Cp1251', true, undefined],
  // The second byte of 表 is a backslash.
  ['ｱ一覧表', 'Shift_JIS', true, 'bytes'],
  ['大小', 'GB2312', true, 'bytes'],
])('%s exported as %s, declared: %s', (word, characterSet, declared, lengthUnit) => {
  const text = exported(word, characterSet, declared);
  const original = iconv.encode(text, characterSet);

  it('is read', () => {
    const [{ fields }, { body: rule }, , menu] = readBytes(original);
    expect(fields[0]).toMatchObject({
      name: word,
      displays: [{ label: word }],
      helpText: `${word}\r\nsecond\r\nthird`,
    });
    expect(fields[0].type.lengthUnit).toBe(lengthUnit);
    expect(rule.qualification.terms[0].right.value.value).toBe(word);
    expect(rule.actions[1].assignments[0].value.operands[0].value.value).toBe('a\r\nb');
    expect(rule.elseActions[0].source).toContain(word);
    expect(rule.elseActions[1].text).toBe(`${word}\r\nand\r\nmore`);
    expect(menu.body.source.items).toEqual([
      { kind: 'submenu', label: word, items: [{ kind: 'value', label: 'a\r\nb', value: word }] },
    ]);
  });

  it.each(Object.entries(unicodeForms))('is the same when saved again as %s', (_, save) => {
    expect(contents(save(text))).toEqual(contents(original));
  });
});

describe('line ends', () => {
  const text = exported('Größe', 'UTF-8', true);
  const crlf = text.replaceAll('\n', '\r\n');

  it.each([
    ['CRLF', crlf],
    ['CR', text.replaceAll('\n', '\r')],
    ['CR CR LF', text.replaceAll('\n', '\r\r\n')],
    ['CRLF, with the CRs of values made line ends', crlf.replace(/\r\n|\r/g, '\r\n')],
    ['LF, with the CRs of values made line ends', crlf.replace(/\r\n|\r/g, '\n')],
    ['no last line end', crlf.trimEnd()],
    ['blank lines', `\n \n${text.replaceAll('\nbegin', '\n\t\n\nbegin')}\n\n`],
    ['a Ctrl-Z', `${crlf}\x1a`],
    ['spaces after delimiters', text.replace(/^(begin .*|end|.*[{}])$/gm, '$1 \t')],
  ])('make no difference: %s', (_, saved) => {
    expect(contents(Buffer.from(saved))).toEqual(contents(Buffer.from(text)));
  });

  it.each(['\n', '\r\n', '\r'])('are counted for messages: %j', (lineEnd) => {
    const lines = ['begin filter', '', '   help-text : a', '\x01b', 'junk', 'end', ''];
    expect(refusalOf(() => readBytes(Buffer.from(lines.join(lineEnd)))).message).toContain('line 5: "junk"');
  });
});

describe('a character that the server cut in two', () => {
  const halves = ['caf\xc3', '\xa9'];
  const lines = filter(
    { 'help-text': halves, novelty: halves },
    part('action', { 'set-field': [`0|8|101|4|5|${halves[0]}`, `0|${halves[1]}|`] }),
    part('action', { 'dde-item': halves }),
  );

  it.each([['char-set: UTF-8'], [[]]])('is whole again under the header %j', (header) => {
    const [{ body: rule }] = readBytes(Buffer.from(fileText(header, lines), 'latin1'));
    expect(rule.helpText).toBe('café');
    expect(rule.retained).toContainEqual({ label: 'novelty', value: 'café' });
    expect(rule.actions[0].assignments[0].value.value.value).toBe('café');
    expect(rule.actions[1].source).toBe('   dde-item       : café');
  });
});

describe('text that cannot be decoded', () => {
  const withHelp = (header, help) => fileText(header, filter({ 'help-text': ['fine', help] }));

  it.each([
    [
      Buffer.from(withHelp('char-set: UTF-8', 'café'), 'latin1'),
      'line 8, filter "Rule": The help-text is not valid UTF-8',
    ],
    [
      Buffer.from(withHelp('#', '\x81\x8d'), 'latin1'),
      'line 8, filter "Rule": The help-text is not valid windows-1252',
    ],
    [
      Buffer.from(withHelp('# Gr\xc3\xb6\xc3\x9fe', '\xff'), 'latin1'),
      'line 8, filter "Rule": The help-text is not valid UTF-8',
    ],
    [Buffer.from(withHelp('#', '\ud800'), 'utf16le'), 'line 8: The text is not valid UTF-16.'],
    [Buffer.from(withHelp('#', 'x'), 'utf16le').subarray(0, -1), 'line 9: The file is cut short'],
    ...['Klingon', 'UTF-16', 'base64', 'constructor'].map((name) => [
      Buffer.from(withHelp(`char-set: ${name}`, 'x')),
      `line 1: The character set "${name}" is not one that can be read.`,
    ]),
    [Buffer.from(withHelp('char-set: UTF-8', 'x') + withHelp('char-set: Big5', 'x')), 'line 10: Another character set'],
  ])('is refused (%#)', (bytes, text) => {
    expect(refusalOf(() => readBytes(bytes))).toMatchObject({ number: 402, message: expect.stringContaining(text) });
  });

  it('is not blamed for later damage to a file that was saved again', () => {
    const text = exported('Größe', 'windows-1252', false).replace('filter-op      : 6', 'filter-op      : six');
    expect(refusalOf(() => readBytes(Buffer.from(text))).message).toContain('"six"');
  });
});

it('reads UTF-16 whose characters straddle the pieces that it is converted in', () => {
  for (const padding of ['', 'x']) {
    const help = padding + '😀'.repeat(300_000);
    const [{ body: rule }] = readBytes(Buffer.from(fileText(filter({ 'help-text': help })), 'utf16le').swap16());
    expect(rule.helpText === help).toBe(true);
  }
});
