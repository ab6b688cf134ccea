import type { Locale } from '@redress/model';

/** `de_DE.UTF-8` as `de-DE`. `C` and `POSIX` name no language. */
function languageOf(posixLocale: string): string | undefined {
  const tag = /^[a-z]{2,3}(_[A-Z]{2})?(?=$|[.@])/.exec(posixLocale)?.[0].replace('_', '-');
  return tag && Intl.DateTimeFormat.supportedLocalesOf(tag)[0];
}

/** Intl has no name for a zone that TZ gives as a rule, such as `EST5` or `<+03>-3`. */
function zoneName(): string {
  const named = Intl.DateTimeFormat().resolvedOptions().timeZone as string | undefined;
  if (named && /^[A-Z]/.test(named) && !/^(GMT[+-]|Etc\/Unknown)/.test(named)) return named;
  const hoursWest = new Date().getTimezoneOffset() / 60;
  return Number.isInteger(hoursWest) && hoursWest !== 0 ? `Etc/GMT${hoursWest > 0 ? '+' : ''}${hoursWest}` : 'UTC';
}

type Variables = Partial<Record<'LC_ALL' | 'LC_TIME' | 'LANG' | 'ARDATE', string>>;

/** The zone, language and date format that a program's environment asks for. */
export function callerLocale({ LC_ALL, LC_TIME, LANG, ARDATE }: Variables = process.env): Locale {
  return {
    zone: zoneName(),
    language: languageOf(LC_ALL || LC_TIME || LANG || ''),
    dateFormat: ARDATE || undefined,
  };
}
