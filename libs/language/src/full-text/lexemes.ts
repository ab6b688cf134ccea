import { wordsIn, type Word } from './words.js';

/*
 * What the index holds at the position of each word:
 *
 *   printers    always: `folded`. Stop words too, so that a change to them or to case needs no reindex.
 *   ~printer    the stem of `folded`, if the word is spaced and its stem differs from it.
 *   ^Printers   `written`, if the word has capitals.
 *   東京        `pair`, if it has one. A search for unspaced text is the phrase of `pair ?? folded` of its characters.
 *
 * The position has weight A if the word has capitals, and else D. So a search that minds case asks for `^Written`, or
 * for a word in lower case with `:D`. No lexeme holds a quote, a backslash or a blank.
 */
export const stemMark = '~';
export const capitalsMark = '^';

/** Parts overlap, so that any phrase of up to so many words lies whole in one of them. */
export const longestPhrase = 64;

// A tsvector holds 1 MB, positions up to 16,383, and 255 positions of a lexeme.
const mostWords = 4000;
const mostCharacters = 50_000;
const mostRepeats = 255;

/** A text's words, in parts that each fit a tsvector unless stems coincide. A text without words has one, empty. */
export function* partsOf(text: string): Generator<readonly Word[]> {
  let part: Word[] = [];
  let characters = 0;
  for (const word of wordsIn(text)) {
    if (part.length >= mostWords || characters >= mostCharacters) {
      yield part;
      part = part.slice(1 - longestPhrase);
      characters = part.reduce((sum, { written }) => sum + written.length, 0);
    }
    part.push(word);
    characters += word.written.length;
  }
  yield part;
}

/** The lexemes that wildcards are matched against. */
export const vocabularyOf = ({ folded, written, unspaced }: Word): string[] =>
  unspaced || written === folded ? [folded] : [folded, capitalsMark + written];

/** A part as the text of a tsvector, or of several that overlap if a lexeme is too frequent for one. */
export function vectorsOf(part: readonly Word[], stems: ReadonlyMap<string, string>): string[] {
  const vectors: string[] = [];
  for (let from = 0; ;) {
    const places = new Map<string, string[]>();
    let [at, isFull] = [from, false];
    for (let word = part[at]; word && !isFull; word = part[++at]) {
      const place = `${at - from + 1}${word.written === word.folded ? '' : 'A'}`;
      const stem = word.unspaced ? undefined : stems.get(word.folded);
      const lexemes = vocabularyOf(word);
      if (stem !== undefined) lexemes.push(stemMark + stem);
      if (word.pair !== undefined) lexemes.push(word.pair);
      for (const lexeme of lexemes) {
        const known = places.get(lexeme);
        if (!known) places.set(lexeme, [place]);
        else if (known.push(place) >= mostRepeats) isFull = true;
      }
    }
    vectors.push(Array.from(places, ([lexeme, each]) => `'${lexeme}':${each.join()}`).join(' '));
    if (at >= part.length) return vectors;
    from = at + 1 - longestPhrase;
  }
}
