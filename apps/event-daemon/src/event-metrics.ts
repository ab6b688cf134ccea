import { Injectable } from '@nestjs/common';
import { eventOutcomes, type EventOutcome } from '@redress/model';
import { Metrics } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Counter, Gauge } from 'prom-client';

@Injectable()
export class EventMetrics {
  readonly received: Counter;
  readonly #outcomes: Counter<'outcome'>;
  readonly #overflowed: Counter;

  constructor({ registry }: Metrics, { database }: Store) {
    const registers = [registry];
    this.received = new Counter({ name: 'redress_events_received_total', help: 'Events received', registers });
    this.#outcomes = new Counter({
      name: 'redress_events_total',
      help: 'Events, by what became of them',
      labelNames: ['outcome'],
      registers,
    });
    for (const outcome of eventOutcomes) this.#outcomes.inc({ outcome }, 0);
    this.#overflowed = new Counter({
      name: 'redress_events_overflowed_total',
      help: 'Datagrams that the kernel dropped from the socket',
      registers,
    });
    new Gauge({
      name: 'redress_events_waiting',
      help: 'Events of all replicas that wait for the entry server',
      registers,
      async collect() {
        const text = 'SELECT coalesce(sum(count), 0)::float8 FROM redress.event_steps';
        this.set((await database.unmetered<[number]>(text).catch(() => []))[0]?.[0] ?? NaN);
      },
    });
  }

  add(counts: Iterable<readonly [EventOutcome | 'overflowed', number]>): void {
    for (const [outcome, count] of counts) {
      if (outcome === 'overflowed') this.#overflowed.inc(count);
      else this.#outcomes.inc({ outcome }, count);
    }
  }
}
