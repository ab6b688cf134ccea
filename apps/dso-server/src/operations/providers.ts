import type { Provider } from '@nestjs/common';
import { internalServices } from '@redress/api';
import { refusal } from '@redress/model';
import { OutboxWorker, Queues, type QueueSettings } from '@redress/queue';
import { internalClient, Logger, Metrics } from '@redress/service-kit';
import { distributedQueue, Store, takeInOrders, type OrderTask } from '@redress/store';
import type { z } from 'zod';
import { Courier } from '../lanes/courier.js';
import { Dispatcher } from '../lanes/dispatcher.js';
import { LaneMetrics } from '../lanes/lane-metrics.js';
import { Timing, type laneSettings } from '../lanes/lane-settings.js';
import { LaneWork } from '../lanes/lane-work.js';
import { Custodians } from './custodians.js';
import { DistributedService } from './distributed.service.js';
import { PeerService } from './peer.service.js';
import { Statuses } from './statuses.js';

type Settings = QueueSettings & z.output<typeof laneSettings> & { readonly REDRESS_ENTRY_SERVERS: readonly string[] };

export const operationProviders = (settings: Settings): Provider[] => [
  internalClient(Custodians, internalServices.CustodyService, settings.REDRESS_ENTRY_SERVERS),
  { provide: Timing, useValue: new Timing(settings) },
  ...[Statuses, Courier, LaneMetrics, LaneWork, Dispatcher, DistributedService, PeerService],
  {
    provide: OutboxWorker,
    inject: [Dispatcher, Store, Queues, Logger, Metrics],
    useFactory: (dispatcher: Dispatcher, store: Store, queues: Queues, logger: Logger, metrics: Metrics) => {
      const run = async (tasks: readonly OrderTask[]) => {
        await store.database
          .work((work) => takeInOrders(work, tasks))
          .catch((err: unknown) => {
            logger.warn({ err }, 'Distributed operations could not be taken in');
            // After any other refusal, later tasks would overtake these.
            throw refusal('busy', 'The operations could not be taken in, and wait in their order.');
          });
        dispatcher.wake();
      };
      const handlers = { distributed: { mode: 'batch', run } } as const;
      return new OutboxWorker<OrderTask>({
        queue: distributedQueue,
        handlers,
        settings,
        store,
        queues,
        logger,
        metrics,
      });
    },
  },
];
