import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import type { Database } from '../connections/database.js';
import type { CatalogCache } from '../definitions/catalog-cache.js';

const everyMs = 1000;
/** With nothing new to say, a service reports this often, and it counts as gone after three times as long. */
const idleSeconds = 5;

const thisProcess = `${hostname()} ${process.pid} ${Math.round(performance.timeOrigin)}`;

// Counting starts again when the whole install does.
const forgetSql = `DELETE FROM redress.replicas WHERE NOT EXISTS (SELECT FROM redress.replicas WHERE alive_until > now())`;

const reportSql = `
  WITH reported AS (
    INSERT INTO redress.replicas (id, service, role, process, started, alive_until, counts)
    VALUES ($1, $2, $3, $4, now(), now() + make_interval(secs => $5), $6)
    ON CONFLICT (id) DO UPDATE SET alive_until = excluded.alive_until, counts = excluded.counts)
  SELECT version::float8 FROM redress.definitions WHERE kind = 'settings'`;

/** Stores this service's counts now and then. It learns of new settings that way too, if no call has told it. */
export class ReplicaReports {
  readonly #id = randomUUID();
  #timer?: NodeJS.Timeout;
  #stopped = false;
  #last = { counts: '', time: 0 };
  #queue = Promise.resolve();

  constructor(
    private readonly database: Database,
    private readonly catalogs: CatalogCache,
    private readonly service: string,
    private readonly role: string | undefined,
  ) {}

  async start(): Promise<void> {
    await this.database.unmetered(forgetSql);
    await this.report();
    this.#schedule();
  }

  /** Reports never overtake each other. */
  report(aliveSeconds = 3 * idleSeconds): Promise<void> {
    const turn = this.#queue.then(() => this.#send(aliveSeconds));
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    // The database may have gone first.
    await this.report(0).catch(() => undefined);
  }

  #schedule(): void {
    if (!this.#stopped) this.#timer = setTimeout(() => void this.#tick(), everyMs).unref();
  }

  async #tick(): Promise<void> {
    const isNews = JSON.stringify(this.database.meter.counts) !== this.#last.counts;
    // Counts are totals, so the next report makes up for one that fails.
    if (isNews || Date.now() - this.#last.time >= idleSeconds * 1000) await this.report().catch(() => undefined);
    this.#schedule();
  }

  async #send(aliveSeconds: number): Promise<void> {
    const { counts } = this.database.meter;
    const { user, system } = process.cpuUsage();
    const sent = { counts: JSON.stringify(counts), time: Date.now() };
    const nonZero = Object.entries({ ...counts, CPU: (user + system) / 1000 }).filter(([, count]) => count > 0);
    const values = [this.#id, this.service, this.role, thisProcess, aliveSeconds, Object.fromEntries(nonZero)];

    const [settings] = await this.database.unmetered<[number]>(reportSql, values);
    this.#last = sent;
    if (settings && !this.#stopped) await this.catalogs.atLeast(settings[0]);
  }
}
