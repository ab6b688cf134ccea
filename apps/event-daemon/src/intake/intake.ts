import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { secondsNow, type Catalog, type EventListener, type NetworkEvent } from '@redress/model';
import { Logger } from '@redress/service-kit';
import { Store } from '@redress/store';
import { tryEvent } from '@redress/workflow';
import { EventMetrics } from '../event-metrics.js';
import { Pacer } from '../pacer.js';
import { Setup } from '../settings.js';
import { Tally } from '../tally.js';
import { Writer } from '../writing/writer.js';
import { Batch } from './batch.js';
import { sorted, type Received } from './sorting.js';

/** Of the events that are in memory, as JSON. As much again can be on its way to the database. */
const mostCharacters = 8 * 1024 * 1024;
const gatherMilliseconds = 50;
const heartbeatMilliseconds = 5000;
const stopPatience = 5000;

/** Holds what the listeners receive for a moment, and stores it in batches. */
@Injectable()
export class Intake {
  readonly #id = randomUUID();
  readonly #pacer = new Pacer();
  #listeners: readonly EventListener[] = [];
  #held: Received[] = [];
  #characters = 0;
  #lastText = '';
  #tally = new Tally();
  #batches = 0;
  #running: Promise<void> | undefined;
  #giveUpAt = Infinity;

  constructor(
    private readonly store: Store,
    private readonly setup: Setup,
    private readonly writer: Writer,
    private readonly metrics: EventMetrics,
    private readonly logger: Logger,
  ) {}

  take(event: NetworkEvent, settle?: Received['settle']): void {
    const text = JSON.stringify(event);
    const time = secondsNow();
    const last = this.#held.at(-1);
    this.metrics.received.inc();
    this.#pacer.wake();
    if (last && !settle && text === this.#lastText) {
      this.#held[this.#held.length - 1] = { ...last, time, count: last.count + 1 };
    } else if (this.#characters + text.length > mostCharacters) {
      const reason = 'Events came faster than they could be stored.';
      this.#tally.note({ time, source: event.source, event, outcome: 'dropped', count: 1, reason });
      settle?.(false);
    } else {
      this.#held.push({ event, time, count: 1, settle });
      this.#characters += text.length;
      this.#lastText = text;
    }
  }

  /** Resolves with whether the event is in the database. */
  takeSafely(event: NetworkEvent): Promise<boolean> {
    return new Promise((settle) => this.take(event, settle));
  }

  refuse(source: string, reason: string): void {
    this.logger.debug({ source, reason }, 'Refused');
    this.metrics.received.inc();
    this.#tally.note({ time: secondsNow(), source, outcome: 'refused', count: 1, reason });
    this.#pacer.wake();
  }

  overflowed(count: number): void {
    this.#tally.count('overflowed', count);
    this.#pacer.wake();
  }

  async start(listeners: readonly EventListener[]): Promise<void> {
    this.#listeners = listeners;
    await this.#flush();
    this.#running = this.#run();
  }

  /** Stores what it holds. */
  async stop(): Promise<void> {
    this.#giveUpAt = Date.now() + stopPatience;
    this.#pacer.wake();
    await this.#running;
    this.#listeners = [];
    await this.#flush();
  }

  async #run(): Promise<void> {
    while (this.#giveUpAt === Infinity) {
      await this.#pacer.sleep(heartbeatMilliseconds);
      await sleep(gatherMilliseconds);
      await this.#flush();
    }
  }

  async #flush(): Promise<void> {
    const [events, tally] = [this.#held, this.#tally];
    [this.#held, this.#tally, this.#characters] = [[], new Tally(), 0];

    // Asked after the events came, so they meet every change that had been made by then.
    const { catalogs } = this.store;
    const catalog = events.length > 0 ? await catalogs.latest().catch(() => catalogs.current) : catalogs.current;
    if (this.setup.settings.REDRESS_LOG_LEVEL === 'debug') this.#explain(events, catalog);
    const { steps, stepIds } = sorted(events, catalog, tally);

    const replica = { id: this.#id, login: this.setup.settings.REDRESS_EVENT_USER, listeners: this.#listeners };
    const batch = new Batch(replica, ++this.#batches, steps, tally);
    const isStored = await this.#store(batch);
    const dropped = new Set<string | undefined>(batch.dropped.map(({ id }) => id));
    for (const event of events) event.settle?.(isStored && !dropped.has(stepIds.get(event)));

    this.metrics.add(tally.counts);
    this.metrics.add(batch.dropped.map(({ count }) => ['dropped', count]));
    if (steps.length > 0) this.writer.wake();
  }

  async #store(batch: Batch): Promise<boolean> {
    for (let tries = 0; ; tries++) {
      try {
        await this.store.database.work((work) => batch.store(work, this.setup.settings.REDRESS_EVENT_BACKLOG));
        return true;
      } catch (err) {
        if (Date.now() > this.#giveUpAt) {
          const lost = batch.steps.reduce((sum, { count }) => sum + count, 0);
          this.logger.error({ err, lost }, 'Stopping with events that could not be stored');
          return false;
        }
        if (tries % 60 === 0) this.logger.warn({ err }, 'Events cannot be stored, and are held');
        await sleep(500);
      }
    }
  }

  #explain(events: readonly Received[], catalog: Catalog): void {
    for (const received of events) {
      const { passed, match } = tryEvent(catalog, received);
      const { event, count } = received;
      const verdict = match ? `Matched the translation "${match.translation}"` : 'Matched no translation';
      this.logger.debug({ event, count, passed, key: match?.key }, verdict);
    }
  }
}
