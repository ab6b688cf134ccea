import type { ListSavedItems, SavedItemAddress, SavedItemDraft } from '@redress/model';
import { the } from './definitions.js';
import { allPages } from './pages.js';
import type { ClientCalls } from './session.js';

export const savedItemsOn = (calls: ClientCalls) => ({
  /** Refuses with 309 if `version` is given and is not the stored one; 0 stands for none. */
  save: (item: SavedItemDraft, { version }: { version?: number } = {}) =>
    the('item', calls.saveItem({ item, version })),
  get: (address: SavedItemAddress) => the('item', calls.getSavedItem(address)),
  list: ({ kind, schema }: Pick<ListSavedItems, 'kind' | 'schema'> = {}) =>
    allPages(
      (pageToken) => calls.listSavedItems({ kind, schema, pageToken }),
      (page) => page.items,
    ),
  delete: (address: SavedItemAddress) => calls.deleteSavedItem(address),
});
