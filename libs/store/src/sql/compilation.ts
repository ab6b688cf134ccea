import { bounds, compileTerm, type ComparisonTest, type Environment, type Scope, type Term } from '@redress/language';
import { refusal, type Field, type ScalarValue } from '@redress/model';
import type { Parameters } from './parameters.js';

/** What the compiler needs of the statement that its SQL goes into. */
export interface SqlScope {
  readonly scope: Scope;
  readonly environment: Environment;
  readonly parameters: Parameters;
  /** The column, or an expression in parentheses that masks it. */
  column(field: Field): string;
  /** `FROM … d WHERE …`: the items of the entry's diary, each with `d.text`. */
  diaryRows(field: Field): string;
  /** The LIKEs that a full-text index answers. */
  readonly wordSearch?: {
    answers(test: ComparisonTest): boolean;
    /** `isNegated` says whether the test stands under a NOT. */
    sql(test: ComparisonTest, isNegated: boolean): string | undefined;
  };
}

/** PostgreSQL plans each one apart, in memory that it keeps until the statement ends. */
const mostDiarySearches = 1000;

/** The work on one qualification or expression. */
export class Compilation {
  /** The test being compiled stands under an odd number of NOTs. */
  isNegated = false;
  #diarySearches = 0;
  #textLength = 0;

  constructor(readonly statement: SqlScope) {}

  get caseSensitive(): boolean {
    return this.statement.environment.caseSensitive;
  }

  /** The value of a term that does not read the entry. */
  constant(term: Term): ScalarValue | null {
    const value = compileTerm(term, 'search')(this.statement.environment);
    // A short qualification can repeat a keyword or a field that holds much text.
    if (value?.type === 'character' && (this.#textLength += value.value.length) > bounds.textLength) {
      throw refusal('pastLimit', `The texts in a search can have at most ${bounds.textLength} characters in all.`);
    }
    return value;
  }

  /** Returns how many there have been. */
  countDiarySearch(): number {
    if (++this.#diarySearches <= mostDiarySearches) return this.#diarySearches;
    throw refusal('pastLimit', `A search can look into diaries at most ${mostDiarySearches} times.`);
  }

  parameter(value: unknown, pgType: string): string {
    return this.statement.parameters.add(value, pgType);
  }
}
