import { quote, refusal, type Settings } from '@redress/model';
import type { Pattern } from '../like.js';
import { foldCase } from '../values/letter-case.js';
import { longestPhrase } from './lexemes.js';
import { wordsIn, type Word } from './words.js';

/** What must stand at one position of a text. `text` has no accents, and has capitals only if case counts. */
export type Slot =
  /** A word with the same stem or, with `orLonger`, one that starts with it. */
  | { readonly kind: 'word'; readonly text: string; readonly orLonger?: boolean }
  | { readonly kind: 'prefix'; readonly text: string }
  | { readonly kind: 'unspaced'; readonly text: string; readonly pair?: string }
  | { readonly kind: 'pattern'; readonly pattern: Pattern }
  | { readonly kind: 'anyWord' };

/** It is never empty, and neither starts nor ends with `anyWord`. */
export type Phrase = readonly Slot[];

/** One thing that a search asks for. A text has it if it has any of these readings. */
export type SearchTerm = readonly Phrase[];

export type TermRules = Pick<Settings, 'fullTextStopWords' | 'fullTextCaseSensitive' | 'fullTextMatch'>;

export const anyWord: Slot = { kind: 'anyWord' };

export function slotOf({ folded, written, unspaced, pair }: Word, rules: TermRules): Slot {
  if (unspaced) return { kind: 'unspaced', text: folded, pair };
  return { kind: 'word', text: rules.fullTextCaseSensitive ? written : folded };
}

const stopLists = new WeakMap<readonly string[], ReadonlySet<string>>();

/** Several slots can make one stop word, as those of "don't" or of Chinese do. */
export function isStopWord(slots: readonly Slot[], { fullTextStopWords: words }: TermRules): boolean {
  let stops = stopLists.get(words);
  if (!stops) {
    stops = new Set(words.map((word) => Array.from(wordsIn(word), ({ folded }) => folded).join(' ')));
    stopLists.set(words, stops);
  }
  const isWhole = (slot: Slot) => slot.kind === 'unspaced' || (slot.kind === 'word' && !slot.orLonger);
  return stops.has(slots.map((slot) => ('text' in slot && isWhole(slot) ? foldCase(slot.text) : '%')).join(' '));
}

/** A stop word keeps its place between other words. Undefined if nothing is left to look for. */
export function phraseOf(slots: readonly Slot[], rules: TermRules): Phrase | undefined {
  if (isStopWord(slots, rules)) return undefined;
  const kept = slots.map((slot) => (slot.kind === 'word' && isStopWord([slot], rules) ? anyWord : slot));
  const counts = (slot: Slot) => slot.kind !== 'anyWord';
  if (!kept.some(counts)) return undefined;
  const phrase = kept.slice(kept.findIndex(counts), kept.findLastIndex(counts) + 1);
  if (phrase.length <= longestPhrase) return phrase;
  const start = phrase.map((slot) => ('text' in slot ? slot.text : '%')).slice(0, 5);
  const text = `A phrase can have at most ${longestPhrase} words, and the one that starts ${quote(start.join(' '))} has ${phrase.length}.`;
  throw refusal('pastLimit', text);
}

/** Equal for terms that ask for the same. */
export const termKey = (term: SearchTerm): string => JSON.stringify(term);

export const distinctTerms = (terms: readonly SearchTerm[]): SearchTerm[] => [
  ...new Map(terms.map((term) => [termKey(term), term])).values(),
];
