import { foldCase } from '../values/letter-case.js';

/** What takes one position in a text: a word, or one character of a script that leaves no blanks between words. */
export interface Word {
  /** Without accents and in lower case. It has only letters, digits and marks. */
  readonly folded: string;
  /** Without accents. It differs from `folded` if the word has capitals. */
  readonly written: string;
  /** It is a character of Chinese, Japanese, Korean, Thai or the like, and has no stem. */
  readonly unspaced: boolean;
  /** An unspaced character together with the next, if that is one too and follows at once. */
  readonly pair?: string;
  /** It was longer than `longestWord`, and only its start counts. */
  readonly cut?: boolean;
  /** Where it is in the text, as `slice` counts. */
  readonly start: number;
  readonly end: number;
}

/** In characters. */
export const longestWord = 128;

const scripts = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar'];
const unspaced = String.raw`[[[${scripts.map((name) => `\\p{sc=${name}}`).join('')}ーｰ〆]&&[\p{L}\p{Nl}]]]`;
// Soft hyphens and joiners do not end a word.
const spaced = String.raw`[[\p{L}\p{N}\p{M}\u00AD\u200C\u200D]--${unspaced}]`;
// Voicing marks, and the vowels and finals of decomposed Hangul, belong to the character before them.
const attached = String.raw`[\p{M}\uFF9E\uFF9F\u1160-\u11FF]`;
const pieces = new RegExp(`(${unspaced}${attached}{0,8})|${spaced}{1,${longestWord}}`, 'gv');

/** Latin, Greek and Cyrillic accents but that of й, Hebrew and Arabic vowel points, and variation selectors. */
const accents = new RegExp(
  String.raw`(?<![иИ])\u0306|[[\u0300-\u036F\u0591-\u05C7\u064B-\u065F\u0670\u0640\p{Variation_Selector}]--\u0306]|[^\p{L}\p{N}\p{M}]`,
  'gv',
);

/** Letters whose stroke or ligature Unicode does not take apart. */
const plainLetters: Readonly<Record<string, string>> = {
  ...{ ß: 'ss', ẞ: 'SS', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O', ł: 'l', Ł: 'L' },
  ...{ đ: 'd', Đ: 'D', ð: 'd', Ð: 'D', ħ: 'h', Ħ: 'H', þ: 'th', Þ: 'TH', ı: 'i', ς: 'σ' },
};
const stroked = new RegExp(`[${Object.keys(plainLetters).join('')}]`, 'g');

/** A word or a part of one as the index spells it, in the case that it has. What is no letter or digit is dropped. */
export function withoutAccents(word: string): string {
  if (/^[a-z\d]*$/i.test(word)) return word;
  const plain = word
    .normalize('NFKD')
    .replace(accents, '')
    .replace(stroked, (letter) => plainLetters[letter] ?? letter)
    .normalize('NFC');
  return plain.length > longestWord ? Array.from(plain).slice(0, longestWord).join('') : plain;
}

/** The words of a text, in order. The indexer and searches both read text through this, and no setting affects it. */
export function* wordsIn(text: string): Generator<Word> {
  let last: { -readonly [Key in keyof Word]: Word[Key] } | undefined;
  for (const { 0: piece, 1: character, index: start } of text.matchAll(pieces)) {
    const unspaced = character !== undefined;
    const end = start + piece.length;
    const adjoins = last?.end === start && last.unspaced === unspaced;
    if (last && adjoins && !unspaced) {
      last.end = end;
      last.cut = true;
      continue;
    }
    const written = withoutAccents(piece);
    if (written === '') continue;
    if (last && adjoins) last.pair = last.folded + written;
    if (last) yield last;
    last = { folded: foldCase(written), written, unspaced, start, end };
  }
  if (last) yield last;
}
