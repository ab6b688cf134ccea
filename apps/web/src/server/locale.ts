import type { Locale } from '@redress/model';

const browsers: Locale = { zone: Intl.DateTimeFormat().resolvedOptions().timeZone, language: navigator.language };

let chosen: Locale = browsers;

/** How this user reads and writes dates. Every call carries it, so the server reads them the same way. */
export const locale = (): Locale => chosen;

/** What is left out follows the browser. */
export function setLocale({ zone = browsers.zone, language = browsers.language }: Partial<Locale>): void {
  chosen = { zone, language };
}
