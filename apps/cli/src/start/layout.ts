import getPort from 'get-port';
import { addressOf, checkedPort, reachable } from './ports.js';
import type { Addresses } from './report.js';
import type { StartOptions } from './start-command.js';

export interface PlannedService {
  readonly name: string;
  readonly environment: NodeJS.ProcessEnv;
}

/** Which services run, and where they listen. */
export interface Layout {
  readonly addresses: Addresses;
  readonly gateway: PlannedService;
  /** These also need the database and the cluster's secret. */
  readonly servers: readonly PlannedService[];
}

const loopback = '127.0.0.1';

/** Each server, and the setting that tells the gateway where it is. */
const servers = { 'entry-server': 'REDRESS_ENTRY_SERVERS', 'admin-server': 'REDRESS_ADMIN_SERVERS' };

/** Secrets go only to those that need them, and the rest would contradict the layout. */
const withheld = new Set([
  'REDRESS_ADMIN_PASSWORD',
  'REDRESS_PASSWORD',
  'REDRESS_DATABASE_URL',
  'REDRESS_CLUSTER_SECRET',
  'REDRESS_ENTRY_ROLE',
  'REDRESS_LIST_SERVERS',
]);

export async function planLayout({ host, ...options }: StartOptions): Promise<Layout> {
  if (options.httpPort === options.grpcPort && options.httpPort !== 0) {
    throw new Error(`--http-port and --grpc-port are both ${options.httpPort}. They must differ.`);
  }
  const httpPort = await checkedPort(host, options.httpPort, '--http-port');
  const grpcPort = await checkedPort(host, options.grpcPort, '--grpc-port');
  const inner = await Promise.all(
    Object.entries(servers).map(async ([name, setting]) => ({
      name,
      setting,
      port: await getPort({ host: loopback }),
    })),
  );

  return {
    addresses: { http: `http://${addressOf(reachable(host), httpPort)}`, grpc: addressOf(reachable(host), grpcPort) },
    gateway: {
      name: 'gateway',
      environment: {
        ...environmentFor(0, host, grpcPort),
        ...Object.fromEntries(inner.map(({ setting, port }) => [setting, addressOf(loopback, port)])),
        REDRESS_HTTP_PORT: String(httpPort),
      },
    },
    servers: inner.map(({ name, port }, index) => ({ name, environment: environmentFor(index + 1, loopback, port) })),
  };
}

function environmentFor(position: number, host: string, grpcPort: number): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !withheld.has(name));
  const firstMetricsPort = Number(process.env.REDRESS_METRICS_PORT);
  return {
    REDRESS_LOG_LEVEL: 'warn',
    ...Object.fromEntries(inherited),
    ...(firstMetricsPort > 0 && { REDRESS_METRICS_PORT: String(firstMetricsPort + position) }),
    REDRESS_HOST: host,
    REDRESS_GRPC_PORT: String(grpcPort),
  };
}
