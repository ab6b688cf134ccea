import { refusal } from '@redress/model';
import { bounds } from '../bounds.js';
import { isPatternTooLong } from '../like.js';
import { distinctTerms, phraseOf, slotOf, type SearchTerm, type Slot, type TermRules } from './search-terms.js';
import { wordsIn } from './words.js';

const quotes = '"“”„«»「」';
const breaks = String.raw`\s,;，、；。`;
const phraseOrWord = new RegExp(`[${quotes}]([^${quotes}]*)[${quotes}]?|[^${breaks}${quotes}]+`, 'gu');

const mostTerms = 32;

export interface TypedTerms {
  /** An entry must have all of them. */
  readonly terms: readonly SearchTerm[];
  /** The stop words, as they were typed. */
  readonly ignored: readonly string[];
}

/**
 * Reads what a person typed into a search box. Quotes make a phrase, and so does punctuation within a word, as in
 * `10.0.0.1`. A word can be the start of a longer one if `*` follows it or, with `prefix`, if the text ends with it.
 */
export function typedTerms(text: string, rules: TermRules, { prefix = false } = {}): TypedTerms {
  if (isPatternTooLong(text)) {
    throw refusal('pastLimit', `The text to search for can have at most ${bounds.patternLength} characters.`);
  }
  const found: SearchTerm[] = [];
  const ignored = new Set<string>();
  for (const { 0: whole, 1: typed = whole, index } of text.matchAll(phraseOrWord)) {
    const words = [...wordsIn(typed)];
    const last = words.at(-1);
    if (!last) continue;
    const isBeingTyped =
      prefix && index + whole.length === text.length && last.end === typed.length && whole.endsWith(typed);
    const slots = words.map((word): Slot => {
      const slot = slotOf(word, rules);
      const orLonger = word === last && (isBeingTyped || typed[word.end] === '*');
      return slot.kind === 'word' && orLonger ? { ...slot, orLonger } : slot;
    });
    const phrase = phraseOf(slots, rules);
    if (phrase) found.push([phrase]);
    else ignored.add(typed);
  }
  const terms = distinctTerms(found);
  if (terms.length > mostTerms) {
    throw refusal('pastLimit', `A search can ask for at most ${mostTerms} words and phrases, not ${terms.length}.`);
  }
  return { terms, ignored: [...ignored] };
}
