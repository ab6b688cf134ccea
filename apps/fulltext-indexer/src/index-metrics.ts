import { Injectable } from '@nestjs/common';
import { Metrics } from '@redress/service-kit';
import { measureBuilds, Store, type Refreshed } from '@redress/store';
import { Counter, Gauge } from 'prom-client';

type Cause = 'change' | 'build';

@Injectable()
export class IndexMetrics {
  readonly #texts: Counter<'cause'>;
  readonly #bytes: Counter<'cause'>;

  constructor({ registry }: Metrics, { database }: Store) {
    const registers = [registry];
    const counter = (name: string, help: string) => new Counter({ name, help, labelNames: ['cause'], registers });
    this.#texts = counter('redress_fulltext_texts_total', 'Values and diary items that this replica has indexed');
    this.#bytes = counter('redress_fulltext_bytes_total', 'Bytes of text that this replica has indexed');
    new Gauge({
      name: 'redress_fulltext_entries_to_build',
      help: 'Entries that the builds under way have yet to go through, summed over their fields',
      registers,
      async collect() {
        const measured = await database.work(measureBuilds, 'searches').catch(() => undefined);
        this.set(measured?.entriesLeft ?? NaN);
      },
    });
  }

  count(cause: Cause, { texts, bytes }: Refreshed): void {
    this.#texts.inc({ cause }, texts);
    this.#bytes.inc({ cause }, bytes);
  }
}
