import type { InfoValue } from '../calls/server-calls.js';
import type { Settings } from '../definitions/settings.js';
import { refusal, type Refusal } from '../messages.js';
import { choice, flag, flagOf, text, unfitValue, words, type Item, type ItemList } from './items.js';

/** It reads as 1 while an index is being built. */
export const reindexItem: Item<'reindexing'> = { code: 3, name: 'REINDEX', fact: 'reindexing' };

export const cannotReindexWhileOff = (): Refusal =>
  refusal('fullTextOff', 'Full text is off, so nothing can be reindexed. Switch it on first.');

export function asksForReindex(value: InfoValue, settings: Settings): boolean {
  const asked = flagOf(value);
  if (asked === undefined) throw unfitValue(reindexItem.name, '1 to reindex, or 0', value);
  if (asked === 1 && !settings.fullTextEnabled) throw cannotReindexWhileOff();
  return asked === 1;
}

export const fullTextInfo: ItemList<Item<'reindexing'>> = {
  noun: 'item of full-text information',
  prefix: 'AR_FULLTEXTINFO_',
  items: [
    {
      code: 1,
      name: 'COLLECTION_DIR',
      label: 'Collection-directory',
      value: null,
      remark: 'The indexes are in the database.',
    },
    { code: 2, name: 'STOPWORD', ...words('fullTextStopWords') },
    reindexItem,
    { code: 4, name: 'CASE_SENSITIVE_SRCH', ...choice('fullTextCaseSensitive', [true, false]) },
    { code: 5, name: 'STATE', label: 'FullText-State', ...flag('fullTextEnabled') },
    {
      code: 6,
      name: 'FTS_MATCH_OP',
      alias: 'MATCH_OP',
      label: 'FullText-matchop',
      ...choice('fullTextMatch', ['forceBoth', 'forceTrailing', 'ignoreLeading', 'remove', 'unchanged']),
    },
    // Remedy has no such item, so its code is well clear of Remedy's.
    { code: 1001, name: 'LANGUAGE', label: 'FullText-Language', ...text('fullTextLanguage') },
  ],
};

/** `ar.conf` numbers the choice in its own way. */
export const fullTextCaseInConf: Item = {
  code: 4,
  name: 'CASE_SENSITIVE_SRCH',
  label: 'Case-Insensitive-Search',
  ...choice('fullTextCaseSensitive', [false, true], 1),
};
