import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extractFrom } from './extracts.js';
import { likeTerms } from './like-terms.js';
import { typedTerms } from './typed-terms.js';
import { wordsIn } from './words.js';

const usual = { fullTextStopWords: ['the', 'OF', "don't"], fullTextCaseSensitive: false, fullTextMatch: 'unchanged' };
const seeded = { seed: 6, numRuns: 400 };

const positionText = (at) => (at.kind === 'character' ? at.character : at.kind === 'any' ? '_' : '[]');
function slotText(slot) {
  if (slot.kind === 'anyWord') return '?';
  if (slot.kind === 'pattern') return slot.pattern.map((stretch) => stretch.map(positionText).join('')).join('%');
  return (slot.pair ?? slot.text) + (slot.kind === 'prefix' ? '%' : slot.orLonger ? '*' : '');
}
const spell = (terms) => terms?.map((term) => term.map((phrase) => phrase.map(slotText).join(' ')).join(' / '));
const like = (pattern, rules) => spell(likeTerms(pattern, { ...usual, ...rules }));
const typed = (text, options) => spell(typedTerms(text, usual, options).terms);

const pieces = [
  'a',
  'É',
  'ß',
  '東',
  '京',
  '😀',
  ' ',
  ',',
  '%',
  '_',
  '[',
  ']',
  '^',
  '-',
  "'",
  '"',
  '\\',
  ':*',
  '&',
  '!',
  '\0',
];
const noise = fc.array(fc.constantFrom(...pieces, 'the', '\u0301', '\n'), { maxLength: 30 }).map((it) => it.join(''));

describe('the terms of a LIKE', () => {
  it.each([
    ['Printers', ['printers']],
    ['paper jam, Café ,paper  jam', ['paper jam', 'cafe']],
    ['10.0.0.1', ['10 0 0 1']],
    ['pri%,%ter,p%r,%paper jam%', ['pri%', '%ter', 'p%r', '%paper jam%']],
    ['ERR_TIMEOUT', ['err_timeout / err timeout']],
    ['%[vV][pP][éE]%', ['%vpe%']],
    ['err[0-9],a[-. ]b,50[%]', ['err[]', 'a b', '50']],
    ['% paper % jam %', ['paper ? jam']],
    ['%東京都%,東__都', ['東京 京都 都', '東 ? ? 都 / 東 都']],
    ['the end of the line', ['end ? ? line']],
    ["The,of the,don't", []],
    ["a' | !b:* & (c", ['a b c']],
  ])('reads %s', (pattern, terms) => expect(like(pattern)).toEqual(terms));

  it('spells out the members of ranges only while a pattern has few', () => {
    const lettersOfFirstSet = (pattern) =>
      likeTerms(pattern, usual)[0][0][0].pattern[0][0].ranges.filter(([it]) => it < 128);
    const wide = '[\u0400-\u04FF]'.repeat(4);
    expect(lettersOfFirstSet('[à-é]')).not.toEqual([]);
    expect(lettersOfFirstSet(`[à-é]${wide}`)).toEqual([]);
    expect(like(`[éE]${wide}`)).toEqual(['e[][][][]']);
  });

  it.each(['', '%', '%_%,_', '%@%', '[%]'])('leaves %j, which has no word, to plain LIKE', (pattern) =>
    expect(like(pattern)).toBeUndefined(),
  );

  it.each([
    ['unchanged', ['%a b%', 'c', 'd%e']],
    ['forceBoth', ['%a b%', '%c%', '%d%e%']],
    ['forceTrailing', ['a b%', 'c%', 'd%e%']],
    ['ignoreLeading', ['a b%', 'c', 'd%e']],
    ['remove', ['a b', 'c', 'd%e']],
  ])('treats the outer wildcards as %s says', (fullTextMatch, terms) =>
    expect(like('%a b%,c,d%e,the', { fullTextMatch })).toEqual(terms),
  );

  it('keeps capitals if case counts, but not for stop words', () => {
    expect(like('The Élan,[vV]pn', { fullTextCaseSensitive: true })).toEqual(['Elan', '[]pn']);
  });

  it('refuses a phrase that could lie across two parts of a text', () => {
    expect(like('a '.repeat(64))).toHaveLength(1);
    expect(() => like('a '.repeat(65))).toThrow(/at most 64 words/);
  });

  it('are made of letters and digits, whatever is typed', () => {
    fc.assert(
      fc.property(noise, (text) => {
        for (const phrase of [...(likeTerms(text, usual) ?? []), ...typedTerms(text, usual).terms].flat()) {
          expect([phrase[0].kind, phrase.at(-1).kind]).not.toContain('anyWord');
          expect(phrase.map(slotText).join('')).toMatch(/^([\p{L}\p{N}%_?*]|\[\])+$/u);
        }
      }),
      seeded,
    );
  });
});

