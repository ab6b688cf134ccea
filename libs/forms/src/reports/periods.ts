import { formatValue } from '@redress/language';
import type { Locale, Period } from '@redress/model';

// Days count from 1970, as date values do.
const dayMs = 86_400_000;

/** The first day of the period that holds a day, or of the one that comes `later` periods after it. */
export function periodStart(day: number, period: Period, later = 0): number {
  const date = new Date(day * dayMs);
  switch (period) {
    case 'day':
      return day + later;
    case 'week':
      return day - ((date.getUTCDay() + 6) % 7) + 7 * later;
    case 'month':
      return date.setUTCMonth(date.getUTCMonth() + later, 1) / dayMs;
    case 'year':
      return date.setUTCFullYear(date.getUTCFullYear() + later, 0, 1) / dayMs;
  }
}

export function periodLabel(start: number, period: Period, locale: Locale): string {
  const formats = { day: locale.dateFormat, week: locale.dateFormat, month: '%b %Y', year: '%Y' };
  const text = formatValue({ type: 'date', value: start }, undefined, { ...locale, dateFormat: formats[period] });
  return period === 'week' ? `Week of ${text}` : text;
}
