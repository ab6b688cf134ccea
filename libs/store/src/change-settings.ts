import type { FixedUsers, Settings } from '@redress/model';
import { Database } from './connections/database.js';
import { CatalogCache } from './definitions/catalog-cache.js';
import { DefinitionStore } from './definitions/definition-store.js';
import { countFixedUsers } from './licences/fixed-seats.js';
import { openDataSource } from './tables/data-source.js';

/** For the operator, who has the database's URL and no login. The history shows the change under `author`. */
export async function changeSettings<Result extends { settings: Settings }>(
  url: string,
  author: string,
  edit: (settings: Settings, fixedUsers: FixedUsers) => Result,
): Promise<Result> {
  const source = await openDataSource(url, 'redress settings');
  const database = new Database(url, 'redress settings');
  try {
    const fixedUsers = await database.work(countFixedUsers);
    const definitions = new DefinitionStore(source, new CatalogCache(database), () => undefined);
    return await definitions.change(author, {}, (draft) => {
      const result = edit(draft.settings, fixedUsers);
      // Lists are made anew, even if they have not changed.
      if (JSON.stringify(result.settings) !== JSON.stringify(draft.settings)) draft.putSettings(result.settings);
      return result;
    });
  } finally {
    await Promise.all([source.destroy(), database.close()]);
  }
}
