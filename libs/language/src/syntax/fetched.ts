import { ranges, type Lookup, type ProcessValue, type SqlValue } from '@redress/model';
import type { Scope } from '../scope.js';
import { resolveText } from '../substitution.js';
import type { Tokens } from './tokens.js';

export type MatchRules = Pick<Lookup, 'noMatch' | 'multipleMatches'>;

export const usualMatchRules: MatchRules = { noMatch: 'null', multipleMatches: 'first' };

/** `IF NONE …` or `IF MANY …` */
export function takeMatchRule(tokens: Tokens): Partial<MatchRules> {
  const oneOf = <T extends string>(...words: T[]): T => {
    const word = words.find((candidate) => tokens.accept(candidate.toUpperCase()));
    if (word === undefined) throw tokens.expected(words.map((each) => each.toUpperCase()).join(' or '));
    return word;
  };
  oneOf('if');
  return oneOf('none', 'many') === 'none'
    ? { noMatch: oneOf('error', 'null') }
    : { multipleMatches: oneOf('error', 'null', 'first', 'pick') };
}

export const printMatchRules = ({ noMatch, multipleMatches }: MatchRules): string[] => [
  ...(noMatch === usualMatchRules.noMatch ? [] : [`IF NONE ${noMatch.toUpperCase()}`]),
  ...(multipleMatches === usualMatchRules.multipleMatches ? [] : [`IF MANY ${multipleMatches.toUpperCase()}`]),
];

/** Only text that is written out will do: one that was put together could take its words from a user. */
function takeTemplate(tokens: Tokens, { current, schema }: Scope, what: string): string {
  if (tokens.next.kind !== 'text') throw tokens.expected(`${what}, between double quotes`);
  return resolveText(tokens.take().text, current ?? schema);
}

export const takeProcess = (tokens: Tokens, scope: Scope): ProcessValue => ({
  kind: 'process',
  command: takeTemplate(tokens, scope, 'a command'),
});

/** `"query", column [, IF NONE …] [, IF MANY …]` */
export function takeSql(tokens: Tokens, scope: Scope): SqlValue {
  const sql = takeTemplate(tokens, scope, 'a query');
  const column = tokens.accept(',') && tokens.next.kind === 'number' ? Number(tokens.next.text) : 0;
  if (!Number.isInteger(column) || column < 1 || column > ranges.integer.max) {
    throw tokens.expected('a comma and the number of a column, counted from 1');
  }
  tokens.take();

  let value: SqlValue = { kind: 'sql', sql, column, ...usualMatchRules };
  while (tokens.accept(',')) value = { ...value, ...takeMatchRule(tokens) };
  return value;
}
