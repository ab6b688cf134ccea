import { setTimeout as sleep } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { Injectable } from '@nestjs/common';
import { statusCodeOf } from '@redress/api';
import { login, type Client } from '@redress/client';
import { messageNumbers, refusal, Refusal, type RecentEvent } from '@redress/model';
import { Logger, ServiceUsers } from '@redress/service-kit';
import { Store, type Work } from '@redress/store';
import { EventMetrics } from '../event-metrics.js';
import { Pacer } from '../pacer.js';
import { Setup } from '../settings.js';
import type { Attempt } from '../steps.js';
import { Tally } from '../tally.js';
import { dueKeys, finish, noteAttempt, postpone, withFirstStep, type TakenStep } from './step-rows.js';
import { StepWriting, type Effect } from './step-writing.js';

const atOnce = 4;
const restSeconds = 1;
const stopPatience = 4000;
const day = 86_400;

const outages = [status.UNAVAILABLE, status.DEADLINE_EXCEEDED, status.UNAUTHENTICATED, status.RESOURCE_EXHAUSTED];

/** `outage` is a wait that the other steps would most likely meet too. */
type Progress = 'finished' | 'postponed' | 'outage';

/** How long a step waits for what a refusal complains of to be mended. */
function secondsToMend({ number }: Refusal): number {
  const code = statusCodeOf(number);
  if (number === messageNumbers.noServiceUser || outages.includes(code)) return Infinity;
  return code === status.PERMISSION_DENIED || code === status.INTERNAL ? day : 0;
}

/** Takes the waiting steps to the entry server: those of one key in their order, and by one replica at a time. */
@Injectable()
export class Writer {
  readonly #pacer = new Pacer();
  #client: Promise<Client> | undefined;
  #running: Promise<void> | undefined;
  #stopAt = Infinity;
  #lastObstacle = '';

  constructor(
    private readonly store: Store,
    private readonly setup: Setup,
    private readonly serviceUsers: ServiceUsers,
    private readonly metrics: EventMetrics,
    private readonly logger: Logger,
  ) {}

  start(): void {
    this.#running = this.#run();
  }

  wake(): void {
    this.#pacer.wake();
  }

  /** Goes on for a few seconds. What is left stays in the database, for another replica or the next start. */
  async stop(): Promise<void> {
    this.#stopAt = Date.now() + stopPatience;
    this.wake();
    await Promise.race([this.#running, sleep(stopPatience, undefined, { ref: false })]);
    // This ends a call that hangs. Its step has its attempt noted.
    void this.#client?.then((client) => client.close()).catch(() => undefined);
  }

  async #run(): Promise<void> {
    while (Date.now() < this.#stopAt) {
      const isStopping = this.#stopAt < Infinity;
      const done = await this.#round(isStopping ? 0 : restSeconds).catch((err: unknown) => {
        this.#complain(err instanceof Error ? err.message : String(err));
        return 0;
      });
      if (done > 0) continue;
      if (isStopping) return;
      await this.#pacer.sleep(500);
    }
  }

  /** Gives the number of steps that it has finished, or postponed for a reason of their own. */
  async #round(rest: number): Promise<number> {
    const { database, catalogs } = this.store;
    const keys = await database.work((work) => dueKeys(work, this.setup.settings.REDRESS_EVENT_USER, rest));
    if (keys.length > 0) await catalogs.latest();
    let done = 0;
    const lane = async () => {
      for (let key = keys.shift(); key !== undefined && Date.now() < this.#stopAt; key = keys.shift()) {
        const own = key;
        const progress = await database.work((work) => withFirstStep(work, own, (step) => this.#write(work, step)));
        if (progress === 'outage') return;
        if (progress) done++;
      }
    };
    const failed = (await Promise.allSettled(Array.from({ length: atOnce }, lane))).find((it) => 'reason' in it);
    if (failed) throw failed.reason;
    return done;
  }

  async #write(work: Work, step: TakenStep): Promise<Progress> {
    const catalog = this.store.catalogs.current;
    const schema = catalog.schemas.get(step.last.schemaId);
    const tally = new Tally();
    let { entry } = step;
    try {
      if (!schema) throw refusal('noSuchSchema', 'The schema of its translation has been deleted.');
      const { calls } = await this.#connect();
      const keep = (it: Attempt | null) => noteAttempt(work, step, this.setup.settings.REDRESS_EVENT_USER, it);
      const effect = await new StepWriting(step, schema, catalog, calls, keep).run();
      for (const event of eventsOf(step, effect, schema.name)) tally.note(event);
      entry = effect.outcome === 'cleared' ? null : (effect.entry ?? null);
      this.logger.debug({ ...effect, schema: schema.name, count: step.count }, 'Written');
      this.#lastObstacle = '';
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      const wasRenamed = schema && thrown.number === messageNumbers.noSuchSchema;
      const patience = wasRenamed ? day : secondsToMend(thrown);
      if (step.seconds < patience) {
        this.#complain(thrown.message);
        await postpone(work, step, thrown.message);
        return patience === Infinity ? 'outage' : 'postponed';
      }
      const { event, time, translation } = step.last;
      const failure = { outcome: 'failed', count: step.count, reason: thrown.message } as const;
      tally.note({ time, source: event.source, event, translation, schema: schema?.name, ...failure });
      this.logger.warn({ translation, ...failure }, 'The entry server refused an event');
    }
    await finish(work, step, entry, tally);
    this.metrics.add(tally.counts);
    return 'finished';
  }

  #connect(): Promise<Client> {
    const { REDRESS_SERVER: server, REDRESS_EVENT_USER: user, REDRESS_EVENT_PASSWORD: password } = this.setup.settings;
    const timeout = 30_000;
    return (this.#client ??=
      password === undefined
        ? Promise.resolve(this.serviceUsers.connect(user, { timeout }))
        : login({ server, user, password, timeout }).catch((thrown: unknown) => {
            this.#client = undefined;
            throw thrown;
          }));
  }

  #complain(obstacle: string): void {
    if (obstacle !== this.#lastObstacle) this.logger.warn({ obstacle }, 'Events are waiting');
    this.#lastObstacle = obstacle;
  }
}

function eventsOf({ first, last, count }: TakenStep, { outcome, entry }: Effect, schema: string): RecentEvent[] {
  const of = ({ event, time, translation, adjustments }: typeof first) => ({
    ...{ time, source: event.source, event, translation, schema, entryId: entry?.entryId },
    reason: adjustments.join(' ') || undefined,
  });
  const needless = { ...of(last), outcome: 'ignored', reason: 'Its key has no open entry to clear.' } as const;
  switch (outcome) {
    case 'created':
      return [
        { ...of(first), outcome, count: 1 },
        { ...of(last), outcome: 'repeated', count: count - 1 },
      ];
    case 'repeated':
      return [{ ...of(last), outcome, count }];
    case 'cleared':
      return [
        { ...of(first), outcome, count: 1 },
        { ...needless, count: count - 1 },
      ];
    case 'ignored':
      return [{ ...needless, count }];
  }
}
