import { randomBytes } from 'node:crypto';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { login, type LoggedInClient, type PlainInput } from '@redress/client';
import { groupListOf, type GroupType } from '@redress/model';
import { reservePort } from '@redress/store';
import { z } from 'zod';
import { runCli, startProgram, type CliOptions, type CliResult, type Program } from './built.js';
import { untilDrained } from './drained.js';
import { descendants } from './processes.js';
import { namedRedis, type TestRedis } from './redis.js';

export interface InstallOptions {
  /** Run each service in its own process, as users do. It starts more slowly. */
  readonly separate?: boolean;
  /**
   * Unless this or `env` says otherwise, the queues are in the Redis that the tests' own REDRESS_REDIS_URL names, or else
   * where `redress start` puts them. `own` ignores that variable, and `postgresql` also empties PATH.
   */
  readonly queues?: 'own' | 'postgresql';
  /** Load the sample help desk, as a first start does for users. */
  readonly demo?: boolean;
  /** More flags for `redress start`. */
  readonly args?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  /** A data folder that outlives the install. */
  readonly dataDir?: string;
  /** Needed for a data folder that has been started before. */
  readonly adminPassword?: string;
}

export interface Replica extends Program {
  /** `host:port` of gRPC. */
  readonly address: string;
  /** A gateway's URL. */
  readonly http?: string;
}

/** Group ids, and any fields of the User schema by name. */
export type NewUser = { readonly groups?: readonly number[] } & Readonly<Record<string, unknown>>;

const readyInstall = z.object({
  grpc: z.string(),
  http: z.string(),
  databaseUrl: z.string(),
  redisUrl: z.string().optional(),
  servers: z.record(z.string(), z.string()),
});
const readyService = z.object({ address: z.string() });
const groupTypes: Record<GroupType, string> = { none: 'None', view: 'View', change: 'Change' };

/** The password that `addUser` gives a user. */
export const passwordOf = (user: string): string => `password of ${user}`;

/** Runs the built `redress start` on free ports. Set REDRESS_TEST_LOGS to see what it prints. */
export async function startInstall(options: InstallOptions = {}): Promise<Install> {
  const folder = await mkdtemp(join(tmpdir(), 'redress-test-'));
  const { dataDir = join(folder, 'data'), adminPassword = randomBytes(12).toString('hex') } = options;
  const args = ['start', '--data-dir', dataDir, '--http-port', '0', '--grpc-port', '0'];
  if (!options.demo) args.push('--no-demo');
  if (!options.separate) args.push('--single-process');
  const redis = (options.queues ?? options.env?.REDRESS_REDIS_URL) ? undefined : namedRedis();
  const env = { ...redis?.env, ...(options.queues === 'postgresql' && { PATH: folder }), ...options.env };

  let controller: (Program & { report: unknown }) | undefined;
  try {
    controller = await startProgram('cli.js', [...args, ...(options.args ?? [])], {
      REDRESS_ADMIN_PASSWORD: adminPassword,
      ...env,
    });
    const addresses = readyInstall.parse(controller.report);
    const admin = await login({ server: addresses.grpc, user: 'admin', password: adminPassword });
    return new Install(controller, addresses, admin, adminPassword, dataDir, folder, env, redis);
  } catch (thrown) {
    await controller?.stop();
    await rm(folder, { recursive: true, force: true });
    throw thrown;
  }
}

export class Install {
  /** `host:port`. */
  readonly grpc: string;
  /** A URL with no slash at its end. */
  readonly http: string;
  readonly databaseUrl: string;
  /** Unset if the queues are in the database. Flush it only in an install with `queues: 'own'`. */
  readonly redisUrl: string | undefined;
  /** Where the services behind the gateway are, by setting, such as `REDRESS_ENTRY_SERVERS`. */
  readonly servers: Readonly<Record<string, string>>;
  private readonly clients: LoggedInClient[] = [];
  private readonly replicas: Replica[] = [];

