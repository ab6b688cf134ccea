import { Module } from '@nestjs/common';
import { OutboxWorker, Queues, queueSettings, queuesProvider } from '@redress/queue';
import { defineService, Health, Logger, Metrics, monitoring } from '@redress/service-kit';
import { fullTextQueue, Store, storeSettings } from '@redress/store';
import { Builder } from './builder.js';
import { Changes } from './changes.js';
import { FullTextIndexService } from './full-text-index.service.js';
import { IndexMetrics } from './index-metrics.js';

const name = 'fulltext-indexer';

@Module({ providers: [FullTextIndexService, Builder, Changes, IndexMetrics] })
class FulltextIndexerModule {}

export const fulltextIndexer = defineService({
  name,
  settings: storeSettings.extend({ ...queueSettings.shape }),
  module: (settings) => ({
    module: FulltextIndexerModule,
    providers: [
      monitoring(Store),
      { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
      queuesProvider(name, settings),
      {
        provide: OutboxWorker,
        inject: [Changes, Store, Queues, Logger, Metrics],
        useFactory: ({ handlers }: Changes, store: Store, queues: Queues, logger: Logger, metrics: Metrics) =>
          new OutboxWorker({ queue: fullTextQueue, handlers, settings, store, queues, logger, metrics }),
      },
    ],
  }),
});
