import { Module } from '@nestjs/common';
import { defineService, Health, monitoring, serviceUsers } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Daemon } from './daemon.js';
import { EventMetrics } from './event-metrics.js';
import { EventService } from './event.service.js';
import { Intake } from './intake/intake.js';
import { eventSettings, Setup } from './settings.js';
import { Writer } from './writing/writer.js';

const name = 'event-daemon';

@Module({ providers: [EventService, EventMetrics, Intake, Writer, Daemon] })
class EventDaemonModule {}

export const eventDaemon = defineService({
  name,
  settings: eventSettings,
  module: (settings) => ({
    module: EventDaemonModule,
    providers: [
      monitoring(Store),
      { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
      { provide: Setup, useValue: new Setup(settings) },
      serviceUsers(settings),
    ],
  }),
});
