import { callerLocale } from '@redress/client';
import { formatValue } from '@redress/language';
import { time, type Value } from '@redress/model';

export { details, table, Table } from './tables.js';

const locale = callerLocale();

/** With dates in the caller's zone and language, or as ARDATE says. */
export const valueText = (value: Value): string =>
  value?.type === 'attachment' ? `${value.name} (${value.bytes} bytes)` : formatValue(value, undefined, locale);

export const timeText = (seconds: number): string => valueText(time(seconds));
