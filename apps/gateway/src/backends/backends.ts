import type { OnApplicationShutdown } from '@nestjs/common';
import { services, type App, type Service, type ServiceName } from '@redress/api';
import type { ContextCalls } from '@redress/client';
import { refusal, type Refusal } from '@redress/model';
import { Pool, type Backend } from '@redress/service-kit';
import type { GatewaySettings } from '../settings.js';

const settingFor = {
  'entry-server': 'REDRESS_ENTRY_SERVERS',
  'admin-server': 'REDRESS_ADMIN_SERVERS',
  'filter-worker': 'REDRESS_WORKER_SERVERS',
  ntserverd: 'REDRESS_NOTIFICATION_SERVERS',
  'escalation-daemon': 'REDRESS_ESCALATION_SERVERS',
  'fulltext-indexer': 'REDRESS_FULLTEXT_SERVERS',
  'dso-server': 'REDRESS_DSO_SERVERS',
  'mail-daemon': 'REDRESS_MAIL_SERVERS',
  'event-daemon': 'REDRESS_EVENT_SERVERS',
} as const satisfies Record<App, keyof GatewaySettings>;

/** The daemons that an install does without unless it is set up for them, and what sets each up. */
const optional: Partial<Record<App, string>> = {
  'mail-daemon': 'REDRESS_MAILBOX or REDRESS_MAIL_CONFIG',
  'event-daemon': 'REDRESS_SNMP_PORT or REDRESS_ALERTS_PORT',
};

function unknown(app: App): Refusal {
  const setUp = optional[app];
  if (!setUp) return refusal('cannotConnect', `The gateway knows of no ${app}, as ${settingFor[app]} is not set.`);
  const text = `The ${app} is not configured. Set ${setUp} for "redress start", or ${settingFor[app]} for a gateway that runs alone.`;
  return refusal('notConfigured', text, { value: app });
}

/** Which server takes which service's calls. */
export class Backends implements OnApplicationShutdown {
  /** By the setting that names them. */
  private readonly pools = new Map<keyof GatewaySettings, Pool>();

  constructor(settings: GatewaySettings) {
    for (const setting of [...Object.values(settingFor), 'REDRESS_LIST_SERVERS'] as const) {
      const addresses = settings[setting];
      if (addresses) this.pools.set(setting, new Pool(addresses));
    }
  }

  for({ name, app }: Pick<Service, 'name' | 'app'>): Backend {
    const searches = name === services.SearchService.name ? this.pools.get('REDRESS_LIST_SERVERS') : undefined;
    const pool = searches ?? this.pools.get(settingFor[app]);
    if (!pool) throw unknown(app);
    return pool.next();
  }

  calls(service: ServiceName): ContextCalls {
    return this.for(services[service]).connection.calls;
  }

  /** Rejects unless each kind of server that it knows of has a replica that serves. */
  async checkHealth(): Promise<void> {
    await Promise.all([...this.pools.values()].map((pool) => pool.checkHealth()));
  }

  onApplicationShutdown(): void {
    for (const pool of this.pools.values()) pool.close();
  }
}
