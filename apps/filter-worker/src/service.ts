import { Module } from '@nestjs/common';
import { OutboxWorker, Queues, queueSettings, queuesProvider } from '@redress/queue';
import {
  addressesSetting,
  defineService,
  Health,
  Logger,
  Metrics,
  monitoring,
  Programs,
  programSettings,
} from '@redress/service-kit';
import { AdministratorSql, filterQueue, leaveWill, sqlSettings, Store, storeSettings } from '@redress/store';
import { JobService } from './jobs/job.service.js';
import { FilterJobs } from './tasks/filter-jobs.js';
import { LogTasks } from './tasks/log-tasks.js';
import { notifyProviders } from './tasks/notify-tasks.js';
import { ProcessTasks } from './tasks/process-tasks.js';
import { SqlTasks } from './tasks/sql-tasks.js';
import { webhookSettings } from './tasks/webhook-settings.js';
import { WebhookTasks } from './tasks/webhook-tasks.js';

const name = 'filter-worker';

@Module({ providers: [JobService, FilterJobs, ProcessTasks, SqlTasks] })
class FilterWorkerModule {}

export const filterWorker = defineService({
  name,
  settings: storeSettings.extend({
    ...queueSettings.shape,
    ...programSettings.shape,
    ...sqlSettings.shape,
    ...webhookSettings.shape,
    REDRESS_NOTIFICATION_SERVERS: addressesSetting,
  }),
  module: (settings) => ({
    module: FilterWorkerModule,
    providers: [
      monitoring(Store),
      { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
      queuesProvider(name, settings),
      { provide: Programs, useValue: new Programs(settings, leaveWill) },
      { provide: AdministratorSql, useValue: new AdministratorSql(settings) },
      { provide: LogTasks, useValue: new LogTasks(settings) },
      { provide: WebhookTasks, useValue: new WebhookTasks(settings) },
      ...notifyProviders(settings.REDRESS_NOTIFICATION_SERVERS),
      {
        provide: OutboxWorker,
        inject: [FilterJobs, Store, Queues, Logger, Metrics],
        useFactory: ({ handlers }: FilterJobs, store: Store, queues: Queues, logger: Logger, metrics: Metrics) =>
          new OutboxWorker({ queue: filterQueue, handlers, settings, store, queues, logger, metrics }),
      },
    ],
  }),
});
