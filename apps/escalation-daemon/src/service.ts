import { Module } from '@nestjs/common';
import { internalServices } from '@redress/api';
import { queueSettings, queuesProvider } from '@redress/queue';
import { addressesSetting, defineService, Health, internalClient, monitoring } from '@redress/service-kit';
import { Store, storeSettings } from '@redress/store';
import { Chores } from './chores.js';
import { EscalationRunService } from './runs/escalation-run.service.js';
import { EntryServers, RunJobs } from './runs/run-jobs.js';
import { Scheduler } from './scheduling/scheduler.js';

const name = 'escalation-daemon';

@Module({ providers: [Chores, Scheduler, RunJobs, EscalationRunService] })
class EscalationDaemonModule {}

export const escalationDaemon = defineService({
  name,
  settings: storeSettings.extend({ ...queueSettings.shape, REDRESS_ENTRY_SERVERS: addressesSetting }),
  module: (settings) => ({
    module: EscalationDaemonModule,
    providers: [
      monitoring(Store),
      { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
      queuesProvider(name, settings),
      internalClient(EntryServers, internalServices.EscalationWorkService, settings.REDRESS_ENTRY_SERVERS),
    ],
  }),
});
