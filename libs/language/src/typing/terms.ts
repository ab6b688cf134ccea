import {
  quote,
  type ArithmeticOperator,
  type ComparisonOperator,
  type Fetched,
  type Field,
  type FieldSource,
  type FunctionName,
  type Keyword,
  type Locale,
  type Message,
  type ScalarValue,
  type Schema,
  type StatusHistoryOperand,
  type Subject,
  type ValueType,
} from '@redress/model';
import type { ConversionRules } from '../values/convert.js';
import { isoText } from '../values/format.js';
import type { ScalarType } from '../values/types.js';

/** Stands where a tree breaks a rule. Running it is a refusal. */
export interface Fault {
  readonly kind: 'fault';
  readonly message: Message;
}

/** One operation in a chain, with the type of the result so far. */
export interface Step {
  readonly operand: Term;
  readonly type: ScalarType | undefined;
}

/** A field with its schema, for labels and for messages. */
export interface Origin {
  readonly schema: Schema;
  readonly field: Field;
}

/**
 * An expression with its fields found, its type known and its conversions spelled out. The checker, the evaluator and
 * the SQL compiler all work from terms, so the rules of types are decided once.
 */
export type Term = {
  /** Undefined for null, and where it cannot be known. */
  readonly type: ValueType | undefined;
  /** Whether it reads the entry being tested. Any other term has one value for a whole search. */
  readonly perEntry: boolean;
  readonly origin?: Origin;
} & (
  | { readonly kind: 'value'; readonly value: ScalarValue | null }
  | { readonly kind: 'keyword'; readonly keyword: Keyword }
  | { readonly kind: 'field'; readonly origin: Origin; readonly source: FieldSource }
  | (StatusHistoryOperand & { readonly origin: Origin })
  | {
      readonly kind: 'arithmetic';
      readonly operator: ArithmeticOperator;
      readonly first: Term;
      readonly steps: readonly Step[];
    }
  | { readonly kind: 'negate'; readonly operand: Term }
  | { readonly kind: 'function'; readonly name: FunctionName; readonly arguments: readonly Term[] }
  | { readonly kind: 'fetched'; readonly node: Fetched }
  /** A calculated currency value. Here and below, the first of `codes` that is not null names the currency. */
  | { readonly kind: 'money'; readonly amount: Term; readonly codes: readonly Term[] }
  /** What a currency value is worth in a currency, or in its own if none is named. */
  | { readonly kind: 'amount'; readonly of: Term; readonly codes: readonly Term[] }
  | { readonly kind: 'code'; readonly of: Term }
  | {
      readonly kind: 'convert';
      readonly type: ScalarType;
      readonly operand: Term;
      readonly rules: ConversionRules;
      readonly failure: (locale: Locale) => Message;
    }
  | Fault
);

export type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

/** Its sides are both text or both numbers underneath. A diary, and else a side that reads the entry, is on the left. */
export interface ComparisonTest {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Term;
  readonly right: Term;
}

/** A qualification made of terms. */
export type Test =
  | { readonly kind: 'and' | 'or'; readonly tests: readonly Test[] }
  | { readonly kind: 'not'; readonly test: Test }
  | { readonly kind: 'isNull'; readonly operand: Term }
  | ComparisonTest
  | Fault;

/** Whether a term is nothing but a field of this kind, of any entry. */
export const isFieldOfKind = (term: Term, kind: 'attachment' | 'currency'): boolean =>
  (term.kind === 'field' || term.kind === 'fetched') && term.origin?.field.type.kind === kind;

export const literal = (value: ScalarValue | null): Term => ({
  kind: 'value',
  value,
  type: value?.type,
  perEntry: false,
});

/** Names a term in a message. What a field holds is never shown, since the reader may have no right to it. */
export function describe(term: Term): string {
  if (term.kind === 'value') return term.value ? `the value ${quote(isoText(term.value))}` : '$NULL$';
  if (term.kind === 'keyword') return `the keyword $${term.keyword}$`;
  if (term.kind === 'function') return `the result of ${term.name}`;
  if (term.kind === 'fetched' && term.node.kind === 'process') return 'the output of a process';
  if (term.kind === 'fetched' && term.node.kind === 'sql') return 'the result of an SQL query';
  if (term.kind === 'convert') return describe(term.operand);
  return term.origin ? term.origin.schema.mention(term.origin.field) : 'a calculated value';
}

/** The first field among some terms, as the subject of a message. */
export function subjectOf(...terms: readonly Term[]): Subject | undefined {
  const origin = terms.find((term) => term.origin)?.origin;
  const value = terms.find((term) => term.kind === 'value')?.value;
  return origin?.schema.subject(origin.field, value ? isoText(value) : undefined);
}

export const sentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
