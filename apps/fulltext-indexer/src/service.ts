import { Module } from '@nestjs/common';
import { Queues, queueSettings } from '@redress/queue';
import { defineService, Health, Logger, monitoring } from '@redress/service-kit';
import { Store, storeSettings } from '@redress/store';

const name = 'fulltext-indexer';

@Module({})
class FulltextIndexerModule {}

export const fulltextIndexer = defineService({
  name,
  settings: storeSettings.extend({ ...queueSettings.shape }),
  module: (settings) => ({
    module: FulltextIndexerModule,
    providers: [
      monitoring(Store),
      { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
      {
        provide: Queues,
        inject: [Health, Logger],
        useFactory: (health: Health, logger: Logger) => Queues.open(name, settings, health, logger),
      },
    ],
  }),
});
