import type { OnApplicationShutdown } from '@nestjs/common';
import { services, type App, type Service, type ServiceName } from '@redress/api';
import type { ContextCalls } from '@redress/client';
import type { GatewaySettings } from '../settings.js';
import { Pool, type Backend } from './pool.js';

/** Which server takes which service's calls. */
export class Backends implements OnApplicationShutdown {
  private readonly byApp: Record<App, Pool>;
  private readonly searches: Pool;
  private readonly pools: readonly Pool[];

  constructor(settings: GatewaySettings) {
    this.byApp = {
      'entry-server': new Pool(settings.REDRESS_ENTRY_SERVERS),
      'admin-server': new Pool(settings.REDRESS_ADMIN_SERVERS),
    };
    const listServers = settings.REDRESS_LIST_SERVERS;
    this.searches = listServers ? new Pool(listServers) : this.byApp['entry-server'];
    this.pools = [...new Set([...Object.values(this.byApp), this.searches])];
  }

  for(service: Pick<Service, 'name' | 'app'>): Backend {
    return ([services.SearchService.name, services.WatchService.name].includes(service.name) ? this.searches : this.byApp[service.app]).next();
  }

  calls(service: ServiceName): ContextCalls {
    return this.for(services[service]).connection.calls;
  }

  /** Rejects unless each kind of server has a replica that serves. */
  async checkHealth(): Promise<void> {
    await Promise.all(this.pools.map((pool) => pool.checkHealth()));
  }

  onApplicationShutdown(): void {
    for (const pool of this.pools) pool.close();
  }
}
