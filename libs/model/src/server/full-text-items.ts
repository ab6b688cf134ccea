import { choice, words, type Item, type ItemList } from './items.js';

export const onlyStoredForFullText = 'It is stored, but has no effect, as there is no full-text indexer.';

const stored = { remark: onlyStoredForFullText };
const noIndexer = 'There is no full-text indexer.';

export const fullTextInfo: ItemList<Item> = {
  noun: 'item of full-text information',
  prefix: 'AR_FULLTEXTINFO_',
  items: [
    { code: 1, name: 'COLLECTION_DIR', label: 'Collection-directory', value: null, remark: noIndexer },
    { code: 2, name: 'STOPWORD', ...words('fullTextStopWords'), ...stored },
    { code: 3, name: 'REINDEX', value: null, remark: noIndexer },
    { code: 4, name: 'CASE_SENSITIVE_SRCH', ...choice('fullTextCaseSensitive', [true, false]), ...stored },
    { code: 5, name: 'STATE', value: 0, remark: noIndexer },
    {
      code: 6,
      name: 'FTS_MATCH_OP',
      alias: 'MATCH_OP',
      ...choice('fullTextMatch', ['forceBoth', 'forceTrailing', 'ignoreLeading', 'remove', 'unchanged']),
      ...stored,
    },
  ],
};

/** `ar.conf` numbers the choice in its own way. */
export const fullTextCaseInConf: Item = {
  code: 4,
  name: 'CASE_SENSITIVE_SRCH',
  label: 'Case-Insensitive-Search',
  ...choice('fullTextCaseSensitive', [false, true], 1),
  ...stored,
};