  constructor(
    readonly controller: Program,
    addresses: z.output<typeof readyInstall>,
    readonly admin: LoggedInClient,
    readonly adminPassword: string,
    readonly dataDir: string,
    /** For a test's own files. It is also the home folder of `cli`, and is deleted at the end. */
    readonly folder: string,
    private readonly env: NodeJS.ProcessEnv,
    private readonly borrowedRedis: TestRedis | undefined,
  ) {
    ({
      grpc: this.grpc,
      http: this.http,
      databaseUrl: this.databaseUrl,
      redisUrl: this.redisUrl,
      servers: this.servers,
    } = addresses);
  }

  /** `server` can be a replica's address. */
  async login(user: string, password: string, server = this.grpc): Promise<LoggedInClient> {
    const client = await login({ server, user, password });
    this.clients.push(client);
    return client;
  }

  /** Adds a user and logs in as them. */
  async addUser(name: string, { groups = [], ...fields }: NewUser = {}): Promise<LoggedInClient> {
    const password = typeof fields.Password === 'string' ? fields.Password : passwordOf(name);
    await this.admin.entries.create('User', {
      'Login Name': name,
      'Full Name': name,
      Password: password,
      'Group List': groups.length > 0 ? groupListOf(groups) : null,
      ...(fields as Record<string, PlainInput>),
    });
    return this.login(name, password);
  }

  /** Adds a user without a password, for a daemon to act as. */
  async addServiceUser(name: string, groups: readonly number[] = []): Promise<void> {
    const groupList = groups.length > 0 ? groupListOf(groups) : null;
    await this.admin.entries.create('User', { 'Login Name': name, 'Full Name': name, 'Group List': groupList });
  }

  async addGroup(name: string, id: number, type: GroupType = 'change'): Promise<void> {
    await this.admin.entries.create('Group', { 'Group Name': name, 'Group ID': id, 'Group Type': groupTypes[type] });
  }

  /** Resolves once all the work that writes have asked for is done or parked. Work that is being retried is neither. */
  queuesDrained(patience = 45_000): Promise<void> {
    return untilDrained(this.databaseUrl, patience);
  }

  /** Sends SIGKILL to a service of an install with `separate: true`, whose controller then restarts it. Linux only. */
  kill(service: string): void {
    const found = descendants(this.controller.pid).find(({ command }) => command.includes(`/${service}.js`));
    if (!found) throw new Error(`The ${service} is not running.`);
    process.kill(found.pid, 'SIGKILL');
  }

  /**
   * One more replica, with the install's settings, database and queues. It finds the install's services, unless it is a
   * gateway, but they do not know of it.
   */
  async startService(name: string, env: NodeJS.ProcessEnv = {}): Promise<Replica> {
    const httpPort = name === 'gateway' ? await reservePort() : undefined;
    const program = await startProgram(`${name}.js`, [], {
      ...this.env,
      ...(name !== 'gateway' && { ...this.servers, REDRESS_SERVER: this.grpc }),
      REDRESS_METRICS_PORT: undefined,
      REDRESS_DATABASE_URL: this.databaseUrl,
      REDRESS_REDIS_URL: this.redisUrl,
      REDRESS_CLUSTER_SECRET:
        this.env.REDRESS_CLUSTER_SECRET ?? (await readFile(join(this.dataDir, 'cluster-secret'), 'utf8')),
      REDRESS_GRPC_PORT: '0',
      REDRESS_HTTP_PORT: httpPort?.toString(),
      REDRESS_LOG_LEVEL: 'warn',
      ...env,
    });
    const http = httpPort === undefined ? undefined : `http://127.0.0.1:${httpPort}`;
    const replica = { ...program, ...readyService.parse(program.report), http };
    this.replicas.push(replica);
    return replica;
  }

  /** Runs `redress` against this install, as `admin` unless `env` says otherwise. */
  cli(args: readonly string[], options: CliOptions = {}): Promise<CliResult> {
    const env = {
      HOME: this.folder,
      XDG_CONFIG_HOME: undefined,
      REDRESS_SERVER: this.grpc,
      REDRESS_USER: 'admin',
      REDRESS_PASSWORD: this.adminPassword,
      ...options.env,
    };
    return runCli(args, { ...options, env });
  }

  async stop(): Promise<void> {
    for (const client of [this.admin, ...this.clients]) client.close();
    await Promise.all(this.replicas.map((replica) => replica.stop()));
    await this.controller.stop();
    await this.borrowedRedis?.stop();
    await rm(this.folder, { recursive: true, force: true });
  }
}
