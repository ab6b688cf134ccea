import type { Metrics } from '@redress/service-kit';
import { measureBacklog, type Backlog, type Database } from '@redress/store';
import { Gauge } from 'prom-client';

const gauges: [figure: keyof Backlog, name: string, help: string][] = [
  ['ageInSeconds', 'redress_outbox_age_seconds', 'Age of the oldest task that is not done and has not failed'],
  ['waiting', 'redress_jobs_waiting', 'Tasks that are neither done nor parked'],
  ['parked', 'redress_jobs_parked', 'Tasks that wait for an administrator'],
];

/** Measured when they are asked for, and left out while the database is away. A service can report one queue. */
export function addBacklogMetrics({ registry }: Metrics, database: Database, queue: string): void {
  let measuring: Promise<Backlog | undefined> | undefined;
  const measure = () =>
    (measuring ??= database
      .work((work) => measureBacklog(work, queue), 'searches')
      .catch(() => undefined)
      .finally(() => (measuring = undefined)));

  for (const [figure, name, help] of gauges) {
    new Gauge({
      name,
      help,
      labelNames: ['queue'],
      registers: [registry],
      async collect() {
        const backlog = await measure();
        if (backlog) this.set({ queue }, backlog[figure]);
        else this.reset();
      },
    });
  }
}
