import { Module } from '@nestjs/common';
import { queueSettings, queuesProvider } from '@redress/queue';
import { addressesSetting, defineService, Health, monitoring } from '@redress/service-kit';
import { Store, storeSettings } from '@redress/store';
import { lookupProviders } from './lookups/providers.js';
import { laneSettings } from './lanes/lane-settings.js';
import { operationProviders } from './operations/providers.js';
import { peerProviders } from './peers/providers.js';

const name = 'dso-server';

@Module({})
class DsoServerModule {}

export const dsoServer = defineService({
  name,
  settings: storeSettings.extend({
    ...queueSettings.shape,
    ...laneSettings.shape,
    REDRESS_ENTRY_SERVERS: addressesSetting,
  }),
  module: (settings) => ({
    module: DsoServerModule,
    providers: [
      monitoring(Store),
      ...peerProviders,
      ...lookupProviders(settings.REDRESS_ENTRY_SERVERS),
      ...operationProviders(settings),
      { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
      queuesProvider(name, settings),
    ],
  }),
});
