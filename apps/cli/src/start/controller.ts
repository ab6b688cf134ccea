import { once } from 'node:events';
import { get } from 'node:http';
import { prepareDatabase } from '@redress/store';
import { Configuration } from './configuration.js';
import { DataFolder } from './data-folder.js';
import { embeddedDatabase, externalDatabase, type Database } from './database.js';
import { Demo } from './demo.js';
import { inOwnProcess, inThisProcess } from './launchers.js';
import { planLayout, type PlannedService, type StopTurn } from './layout.js';
import { externalQueues, ownQueues, type QueueBackend } from './queues.js';
import { announcePassword, announceReady, complain, reasonOf, say } from './report.js';
import { withoutOthersSecrets } from './secrets.js';
import type { StartOptions } from './start-command.js';
import { watchForStop } from './stop-requests.js';
import type { Stoppable } from './supervisor.js';
import { within } from './waiting.js';

const readyPatience = 60_000;

/** An empty setting counts as unset. */
const setting = (name: string) => (process.env[name] === '' ? undefined : process.env[name]);

/** Runs an install until it is told to stop, and returns the exit code. */
export async function runController(options: StartOptions): Promise<number> {
  const stop = watchForStop();
  const controller = new Controller(options, stop);
  const reload = () => controller.reload();
  process.on('SIGHUP', reload).on('SIGUSR1', reload);
  // It is for the distributed server, and by default would end the process.
  process.on('SIGUSR2', () => undefined);
  try {
    await controller.start();
    if (!stop.aborted) await once(stop, 'abort');
    say('Stopping.');
    return 0;
  } catch (thrown) {
    if (stop.aborted) return 0;
    complain(reasonOf(thrown));
    return 1;
  } finally {
    await controller.stop();
  }
}

class Controller {
  private folder?: DataFolder;
  private database?: Database;
  private configuration?: Configuration;
  private queues?: QueueBackend;
  private gateway?: Promise<Stoppable>;
  private readonly servers: { stopTurn: StopTurn; launched: Promise<Stoppable> }[] = [];

  constructor(
    private readonly options: StartOptions,
    private readonly stopRequest: AbortSignal,
  ) {}

  async start(): Promise<void> {
    this.folder = await DataFolder.lock(this.options.dataDir);
    const { addresses, gateway, servers } = await planLayout(this.options);
    // It needs no database, so it can load meanwhile.
    this.gateway = this.launch(gateway);

    const redisUrl = setting('REDRESS_REDIS_URL');
    this.queues = await (redisUrl === undefined ? ownQueues() : externalQueues(redisUrl));
    const url = setting('REDRESS_DATABASE_URL');
    this.database = await (url === undefined ? embeddedDatabase(this.folder) : externalDatabase(url));
    const clusterSecret = setting('REDRESS_CLUSTER_SECRET') ?? (await this.folder.secret('cluster-secret'));
    const demo = new Demo(this.folder.path, this.options.demo);
    await this.prepare(this.database, clusterSecret, demo);

    this.configuration = new Configuration(this.options.config, this.database.url);
    await this.configuration.apply();

    const secrets = {
      REDRESS_DATABASE_EMBEDDED: url === undefined ? '1' : '0',
      REDRESS_DATABASE_URL: this.database.url,
      REDRESS_REDIS_URL: this.queues.redisUrl,
      REDRESS_CLUSTER_SECRET: clusterSecret,
    };
    this.stopRequest.throwIfAborted();
    // While one service is missing the install is not ready, so nobody who waits for that meets half a help desk.
    const loadsDemo = await demo.isDue();
    const held = servers.filter(
      ({ name, stopTurn }) => stopTurn === 'clients' || (loadsDemo && name === 'escalation-daemon'),
    );
    await this.launchAll(
      servers.filter((server) => !held.includes(server)),
      secrets,
    );
    if (loadsDemo) await demo.load(addresses.grpc, this.database.url, clusterSecret, this.stopRequest);
    await this.launchAll(held, secrets);
    await this.untilReady(`${addresses.http}/readyz`);
    announceReady(addresses, this.folder.path, this.database, this.queues);
  }

  /** Before the database is up there is nothing to do: the start has yet to read the file. */
  reload(): void {
    if (!this.stopRequest.aborted) this.configuration?.reload();
  }

  /** From the front door inwards, so that calls in flight still find all they need. */
  async stop(): Promise<void> {
    await this.stopAll('clients');
    await Promise.allSettled([this.gateway?.then((gateway) => gateway.stop())]);
    await this.stopAll('callers');
    await this.stopAll('called');
    await this.queues?.stop();
    await this.database?.stop();
    this.folder?.unlock();
  }

  private async stopAll(turn: StopTurn): Promise<void> {
    const due = this.servers.filter(({ stopTurn }) => stopTurn === turn);
    await Promise.allSettled(due.map(async ({ launched }) => (await launched).stop()));
  }

  private async launchAll(
    servers: readonly (PlannedService & { stopTurn: StopTurn })[],
    secrets: object,
  ): Promise<void> {
    this.stopRequest.throwIfAborted();
    this.servers.push(...servers.map((it) => ({ stopTurn: it.stopTurn, launched: this.launch(it, secrets) })));
    await Promise.all([this.gateway, ...this.servers.map(({ launched }) => launched)]);
  }

  private launch({ name, environment }: PlannedService, secrets = {}): Promise<Stoppable> {
    const launcher = this.options.singleProcess ? inThisProcess : inOwnProcess;
    const launched = launcher(name, withoutOthersSecrets(name, { ...environment, ...secrets }));
    // `start` reports a failure when it gets to it.
    launched.catch(() => undefined);
    return launched;
  }

  private async prepare({ url }: Database, clusterSecret: string, demo: Demo): Promise<void> {
    this.stopRequest.throwIfAborted();
    const prepared = await prepareDatabase({
      url,
      clusterSecret,
      adminPassword: setting('REDRESS_ADMIN_PASSWORD'),
      whenNew: () => demo.noteFirstStart(),
    }).catch((cause: unknown) => {
      throw new Error(`The database could not be prepared: ${reasonOf(cause)}`, { cause });
    });
    // At once, since no later start can show it.
    if (prepared.createdAdminPassword !== undefined) announcePassword(prepared.createdAdminPassword);
  }

  private async untilReady(url: string): Promise<void> {
    const ready = await within(readyPatience, () => {
      this.stopRequest.throwIfAborted();
      return answersOk(url);
    });
    if (!ready) throw new Error(`The services started, but ${url} did not answer 200 in ${readyPatience / 1000} s.`);
  }
}

// Not `fetch`, which refuses ports that browsers avoid, such as 6000 and 10080.
const answersOk = (url: string) =>
  new Promise<boolean>((answer) => {
    const request = get(url, { agent: false, signal: AbortSignal.timeout(5000) }, (response) => {
      answer(response.resume().statusCode === 200);
    });
    request.on('error', () => answer(false));
  });
