import { limits, ranges, refusal, type Refusal } from '@redress/model';

/** How far calculations may go. The evaluator and the SQL compiler share these, so that they agree on every entry. */
export const bounds = {
  /** Whole numbers stay below this, where a double still holds each of them. */
  whole: 2 ** 53,
  /** Decimals keep this many digits on each side of the point. */
  decimalDigits: ranges.decimalDigits,
  /**
   * PostgreSQL fails a whole statement when one real overflows or underflows. So in a search, an operand must be below
   * `real`, and `realGrain` is added to a factor and taken away again, which turns the tiniest into zero.
   */
  real: 1e150,
  realGrain: 1e-130,
  textLength: limits.requestBytes,
  patternLength: 1000,
  /** Business time is counted day by day, this far at most. */
  businessYears: 100,
  /** Arithmetic on the fields of a search takes PostgreSQL's stack on each side of a comparison, and memory in all. */
  fieldOperations: { onSide: 200, inAll: 20_000 },
} as const;

export const textTooLong = (maker: string): Refusal =>
  refusal('pastLimit', `${maker} would make a text of more than ${bounds.textLength} characters, which is the limit.`);
