import type { Keyword } from './keywords.js';
import type { ScalarValue } from './values.js';

export const functionNames = [
  ...['DATE', 'TIME', 'MONTH', 'DAY', 'YEAR', 'WEEKDAY', 'HOUR', 'MINUTE', 'SECOND'],
  ...['TRUNC', 'ROUND', 'CONVERT', 'MIN', 'MAX'],
  ...['LENGTH', 'UPPER', 'LOWER', 'SUBSTR', 'LEFT', 'RIGHT', 'LTRIM', 'RTRIM', 'LPAD', 'RPAD', 'REPLACE', 'STRSTR'],
  ...['DATEADD', 'DATEDIFF', 'DATENAME', 'DATENUM'],
  ...['LENGTHC', 'LEFTC', 'RIGHTC', 'LPADC', 'RPADC', 'STRSTRC', 'SUBSTRC'],
  ...['BUSINESS_ADD', 'BUSINESS_DIFF'],
] as const;
export type FunctionName = (typeof functionNames)[number];

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type ComparisonOperator = '=' | '!=' | '<' | '<=' | '>' | '>=' | 'LIKE';

/**
 * Whose field is meant.
 * - `entry` (`'Name'`): the entry being tested. In a filter, the value sent if there is one, else the stored one.
 * - `transaction` (`'TR.Name'`) and `stored` (`'DB.Name'`): one of those two alone, in a filter's own condition.
 * - `current` (`$Name$`): the entry that the workflow runs on. Assignments use it, and so do the qualifications of
 *   look-ups and pushes, where `entry` is the one being searched.
 */
export type FieldSource = 'entry' | 'transaction' | 'stored' | 'current';

export interface FieldOperand {
  readonly kind: 'field';
  readonly fieldId: number;
  readonly source: FieldSource;
}

export interface StatusHistoryOperand {
  readonly kind: 'statusHistory';
  readonly status: number;
  readonly part: 'user' | 'time';
  readonly source: 'entry' | 'current';
}

/** A value taken from another entry. */
export interface Lookup {
  readonly kind: 'lookup';
  readonly schema: string;
  readonly qualification?: Qualification;
  readonly take: FieldOperand | StatusHistoryOperand;
  readonly noMatch: 'error' | 'null';
  /** `pick` is for active links. */
  readonly multipleMatches: 'error' | 'null' | 'first' | 'pick';
}

/** A name that only the peer can resolve: that of a field, or of a part of the status history, in its schema. */
export interface PeerName {
  readonly kind: 'peerName';
  readonly name: string;
}

/** Something of an entry at a peer. */
export type PeerOperand = FieldOperand | StatusHistoryOperand | PeerName;

/** A value taken from an entry of another install. It is a kind of its own, so that nothing can take it for a local one. */
export interface PeerLookup extends Omit<Lookup, 'kind' | 'take'> {
  readonly kind: 'peerLookup';
  /** A peer's name. */
  readonly server: string;
  readonly take: PeerOperand;
}

/** What a command prints, without its last line end. */
export interface ProcessValue {
  readonly kind: 'process';
  readonly command: string;
}

/** A column, counted from 1, of the row that a query finds. */
export interface SqlValue extends Pick<Lookup, 'noMatch' | 'multipleMatches'> {
  readonly kind: 'sql';
  readonly sql: string;
  readonly column: number;
}

/** A value that has to be fetched before its expression can be worked out. */
export type Fetched = Lookup | PeerLookup | ProcessValue | SqlValue;

/** An operand of a comparison, or the right side of an assignment. Only assignments hold functions and fetch values. */
export type Expression =
  | { readonly kind: 'value'; readonly value: ScalarValue | null }
  | { readonly kind: 'keyword'; readonly keyword: Keyword }
  | FieldOperand
  | StatusHistoryOperand
  | PeerName
  /** Two or more operands, worked from the left. */
  | { readonly kind: 'arithmetic'; readonly operator: ArithmeticOperator; readonly operands: readonly Expression[] }
  | { readonly kind: 'negate'; readonly operand: Expression }
  | { readonly kind: 'function'; readonly name: FunctionName; readonly arguments: readonly Expression[] }
  | Fetched;

export interface Comparison {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** A condition on an entry. Where there may be none, `undefined` matches every entry. */
export type Qualification =
  | { readonly kind: 'and' | 'or'; readonly terms: readonly Qualification[] }
  | { readonly kind: 'not'; readonly term: Qualification }
  | Comparison;
