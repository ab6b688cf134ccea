import { characterCount, error, quote, Refusal, textFault, type Message } from '@redress/model';
import { bounds } from './bounds.js';
import { foldCase, foldRanges, type CodeRange } from './values/letter-case.js';

/** What one character of the text must be. */
export type Position =
  | { readonly kind: 'any' }
  | { readonly kind: 'character'; readonly character: string }
  | { readonly kind: 'set'; readonly negated: boolean; readonly ranges: readonly CodeRange[] };

/** The stretches between the `%` signs of a pattern. */
export type Pattern = readonly (readonly Position[])[];

export interface PatternOptions {
  /** If false, the pattern is for text that went through `foldCase`. */
  readonly caseSensitive: boolean;
  /** If false, `[` is a character like any other. */
  readonly brackets: boolean;
}

// A `]` that comes first is a member. A `[` that is never closed falls through to the last choice.
const withBrackets = /\[(\^|(?!\^))(.[^\]]*)\]|./gsu;
const withoutBrackets = /./gsu;

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

const rangesIn = (members: string): CodeRange[] =>
  Array.from(members.matchAll(/(.)(?:-(.))?/gsu), ([, first = '', last = first]) => [codeOf(first), codeOf(last)]);

export const isPatternTooLong = (text: string): boolean =>
  text.length > bounds.patternLength && characterCount(text) > bounds.patternLength;

export const patternTooLong = (): Message =>
  error('pastLimit', `A pattern can have at most ${bounds.patternLength} characters.`);

/** Patterns are also built from users' text, so any text is one. `patternFault` is stricter with those written out. */
export function parsePattern(text: string, { caseSensitive, brackets }: PatternOptions): Pattern {
  if (isPatternTooLong(text)) throw new Refusal([patternTooLong()]);
  const literal = (character: string): Position => ({
    kind: 'character',
    character: caseSensitive ? character : foldCase(character),
  });

  let stretch: Position[] = [];
  const pattern = [stretch];
  for (const [token, caret, members] of text.matchAll(brackets ? withBrackets : withoutBrackets)) {
    if (members === undefined) {
      if (token !== '%') stretch.push(token === '_' ? { kind: 'any' } : literal(token));
      else if (stretch.length > 0 || pattern.length === 1) pattern.push((stretch = []));
    } else if (!caret && characterCount(members) === 1) {
      stretch.push(literal(members));
    } else {
      const ranges = rangesIn(members).filter(([first, last]) => first <= last);
      stretch.push({ kind: 'set', negated: caret === '^', ranges: caseSensitive ? ranges : foldRanges(ranges) });
    }
  }
  return pattern;
}

function bracketFault(text: string): string | undefined {
  for (const [token, , members] of text.matchAll(withBrackets)) {
    if (token === '[') return 'has a "[" that is never closed; "[[]" matches the bracket itself';
    if (rangesIn(members ?? '').some(([first, last]) => first > last)) {
      return `has a range that runs backwards in ${quote(token)}`;
    }
  }
  return undefined;
}

export function patternFault(text: string): Message | undefined {
  if (isPatternTooLong(text)) return patternTooLong();
  const fault = textFault(text) ?? bracketFault(text);
  return fault === undefined ? undefined : error('badPattern', `The pattern ${quote(text)} ${fault}.`);
}

/** A stretch as a regular expression without quantifiers. Dialects differ only in how they escape a code point. */
export function stretchSource(stretch: readonly Position[], escape: (code: number) => string): string {
  const range = ([first, last]: CodeRange) => (first === last ? escape(first) : `${escape(first)}-${escape(last)}`);
  const source = (position: Position): string => {
    if (position.kind === 'any') return '.';
    if (position.kind === 'character') return escape(codeOf(position.character));
    if (position.ranges.length === 0) return position.negated ? '.' : `[^${range([0, 0x10ffff])}]`;
    return `[${position.negated ? '^' : ''}${position.ranges.map(range).join('')}]`;
  };
  return stretch.map(source).join('');
}

/** Each stretch has a fixed length, so its leftmost match is the best one, and nothing is ever tried again. */
export function compilePattern(text: string, options: PatternOptions): (subject: string) => boolean {
  const searches = parsePattern(text, options).flatMap((stretch, index, { length }) => {
    if (stretch.length === 0 && length > 1) return [];
    const source = stretchSource(stretch, (code) => `\\u{${code.toString(16)}}`);
    return [new RegExp(index === length - 1 ? `${source}$` : source, index === 0 ? 'suy' : 'sug')];
  });

  return (subject) => {
    const folded = options.caseSensitive ? subject : foldCase(subject);
    let from = 0;
    for (const search of searches) {
      search.lastIndex = from;
      if (!search.test(folded)) return false;
      from = search.lastIndex;
    }
    return true;
  };
}
