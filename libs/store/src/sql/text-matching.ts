import { bounds, parsePattern, stretchSource, type Pattern } from '@redress/language';
import type { Compilation } from './compilation.js';
import type { Parameters } from './parameters.js';

/** The twin of `foldCase`. The columns' own collation knows the case of ASCII letters only. */
export const foldedSql = (text: string): string =>
  `(replace(lower(replace(${text}, 'İ', 'i') COLLATE "und-x-icu"), 'ς', 'σ') COLLATE "C")`;

/** Undefined if the pattern has a set, which PostgreSQL's LIKE does not know. */
function asLike(pattern: Pattern): string | undefined {
  if (pattern.some((stretch) => stretch.some(({ kind }) => kind === 'set'))) return undefined;
  const sourceOf = (stretch: Pattern[number]) =>
    stretch.map((position) => (position.kind === 'character' ? position.character.replace(/[%_\\]/, '\\$&') : '_'));
  return pattern.map((stretch) => sourceOf(stretch).join('')).join('%');
}

const escape = (code: number): string => `\\U${code.toString(16).padStart(8, '0')}`;

/** With no groups and no back references, PostgreSQL matches it in one pass. */
const asRegularExpression = (pattern: Pattern): string =>
  `^${pattern.map((stretch) => stretchSource(stretch, escape)).join('.*')}$`;

export function patternSql(subject: string, pattern: Pattern, parameters: Parameters): string {
  const plain = asLike(pattern);
  return plain === undefined
    ? `(${subject} ~ ${parameters.add(asRegularExpression(pattern), 'text')})`
    : `(${subject} LIKE ${parameters.add(plain, 'text')})`;
}

/** `subject` is folded already if case is ignored. */
export const likeSql = (subject: string, text: string, { caseSensitive, statement }: Compilation): string =>
  patternSql(subject, parsePattern(text, { caseSensitive, brackets: true }), statement.parameters);

/** A pattern from the entry cannot be translated, and PostgreSQL would run out of stack on a very long one. */
export const likeEntrySql = (subject: string, pattern: string): string =>
  `(CASE WHEN length(${pattern}) <= ${bounds.patternLength} THEN ${subject} LIKE ${pattern} ESCAPE '' END)`;
