import type { Locale } from '@redress/model';
import { calls } from '../server/calls.js';
import { setLocale } from '../server/locale.js';
import { createStore } from '../ui/store.js';

/** What follows a user from one browser to the next. What is unset follows the browser. */
export type Preferences = Partial<Pick<Locale, 'zone' | 'language'>>;

const address = { kind: 'preferences', name: 'web' } as const;

export const preferences = createStore<Preferences>({});

function adopt(chosen: Preferences): void {
  setLocale(chosen);
  preferences.set(chosen);
}

/** Another client may have written it, and a zone that this browser does not know would fail every page. */
function preferencesIn(content: string): Preferences {
  try {
    const { zone, language } = JSON.parse(content) as Preferences;
    new Intl.DateTimeFormat(language, { timeZone: zone });
    return { zone, language };
  } catch {
    return {};
  }
}

/** Rejects if the user has saved none. */
export async function loadPreferences(): Promise<void> {
  adopt(preferencesIn((await calls.getSavedItem(address)).item.content));
}

export async function savePreferences(chosen: Preferences): Promise<void> {
  await calls.saveItem({ item: { ...address, content: JSON.stringify(chosen) } });
  adopt(chosen);
}
