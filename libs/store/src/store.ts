import { Database } from './connections/database.js';
import { CatalogCache } from './definitions/catalog-cache.js';
import { Callers } from './directory/callers.js';
import { Tokens } from './directory/tokens.js';
import type { StoreSettings } from './store-settings.js';

/** One service's hold on the database. */
export class Store {
  readonly database: Database;
  readonly catalogs: CatalogCache;
  readonly tokens: Tokens;
  readonly callers: Callers;

  private constructor(service: string, settings: StoreSettings) {
    this.database = new Database(settings.REDRESS_DATABASE_URL, `redress ${service}`);
    this.catalogs = new CatalogCache(this.database);
    this.tokens = new Tokens(settings.REDRESS_CLUSTER_SECRET);
    this.callers = new Callers(this.database, this.catalogs, this.tokens);
  }

  /** `service` names the connections, for whoever watches the database. */
  static async open(
    service: string,
    settings: StoreSettings,
    health: { dependsOn(check: () => Promise<unknown>): void },
  ): Promise<Store> {
    const store = new Store(service, settings);
    await store.catalogs.latest();
    health.dependsOn(() => store.database.ping());
    return store;
  }

  /** Nest calls this once the last call has been answered. */
  onApplicationShutdown(): Promise<void> {
    return this.database.close();
  }
}
