import { labelOf, type Field, type Locale, type ScalarValue, type Value } from '@redress/model';
import { formatMoment, secondsPerDay } from '../dates/calendar.js';
import { currencyText } from './currency.js';
import { isInRange } from './validity.js';

const isoOf = (seconds: number): string => new Date(seconds * 1000).toISOString();

/** The same for every caller: ISO 8601 for times and dates, a number for a selection. */
export function isoText(value: ScalarValue): string {
  if (typeof value.value === 'string' || !isInRange(value)) return String(value.value);
  switch (value.type) {
    case 'time':
      return `${isoOf(value.value).slice(0, 19)}Z`;
    case 'date':
      return isoOf(value.value * secondsPerDay).slice(0, 10);
    case 'timeOfDay':
      return isoOf(value.value).slice(11, 19);
    default:
      return String(value.value);
  }
}

function formatReal(real: number, field: Field | undefined): string {
  const precision = field?.type.kind === 'real' ? field.type.precision : undefined;
  return precision === undefined || precision < 0 ? String(real) : real.toFixed(Math.min(precision, 100));
}

/** A value as people read it: labels for selections, and dates in their zone and language. */
export function formatValue(value: Value, field: Field | undefined, locale: Locale): string {
  if (value === null) return '';
  const stamp = ({ time, user }: { time: number; user: string }) => `${formatMoment('time', time, locale)} ${user}`;
  switch (value.type) {
    case 'character':
    case 'decimal':
      return value.value;
    case 'integer':
      return String(value.value);
    case 'real':
      return formatReal(value.value, field);
    case 'selection':
      return labelOf(field, value.value) ?? value.label ?? String(value.value);
    case 'time':
    case 'date':
    case 'timeOfDay':
      return isInRange(value) ? formatMoment(value.type, value.value, locale) : String(value.value);
    case 'currency':
      return currencyText(value);
    case 'attachment':
      return value.name;
    case 'diary':
      return value.items.map((item) => `${stamp(item)}\n${item.text}`).join('\n\n');
    case 'statusHistory':
      return value.visits.map((visit) => `${visit.label ?? visit.status}: ${stamp(visit)}`).join('\n');
  }
}
