import type { NotifyMechanism } from '../definitions/actions.js';
import type { FieldText, NotifyTask, Task } from '../tasks.js';
import type { Call, CallContext, Outcome } from './call.js';

/** The two codes that Remedy gives a meaning. Any other is between the sender and the receiver. */
export const notifyCodes = { notificationSystem: 1, workflow: 2 } as const;

/** A listener hears from the server at least this often. */
export const heartbeatSeconds = 20;

/** What one recipient is told. */
export interface NotificationContent {
  readonly subject: string;
  readonly text: string;
  readonly priority: number;
  readonly code: number;
  readonly codeText: string;
  /** The user who sent it. Unset if workflow did. */
  readonly sender?: string;
  /** The entry that it is about, if the recipient may see that entry. */
  readonly schema?: string;
  readonly entryId?: string;
  readonly fields: readonly FieldText[];
}

export interface Notification extends NotificationContent {
  /** Each user's notifications are numbered from 1, in the order of delivery. */
  readonly id: number;
  readonly time: number;
  readonly acknowledged: boolean;
}

export interface SendNotification {
  /** Logins. An administrator can also name groups and mail addresses. */
  readonly recipients: readonly string[];
  readonly text: string;
  readonly subject?: string;
  readonly priority?: number;
  /** Unset means the notifier, the only one for those who are not administrators. */
  readonly mechanism?: NotifyMechanism;
  readonly code?: number;
  readonly codeText?: string;
  /** Calls of one sender with the same key reach each recipient once. */
  readonly idempotencyKey?: string;
}

export interface Listening {
  /** Leaves out this id and all before it. */
  readonly afterId?: number;
  /** Where the listener is, in its own words. */
  readonly place?: string;
}

export interface Registration {
  readonly place: string;
  readonly time: number;
}

export interface InboxPage {
  readonly unreadOnly?: boolean;
  readonly pageSize?: number;
  readonly pageToken?: string;
}

export interface NotificationCalls {
  sendNotification: Call<SendNotification, { recipientCount: number }>;
  /** An empty batch says that the registration stands. The first batch always is one. */
  receiveNotifications: (
    context: CallContext,
    request: Listening,
  ) => AsyncIterable<{ notifications: readonly Notification[] } & Outcome>;
  acknowledgeNotifications: Call<{ ids: readonly number[]; throughId?: number }, { unreadCount: number }>;
  /** Newest first. */
  listNotifications: Call<
    InboxPage,
    { notifications: readonly Notification[]; unreadCount: number; nextPageToken?: string }
  >;
  listRegistrations: Call<{ login?: string }, { registrations: readonly Registration[] }>;
  listNotificationServers: Call<object, { servers: readonly string[] }>;
}

/** A notify task, as the filter worker hands it over. */
export type NotifyOrder = Omit<NotifyTask, 'kind'> & Pick<Task, 'id' | 'source'>;

/** Between services only. */
export interface NotifyTaskCalls {
  /** Once it has answered, the tasks are the notification server's. Handing one over again changes nothing. */
  handOverNotifyTasks: Call<{ tasks: readonly NotifyOrder[] }>;
}
