import { formatValue, instantOf, printQualification, wallClockAt } from '@redress/language';
import type {
  ComparisonOperator,
  Field,
  Locale,
  Period,
  Qualification,
  ScalarValue,
  Schema,
  Value,
} from '@redress/model';
import { periodLabel, periodStart } from './periods.js';
import type { Grouping } from './report.js';

/** What the entries of a group have in common. For a period it is the first day, as a date. */
export type GroupKey = ScalarValue | null;

export const asKey = (value: Value | undefined): GroupKey => (value && 'value' in value ? value : null);

/** The same for the same key, however many zeros a decimal ends in. */
export const identityOf = (key: GroupKey): string =>
  JSON.stringify(
    key?.type === 'decimal' ? key.value.replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '') : (key?.value ?? null),
  );

/** One way to divide a schema's entries. */
export class Grouper {
  readonly field: Field;
  readonly period: Period | undefined;

  constructor(
    private readonly schema: Schema,
    { field, period }: Grouping,
    private readonly locale: Locale,
  ) {
    this.field = schema.field(field);
    this.period = period;
  }

  /** The group of an entry that has this value. */
  keyOf(value: Value | undefined): GroupKey {
    if (!this.period || (value?.type !== 'time' && value?.type !== 'date')) return asKey(value);
    const day = value.type === 'time' ? wallClockAt(value.value, this.locale).days : value.value;
    return { type: 'date', value: periodStart(day, this.period) };
  }

  labelOf(key: GroupKey): string {
    if (key === null) return '(none)';
    if (this.period && key.type === 'date') return periodLabel(key.value, this.period, this.locale);
    return formatValue(key, this.field, this.locale) || '(empty)';
  }

  /** The qualification that finds a group's entries. */
  conditionOf(key: GroupKey): string {
    const { schema, field, period, locale } = this;
    const compared = (operator: ComparisonOperator, value: GroupKey): Qualification => ({
      kind: 'comparison',
      operator,
      left: { kind: 'field', fieldId: field.id, source: 'entry' },
      right: { kind: 'value', value },
    });
    const start = (days: number): ScalarValue =>
      field.type.kind === 'time'
        ? { type: 'time', value: instantOf({ days, seconds: 0 }, locale) }
        : { type: 'date', value: days };
    const terms =
      period && key?.type === 'date'
        ? [compared('>=', start(key.value)), compared('<', start(periodStart(key.value, period, 1)))]
        : [compared('=', key)];
    return terms.map((term) => printQualification(term, { schema, use: 'search' })).join(' AND ');
  }
}
