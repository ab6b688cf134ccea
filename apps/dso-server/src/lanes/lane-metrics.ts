import { Injectable } from '@nestjs/common';
import { peerNameOf, secondsNow, type PendingKind } from '@redress/model';
import { Metrics } from '@redress/service-kit';
import { measureLanes, Store, type LaneLoad } from '@redress/store';
import { Counter, Gauge } from 'prom-client';

const gauges: [name: string, help: string, figure: (load: LaneLoad) => number][] = [
  ['redress_dso_waiting', 'Operations that are neither done nor given up', ({ waiting }) => waiting],
  ['redress_dso_failed', 'Operations that wait for an administrator', ({ failed }) => failed],
  ['redress_dso_frozen', 'Entries that are being handed over', ({ frozen }) => frozen],
  [
    'redress_dso_age_seconds',
    'Age of the oldest waiting operation',
    (it) => secondsNow() - (it.oldestTime ?? secondsNow()),
  ],
  [
    'redress_dso_reachable',
    'Whether the peer answered when it was last tried',
    (it) => Number(it.reason === undefined),
  ],
];

/** The gauges are measured when they are asked for, and left out while the database is away. */
@Injectable()
export class LaneMetrics {
  readonly #tries: Counter;

  constructor({ registry }: Metrics, store: Store) {
    const registers = [registry];
    this.#tries = new Counter({
      name: 'redress_dso_operations_total',
      help: 'Tries of distributed operations, by outcome',
      labelNames: ['peer', 'kind', 'outcome'],
      registers,
    });

    let measuring: Promise<LaneLoad[]> | undefined;
    const measure = () =>
      (measuring ??= store.database
        .work(measureLanes, 'searches')
        .catch(() => [])
        .finally(() => (measuring = undefined)));
    for (const [name, help, figure] of gauges) {
      new Gauge({
        name,
        help,
        labelNames: ['peer'],
        registers,
        async collect() {
          const loads = await measure();
          this.reset();
          for (const load of loads) {
            const peer = peerNameOf(store.catalogs.current, load);
            if (peer !== '') this.set({ peer }, figure(load));
          }
        },
      });
    }
  }

  count(peer: string, kind: PendingKind, outcome: string): void {
    this.#tries.inc({ peer, kind, outcome });
  }
}
