import { reservePort } from '@redress/store';
import { addressOf, checkedPort, reachable } from './ports.js';
import type { Addresses } from './report.js';
import type { StartOptions } from './start-command.js';

export interface PlannedService {
  readonly name: string;
  readonly environment: NodeJS.ProcessEnv;
}

/** Those that call others stop before those that they call. `clients` call the gateway. */
export type StopTurn = 'clients' | 'callers' | 'called';

/** Which services run, and where they listen. */
export interface Layout {
  readonly addresses: Addresses;
  readonly gateway: PlannedService;
  /** These also need the database, the queues and the cluster's secret. */
  readonly servers: readonly (PlannedService & { readonly stopTurn: StopTurn })[];
}

const loopback = '127.0.0.1';

/** Each server, and the setting that tells the other services where it is. Their metrics ports are in this order. */
const servers = [
  { name: 'entry-server', setting: 'REDRESS_ENTRY_SERVERS', stopTurn: 'called' },
  { name: 'admin-server', setting: 'REDRESS_ADMIN_SERVERS', stopTurn: 'called' },
  { name: 'filter-worker', setting: 'REDRESS_WORKER_SERVERS', stopTurn: 'callers' },
  { name: 'ntserverd', setting: 'REDRESS_NOTIFICATION_SERVERS', stopTurn: 'called' },
  { name: 'escalation-daemon', setting: 'REDRESS_ESCALATION_SERVERS', stopTurn: 'callers' },
  { name: 'fulltext-indexer', setting: 'REDRESS_FULLTEXT_SERVERS', stopTurn: 'callers' },
  { name: 'dso-server', setting: 'REDRESS_DSO_SERVERS', stopTurn: 'callers' },
] as const;

/** Daemons that run only if one of the settings in `wantedBy` is set. Their metrics ports follow the servers'. */
const clients = [
  { name: 'mail-daemon', setting: 'REDRESS_MAIL_SERVERS', wantedBy: ['REDRESS_MAILBOX', 'REDRESS_MAIL_CONFIG'] },
  { name: 'event-daemon', setting: 'REDRESS_EVENT_SERVERS', wantedBy: ['REDRESS_SNMP_PORT', 'REDRESS_ALERTS_PORT'] },
];

const wantedServers = () =>
  [
    ...servers.map((server) => ({ ...server, wanted: true })),
    ...clients.map((client) => ({
      ...client,
      stopTurn: 'clients' as const,
      wanted: client.wantedBy.some((name) => process.env[name]),
    })),
  ]
    .map((server, index) => ({ ...server, position: index + 1 }))
    .filter(({ wanted }) => wanted);

/** These would contradict the layout. */
const withheld = new Set(['REDRESS_ENTRY_ROLE', 'REDRESS_LIST_SERVERS']);

export async function planLayout({ host, ...options }: StartOptions): Promise<Layout> {
  if (options.httpPort === options.grpcPort && options.httpPort !== 0) {
    throw new Error(`--http-port and --grpc-port are both ${options.httpPort}. They must differ.`);
  }
  const httpPort = await checkedPort(host, options.httpPort, '--http-port');
  const grpcPort = await checkedPort(host, options.grpcPort, '--grpc-port');
  const inner = await Promise.all(
    wantedServers().map(async (server) => ({ ...server, port: await reservePort(loopback) })),
  );
  const whereabouts = Object.fromEntries(inner.map(({ setting, port }) => [setting, addressOf(loopback, port)]));
  const grpc = addressOf(reachable(host), grpcPort);

  return {
    addresses: {
      http: `http://${addressOf(reachable(host), httpPort)}`,
      grpc,
      servers: whereabouts,
    },
    gateway: {
      name: 'gateway',
      environment: {
        ...environmentFor(0, host, grpcPort),
        ...whereabouts,
        REDRESS_HTTP_PORT: String(httpPort),
      },
    },
    servers: inner.map(({ name, stopTurn, port, position }) => ({
      name,
      stopTurn,
      environment: {
        ...environmentFor(position, loopback, port),
        ...whereabouts,
        ...(stopTurn === 'clients' && { REDRESS_SERVER: grpc }),
      },
    })),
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
