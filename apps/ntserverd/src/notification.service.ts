import { services } from '@redress/api';
import type { CallContext, InboxPage, Listening, NotificationCalls, SendNotification } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Sending } from './delivery/sending.js';
import { Inbox } from './listening/inbox.js';

@Serves(services.NotificationService)
export class NotificationService implements NotificationCalls {
  constructor(
    private readonly store: Store,
    private readonly sending: Sending,
    private readonly inbox: Inbox,
  ) {}

  async sendNotification(context: CallContext, request: SendNotification) {
    return { recipientCount: await this.sending.send(context, request), messages: [] };
  }

  async *receiveNotifications(context: CallContext, request: Listening) {
    for await (const notifications of this.inbox.receive(context, request)) yield { notifications, messages: [] };
  }

  async acknowledgeNotifications(context: CallContext, request: { ids: readonly number[]; throughId?: number }) {
    return { ...(await this.inbox.acknowledge(context, request.ids, request.throughId)), messages: [] };
  }

  async listNotifications(context: CallContext, request: InboxPage) {
    return { ...(await this.inbox.page(context, request)), messages: [] };
  }

  async listRegistrations(context: CallContext, { login }: { login?: string }) {
    return { registrations: await this.inbox.registrations(context, login), messages: [] };
  }

  async listNotificationServers(context: CallContext) {
    const { catalog } = await this.store.callers.identify(context);
    return { servers: [catalog.settings.serverName], messages: [] };
  }
}
