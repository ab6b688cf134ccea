import { collecting, quote, refusal, type Locale, type Message } from '@redress/model';
import { LRUCache } from 'lru-cache';
import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import type { TemporalType } from '../values/types.js';
import { luxonFormat, partOf, readStrftime, shows, type DateFormat, type LanguageFormats } from './strftime.js';

export type DateOrder = 'monthFirst' | 'dayFirst' | 'yearFirst';

/** All that a locale says about dates. */
export interface Conventions {
  readonly zone: Zone;
  readonly language: string;
  readonly order: DateOrder;
  /** In Luxon's notation. */
  readonly formats: Record<TemporalType, string>;
  /** The caller's own format if there is one, and its parts for a date and a time of day alone. */
  readonly custom: readonly DateFormat[];
}

export const defaultLanguage = 'en-US';

function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

// Luxon keeps each zone and language that it meets for good, so it gets only their canonical names.
function zoneNamed(name: string): Zone {
  const canonical = attempt(
    () => new Intl.DateTimeFormat(defaultLanguage, { timeZone: name }).resolvedOptions().timeZone,
  );
  if (canonical === undefined) {
    throw refusal('badRequest', `The time zone ${quote(name)} is unknown. Use an IANA name, such as "Europe/Paris".`);
  }
  return canonical === 'UTC' ? FixedOffsetZone.utcInstance : IANAZone.create(canonical);
}

function languageNamed(tag: string): string {
  const supported = attempt(() => Intl.DateTimeFormat.supportedLocalesOf(new Intl.Locale(tag).baseName)[0]);
  if (supported === undefined) {
    throw refusal('badRequest', `The language ${quote(tag)} is unknown. Use a BCP 47 tag, such as "en-GB".`);
  }
  return new Intl.DateTimeFormat(supported).resolvedOptions().locale;
}

/** A language gives only the order, the separator and the kind of clock, so that all we write can be read again. */
function formatsOf(language: string): LanguageFormats {
  const options = { calendar: 'gregory', year: 'numeric', month: '2-digit', day: '2-digit' } as const;
  const parts = new Intl.DateTimeFormat(language, options).formatToParts(0);
  const directives: Partial<Record<string, string>> = { year: '%Y', month: '%m', day: '%d' };
  const date = parts.flatMap(({ type }) => directives[type] ?? []);
  const separator = /[./-]/.exec(parts.map(({ value }) => value).join(''))?.[0] ?? '/';
  const { hour12 } = new Intl.DateTimeFormat(language, { hour: 'numeric' }).resolvedOptions();
  return {
    date: (date[0] === '%Y' ? ['%Y', '%m', '%d'] : date).join(separator),
    timeOfDay: hour12 && /^en\b/.test(language) ? '%l:%M:%S %p' : '%H:%M:%S',
  };
}

function orderOf(format: DateFormat): DateOrder | undefined {
  if (!shows(format, 'month') || !shows(format, 'day')) return undefined;
  const first = format.find(({ about }) => about === 'year' || about === 'month' || about === 'day');
  if (first?.about === 'year') return 'yearFirst';
  return first?.about === 'day' ? 'dayFirst' : 'monthFirst';
}

const plainDates: Record<DateOrder, string> = { monthFirst: '%m/%d/%Y', dayFirst: '%d/%m/%Y', yearFirst: '%Y-%m-%d' };

function deriveConventions({ zone, language: tag = '', dateFormat = '' }: Locale): Conventions {
  const language = tag === '' ? defaultLanguage : languageNamed(tag);
  const usual = formatsOf(language);
  const read = (format: string) => readStrftime(format, usual);
  const time = read(dateFormat === '' ? '%c' : dateFormat);
  const date = partOf(time, 'date');
  const timeOfDay = partOf(time, 'timeOfDay');
  const order = orderOf(time) ?? orderOf(read('%x')) ?? 'monthFirst';
  return {
    zone: zoneNamed(zone),
    language,
    order,
    custom: dateFormat === '' ? [] : [time, date, timeOfDay].filter((format) => format !== undefined),
    formats: {
      time: luxonFormat(time),
      date: luxonFormat(date ?? read(plainDates[order])),
      timeOfDay: luxonFormat(timeOfDay ?? read('%X')),
    },
  };
}

const known = new LRUCache<string, Conventions>({ max: 1000 });

export function conventionsOf(locale: Locale): Conventions {
  const { zone, language = '', dateFormat = '' } = locale;
  const key = `${zone.length} ${language.length} ${zone}${language}${dateFormat}`;
  let conventions = known.get(key);
  if (!conventions) known.set(key, (conventions = deriveConventions(locale)));
  return conventions;
}

/** Finds an unknown zone or language, or a faulty date format. */
export function checkLocale(locale: Locale): Message | undefined {
  const problems: Message[] = [];
  collecting(problems, () => conventionsOf(locale));
  return problems[0];
}
