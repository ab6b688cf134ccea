import { fullTextLanguages, type Settings } from '@redress/model';
import { capitalised } from '../../ui/capitals.js';
import { setting, type SettingGroup } from '../server/setting-groups.js';

const wildcards: Record<Settings['fullTextMatch'], string> = {
  unchanged: 'Keep them as written',
  forceBoth: 'Add one at both ends',
  forceTrailing: 'Have one at the end only',
  ignoreLeading: 'Drop the one at the start',
  remove: 'Drop them at both ends',
};

export const fullTextSettings: readonly SettingGroup[] = [
  {
    title: 'Index',
    settings: [
      setting('Keep the index', 'While it is off, nothing is indexed, and LIKE matches each text as a whole.', {
        kind: 'switch',
        key: 'fullTextEnabled',
      }),
      setting('Language', 'Whose word forms count as one, as “print” and “printing” do. A change starts a reindex.', {
        kind: 'choice',
        key: 'fullTextLanguage',
        labels: Object.fromEntries(fullTextLanguages.map((language) => [language, capitalised(language)])),
      }),
    ],
  },
  {
    title: 'Searches',
    settings: [
      setting('Stop words', 'Words that are too common to search for. They match nothing.', {
        kind: 'words',
        key: 'fullTextStopWords',
      }),
      setting('Match case', 'Whether a search for words tells capitals from small letters. Accents never count.', {
        kind: 'switch',
        key: 'fullTextCaseSensitive',
      }),
      setting('Wildcards', 'What LIKE does with a % at the ends of a term. One at the start makes it slower.', {
        kind: 'choice',
        key: 'fullTextMatch',
        labels: wildcards,
      }),
    ],
  },
];
