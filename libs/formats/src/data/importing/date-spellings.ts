import { instantOf } from '@redress/language';
import type { Locale } from '@redress/model';
import { serialText } from '../serial-dates.js';
import type { dateOrders } from './mapping.js';

export type DateOrder = (typeof dateOrders)[number];

const day = 86_400;

/** Three numbers, whose order the text itself does not give. */
export const numericDate = /^((?:\p{L}+[.,]*\s+)?)(\d\d?)([./-]) ?(\d\d?)\3 ?(\d{4}|\d\d)(?![\d:])/u;

function daysOf(year: number, month: number, dayOfMonth: number): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, dayOfMonth);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === dayOfMonth ? date.getTime() / 1000 / day : undefined;
}

/** A `numericDate` with its date in ISO 8601, or undefined if there is no such day in that order. */
export function inOrder(match: RegExpExecArray, order: DateOrder): string | undefined {
  const [whole, , first = '', , second = '', third = ''] = match;
  const parts = { dmy: [third, second, first], mdy: [third, first, second], ymd: [first, second, third] }[order];
  const [digits = '', month = '', dayOfMonth = ''] = parts;
  const year = Number(digits) + (digits.length > 2 ? 0 : Number(digits) > 60 ? 1900 : 2000);
  if (daysOf(year, Number(month), Number(dayOfMonth)) === undefined) return undefined;
  const date = [String(year).padStart(4, '0'), month.padStart(2, '0'), dayOfMonth.padStart(2, '0')].join('-');
  return date + match.input.slice(whole.length);
}

const isoOf = (seconds: number) => `${new Date(seconds * 1000).toISOString().slice(0, 19)}Z`;

/** What a bare number means as a date, by its size. Undefined if that says nothing. */
export function numberAsMoment(text: string): string | undefined {
  const compact = /^([12]\d{3})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d))?$/.exec(text);
  if (compact) return `${compact.slice(1, 4).join('-')} ${compact[4] ? compact.slice(4).join(':') : ''}`.trim();
  if (/^(0|-?\d{9,10})(\.\d+)?$/.test(text)) return isoOf(Math.floor(Number(text)));
  if (/^\d{12,13}$/.test(text)) return isoOf(Math.floor(Number(text) / 1000));
  return /^\d{5}(\.\d+)?$/.test(text) ? serialText(Number(text)) : undefined;
}

/** Takes out what the server's own reading of dates does not expect. */
export const tidied = (text: string): string =>
  text
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .replace(/\bsept\b/i, 'Sep')
    .replace(/ at /i, ' ')
    .replace(/^(\d{4})年(\d\d?)月(\d\d?)日\s*/, '$1-$2-$3 ')
    .replace(/^(\p{L}{3} \p{L}{3} +\d\d?) ([\d:]+(?: UTC| GMT)?) (\d{4})$/u, '$1 $3 $2')
    .trim();

const isoMoment = /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?(Z)?)?$/;

/** Reads the commonest spellings without asking for a zone's offset each time, which costs more than all the rest. */
export class IsoTimes {
  readonly #midnights = new Map<number, number>();

  constructor(private readonly locale: Locale) {}

  read(text: string): number | undefined {
    const [, year, month, dayOfMonth, hour = 0, minute = 0, second = 0, utc] = isoMoment.exec(text) ?? [];
    const days = year === undefined ? undefined : daysOf(Number(year), Number(month), Number(dayOfMonth));
    if (days === undefined) return undefined;
    const seconds = Number(hour) * 3600 + Number(minute) * 60 + Number(second);
    if (utc) return days * day + seconds;
    const clocksChange = this.#midnight(days + 1) - this.#midnight(days) !== day;
    return clocksChange ? instantOf({ days, seconds }, this.locale) : this.#midnight(days) + seconds;
  }

  #midnight(days: number): number {
    let midnight = this.#midnights.get(days);
    if (midnight === undefined) this.#midnights.set(days, (midnight = instantOf({ days, seconds: 0 }, this.locale)));
    return midnight;
  }
}
