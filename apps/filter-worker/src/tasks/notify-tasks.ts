import { Injectable, type Provider } from '@nestjs/common';
import { internalServices } from '@redress/api';
import type { NotifyTaskCalls } from '@redress/model';
import { InternalClient, internalClient } from '@redress/service-kit';
import type { BatchRunner, TaskOf } from './task-runners.js';

class NotificationServers extends InternalClient<NotifyTaskCalls> {}

/** Hands tasks to the notification server, which parks those that it cannot serve in full. */
@Injectable()
export class NotifyTasks implements BatchRunner<'notify'> {
  constructor(private readonly servers: NotificationServers) {}

  async run(tasks: readonly TaskOf<'notify'>[]): Promise<void> {
    await this.servers.calls.handOverNotifyTasks({ tasks });
  }
}

export const notifyProviders = (addresses: readonly string[]): Provider[] => [
  internalClient(NotificationServers, internalServices.NotifyTaskService, addresses),
  NotifyTasks,
];
