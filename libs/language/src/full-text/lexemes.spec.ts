import fc from 'fast-check';
import { expect, it } from 'vitest';
import { longestPhrase, partsOf, vectorsOf } from './lexemes.js';
import { wordsIn } from './words.js';

const vectors = (text, stems = {}) =>
  [...partsOf(text)].flatMap((part) => vectorsOf(part, new Map(Object.entries(stems))));

it.each([
  ["Don't e-mail a_b@x.org!", 'don t e mail a b x org'],
  ['Crème BRÛLÉE cre\u0300me Straße Łódź İstanbul', 'creme brulee creme strasse lodz istanbul'],
  ['ΟΔΌΣ οδός ёлка мой', 'οδοσ οδοσ елка мой'],
  ['Ｗｉｎ１０ ﬁle soft\u00ADware', 'win10 file software'],
  ['PCが東京、ﾌﾟﾘ', 'pc が 東 京 プ リ'],
  ['\u0301 … 🙂', ''],
])('reads %s as %s', (text, words) => {
  expect(Array.from(wordsIn(text), ({ folded }) => folded).join(' ')).toBe(words);
});

it('stores stems, capitals and pairs at the position of their word', () => {
  expect(vectors('Printers 東京 printers', { printers: 'printer' })).toEqual([
    `'printers':1A,4 '^Printers':1A '~printer':1A,4 '東':2 '東京':2 '京':3`,
  ]);
});

it('cuts a very long word, and goes on after it', () => {
  expect([...wordsIn(`${'x'.repeat(1000)} y`)]).toMatchObject([
    { folded: 'x'.repeat(128), cut: true, end: 1000 },
    { folded: 'y' },
  ]);
});

it('keeps every phrase whole in some vector, however a text repeats itself', () => {
  const count = 9000;
  const text = Array.from({ length: count }, (_, at) => (at % 2 === 0 ? `w${at}` : 'again')).join(' ');
  const all = vectors(text);
  for (let at = 0; at + longestPhrase <= count; at += 2) {
    const ends = [`'w${at}':`, `'w${at + longestPhrase - 2}':`];
    expect(all.some((vector) => ends.every((end) => vector.includes(end)))).toBe(true);
  }
  expect(Math.max(...all.map((vector) => /'again':(\S+)/.exec(vector)[1].split(',').length))).toBe(255);
});

it('makes lexemes that need no quoting of any text', () => {
  const property = fc.property(fc.string({ unit: 'binary', maxLength: 200 }), (text) => {
    for (const vector of vectors(text)) expect(vector).toMatch(/^('[^'\\\s]+':[\dA,]+( |$))*$/);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
