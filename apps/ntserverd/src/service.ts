import { Module } from '@nestjs/common';
import { Mailer, mailSettings, smtpConnections, ThreadTokens } from '@redress/mail';
import { OutboxWorker, Queues, queueSettings, queuesProvider } from '@redress/queue';
import { defineService, Health, Logger, Metrics, monitoring } from '@redress/service-kit';
import { Store, storeSettings } from '@redress/store';
import { notificationQueue, type NotificationJob } from './delivery/deliveries.js';
import { NotifyTaskService } from './delivery/notify-task.service.js';
import { Sending } from './delivery/sending.js';
import { Inbox } from './listening/inbox.js';
import { Switchboard } from './listening/switchboard.js';
import { PostOffice } from './mail/post-office.js';
import { NotificationService } from './notification.service.js';
import { Upkeep } from './upkeep.js';

const name = 'ntserverd';

@Module({ providers: [NotificationService, NotifyTaskService, Sending, Inbox, Switchboard, PostOffice, Upkeep] })
class NotificationServerModule {}

export const ntserverd = defineService({
  name,
  settings: storeSettings.extend(queueSettings.shape).extend(mailSettings.shape),
  module: (settings) => ({
    module: NotificationServerModule,
    providers: [
      monitoring(Store),
      { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
      queuesProvider(name, settings),
      { provide: Mailer, useFactory: () => new Mailer(settings) },
      { provide: ThreadTokens, useValue: new ThreadTokens(settings.REDRESS_CLUSTER_SECRET) },
      {
        provide: OutboxWorker,
        inject: [PostOffice, NotifyTaskService, Store, Queues, Logger, Metrics],
        useFactory: (
          postOffice: PostOffice,
          tasks: NotifyTaskService,
          store: Store,
          queues: Queues,
          logger: Logger,
          metrics: Metrics,
        ) =>
          new OutboxWorker<NotificationJob>({
            queue: notificationQueue,
            handlers: {
              mail: {
                mode: 'parallel',
                concurrency: smtpConnections,
                run: (letter) => postOffice.send(letter),
              },
              notify: { mode: 'serial', run: (task) => tasks.followUp(task) },
            },
            settings,
            store,
            queues,
            logger,
            metrics,
          }),
      },
    ],
  }),
});
