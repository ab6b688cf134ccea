import type { InboxPage, Notification, Outcome, SendNotification } from '@redress/model';
import { listen, type ListenOptions } from './listening.js';
import { allPages, listed, type Listed } from './pages.js';
import { dateOf } from './plain-values.js';
import type { CallOptions, ClientCalls } from './session.js';

export interface PlainNotification extends Omit<Notification, 'time'> {
  readonly time: Date;
}

export interface NotificationPage extends Outcome {
  /** Newest first. */
  readonly notifications: PlainNotification[];
  readonly unreadCount: number;
  readonly nextPageToken?: string;
}

const plain = (notification: Notification): PlainNotification => ({ ...notification, time: dateOf(notification.time) });

/** The user's own notifications, and a way to send some. */
export class Notifications {
  readonly #calls: ClientCalls;
  readonly #closing: AbortSignal;

  constructor(calls: ClientCalls, closing: AbortSignal) {
    this.#calls = calls;
    this.#closing = closing;
  }

  send(
    recipients: string | readonly string[],
    text: string,
    options: Omit<SendNotification, 'recipients' | 'text'> & CallOptions = {},
  ): Promise<{ recipientCount: number } & Outcome> {
    return this.#calls.sendNotification({ ...options, recipients: [recipients].flat(), text }, options);
  }

  /** All of the last 30 days, oldest first. */
  async list({ unreadOnly }: Pick<InboxPage, 'unreadOnly'> = {}): Promise<Listed<PlainNotification>> {
    const all = await allPages(
      (pageToken) => this.page({ unreadOnly, pageSize: 1000, pageToken }),
      (page) => page.notifications,
    );
    return listed(all.toReversed(), all.messages);
  }

  async page(options: InboxPage & CallOptions = {}): Promise<NotificationPage> {
    const page = await this.#calls.listNotifications(options, options);
    return { ...page, notifications: page.notifications.map(plain) };
  }

  /** By id, or all up to an id. */
  acknowledge(
    which: number | readonly number[] | { readonly throughId: number },
    options?: CallOptions,
  ): Promise<{ unreadCount: number } & Outcome> {
    const request = typeof which === 'object' && 'throughId' in which ? { ...which, ids: [] } : { ids: [which].flat() };
    return this.#calls.acknowledgeNotifications(request, options);
  }

  /**
   * Gives what is not acknowledged and then whatever comes, in batches, until the signal or the closing of the client
   * ends it. Once registered, it reconnects by itself and repeats nothing. It acknowledges nothing.
   */
  async *listen(options: ListenOptions = {}): AsyncGenerator<PlainNotification[]> {
    const signal = AbortSignal.any([this.#closing, ...(options.signal ? [options.signal] : [])]);
    for await (const batch of listen(this.#calls, { ...options, signal })) yield batch.map(plain);
  }

  /** Where a user is listening. Only an administrator can ask about another. */
  async registrations(login?: string): Promise<Listed<{ place: string; time: Date }>> {
    const { registrations, messages } = await this.#calls.listRegistrations({ login });
    return listed(
      registrations.map(({ place, time }) => ({ place, time: dateOf(time) })),
      messages,
    );
  }

  async servers(): Promise<Listed<string>> {
    const { servers, messages } = await this.#calls.listNotificationServers({});
    return listed(servers, messages);
  }
}
