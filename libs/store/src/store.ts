import type { Settings } from '@redress/model';
import { Database } from './connections/database.js';
import { CatalogCache } from './definitions/catalog-cache.js';
import { Callers } from './directory/callers.js';
import { Tokens } from './directory/tokens.js';
import { Secrets } from './secrets/secrets.js';
import type { Meter } from './statistics/meter.js';
import { ReplicaReports } from './statistics/replica-reports.js';
import type { StoreSettings } from './store-settings.js';

type ServiceSettings = StoreSettings & { readonly REDRESS_ENTRY_ROLE?: string };

/** One service's hold on the database. */
export class Store {
  readonly database: Database;
  readonly catalogs: CatalogCache;
  readonly tokens: Tokens;
  readonly callers: Callers;
  readonly secrets: Secrets;
  readonly #reports: ReplicaReports;

  private constructor(service: string, settings: ServiceSettings) {
    this.database = new Database(settings.REDRESS_DATABASE_URL, `redress ${service}`);
    this.catalogs = new CatalogCache(this.database);
    this.tokens = new Tokens(settings.REDRESS_CLUSTER_SECRET);
    this.callers = new Callers(this.database, this.catalogs, this.tokens);
    this.secrets = new Secrets(this.database, settings.REDRESS_CLUSTER_SECRET);
    this.#reports = new ReplicaReports(this.database, this.catalogs, service, settings.REDRESS_ENTRY_ROLE);
  }

  /** `service` names the connections, for whoever watches the database. */
  static async open(
    service: string,
    settings: ServiceSettings,
    health: { dependsOn(check: () => Promise<unknown>): void },
  ): Promise<Store> {
    const store = new Store(service, settings);
    await store.catalogs.latest();
    await store.#reports.start();
    health.dependsOn(() => store.database.ping());
    return store;
  }

  get meter(): Meter {
    return this.database.meter;
  }

  /** As of the latest call, or of a few seconds ago. */
  get settings(): Settings {
    return this.catalogs.current.settings;
  }

  loginOf(token: string | undefined): string | undefined {
    return this.callers.loginOf(token);
  }

  /** Nest calls this once the last call has been answered. */
  async onApplicationShutdown(): Promise<void> {
    await this.#reports.stop();
    await this.database.close();
  }
}
