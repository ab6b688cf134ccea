import {
  compileTerm,
  likeTerms,
  testOf,
  type ComparisonTest,
  type Environment,
  type Scope,
  type SearchTerm,
  type TermRules,
  type Test,
} from '@redress/language';
import { fullTextFields, homeOf, textIn, type Field, type Qualification } from '@redress/model';
import type { Home } from './lexicon.js';

/** A LIKE with a letter or a digit, on a field that is marked for full text. */
export interface MarkedLike {
  readonly field: Field;
  readonly pattern: string;
  readonly home: Home & { readonly leaf: number };
  /** It stands somewhere outside a NOT, and so adds to the weight. */
  readonly isWanted: boolean;
}

/** One that has been read as words. */
export interface WordLike extends MarkedLike {
  readonly terms: readonly SearchTerm[];
}

interface Qualified {
  readonly qualification?: Qualification;
  readonly scope: Scope;
  readonly environment: Environment;
}

export const likeKey = ({ field, pattern }: Pick<WordLike, 'field' | 'pattern'>): string => `${field.id} ${pattern}`;

/** The field whose text a test matches against one pattern for all entries. */
export const likedField = ({ operator, left, right }: ComparisonTest): Field | undefined =>
  operator === 'LIKE' && left.kind === 'field' && left.perEntry && !right.perEntry ? left.origin.field : undefined;

export const patternIn = ({ right }: ComparisonTest, environment: Environment): string | undefined =>
  textIn(compileTerm(right, 'search')(environment));

function* comparisonsIn(test: Test, isWanted: boolean): Generator<[ComparisonTest, isWanted: boolean]> {
  if (test.kind === 'comparison') yield [test, isWanted];
  if (test.kind === 'not') yield* comparisonsIn(test.test, !isWanted);
  if ('tests' in test) for (const part of test.tests) yield* comparisonsIn(part, isWanted);
}

/** Those of a checked qualification, in order. */
export function* markedLikesIn({ qualification, scope, environment }: Qualified): Generator<MarkedLike> {
  const homes = new Map<Field, WordLike['home'] | undefined>();
  const markedHome = (field: Field) => {
    if (!homes.has(field)) {
      const home = homeOf(scope.schema, field);
      homes.set(field, fullTextFields(home.schema).includes(home.field) ? home : undefined);
    }
    return homes.get(field);
  };
  if (!qualification || !hasLike(qualification)) return;
  for (const [test, isWanted] of comparisonsIn(testOf(qualification, scope), true)) {
    const field = likedField(test);
    const home = field && markedHome(field);
    const pattern = home && patternIn(test, environment);
    if (field && home && pattern && /[\p{L}\p{N}]/u.test(pattern)) yield { field, pattern, home, isWanted };
  }
}

/** Each pattern is read only when it is asked for, and refused if it is past the limits of a search by words. */
export function* wordLikesIn(qualified: Qualified, rules: TermRules): Generator<WordLike> {
  for (const like of markedLikesIn(qualified)) {
    const terms = likeTerms(like.pattern, rules);
    if (terms) yield { ...like, terms };
  }
}

function hasLike(node: Qualification): boolean {
  if (node.kind === 'comparison') return node.operator === 'LIKE';
  return node.kind === 'not' ? hasLike(node.term) : node.terms.some(hasLike);
}