describe('the terms of a search box', () => {
  it.each([
    ['Paper, jam paper', ['paper', 'jam']],
    ['"paper jam" „out of toner“ e-mail "open end', ['paper jam', 'out ? toner', 'e mail', 'open end']],
    ['pri* 50% a_b', ['pri*', '50', 'a b']],
    ['東京 プリンタ', ['東京 京', 'プリ リン ンタ タ']],
    [' ?! ', []],
  ])('reads %s', (text, terms) => expect(typed(text)).toEqual(terms));

  it.each([
    ['paper ja', ['paper', 'ja*']],
    ['paper ja ', ['paper', 'ja']],
    ['"paper ja', ['paper ja*']],
    ['"paper ja"', ['paper ja']],
    ['the', ['the*']],
  ])('takes the word being typed in %j as a prefix', (text, terms) =>
    expect(typed(text, { prefix: true })).toEqual(terms),
  );

  it('names the stop words that it leaves out', () => {
    expect(typedTerms('The jam', usual).ignored).toEqual(['The']);
  });
});

describe('an extract', () => {
  const runsFor = (text, words, forms = {}) =>
    extractFrom(text, {
      terms: typedTerms(words, usual).terms,
      caseSensitive: false,
      forms: new Map(Object.entries(forms).map(([word, others]) => [word, new Set(others)])),
    });
  const extract = (...args) =>
    runsFor(...args)
      .map(({ text, hit }) => (hit ? `[${text}]` : text))
      .join('');

  it.each([
    [' Two PRINTERS,\n\ta sprinter ', 'printer', 'Two [PRINTERS], a sprinter'],
    ['Cafe\u0301 Straße', 'café strasse', '[Cafe\u0301] [Straße]'],
    ['paper, then a paper  jam', '"paper jam" jam', 'paper, then a [paper jam]'],
    ['東京都と京都府', '京都府 東', '[東]京都と[京都府]'],
    ['<b>printing</b>', 'pri*', '<b>[printing]</b>'],
    ['nothing here', 'jam', 'nothing here'],
  ])('of %j marks %s', (text, words, expected) =>
    expect(extract(text, words, { printer: ['printers'] })).toBe(expected),
  );

  it('shows the place with the most terms, however far in', () => {
    const filler = 'lorem ipsum jamboree '.repeat(20_000);
    const line = extract(`a jam ${filler} the Tönér causes a jam ${filler}`, 'toner jam');
    expect(line).toMatch(/^…(lorem|ipsum|jamboree) .* the \[Tönér\] causes a \[jam\] .* (lorem|ipsum|jamboree)…$/);
  });

  it('is a short, well-formed piece of the text that marks a word of it', () => {
    const long = fc.tuple(noise, fc.nat(400), noise, noise, fc.nat(40));
    fc.assert(
      fc.property(long, ([before, times, middle, after, more]) => {
        const text = `${before.repeat(times)} zebra ${middle}${after.repeat(more)}`;
        const runs = runsFor(text, 'zebra');
        const line = runs.map((run) => run.text).join('');
        expect(runs.filter(({ hit }) => hit).flatMap((run) => [...wordsIn(run.text)])).toMatchObject([
          { folded: 'zebra' },
        ]);
        expect(line.length).toBeLessThan(250);
        expect(text.replace(/\s+/g, ' ')).toContain(line.replaceAll('…', ''));
        expect(line.isWellFormed()).toBe(true);
      }),
      seeded,
    );
  });
});
