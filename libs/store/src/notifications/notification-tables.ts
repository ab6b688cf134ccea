import { EntitySchema } from 'typeorm';

const schema = 'redress';
/** The id of the user's entry, so that an inbox follows a renamed user, and never passes to another of the same name. */
const userId = { type: 'text', name: 'user_id' } as const;
const time = { type: 'timestamptz' } as const;

// The notification server writes these four.

/** Its row lock makes a user's notifications commit in the order of their ids. */
const inboxes = new EntitySchema<{ userId: string; lastId: string }>({
  schema,
  name: 'inboxes',
  columns: { userId: { ...userId, primary: true }, lastId: { type: 'bigint', name: 'last_id' } },
});

const notifications = new EntitySchema<{
  userId: string;
  id: string;
  time: Date;
  acknowledged: boolean;
  size: number;
  content: object;
  sender: string | null;
}>({
  schema,
  name: 'notifications',
  columns: {
    userId: { ...userId, primary: true },
    id: { type: 'bigint', primary: true },
    time,
    acknowledged: { type: 'boolean' },
    size: { type: 'integer' },
    content: { type: 'json' },
    sender: { type: 'text', nullable: true },
  },
  indices: [
    { name: 'notifications_time', columns: ['time'] },
    { name: 'notifications_unread', columns: ['userId', 'id'], where: 'NOT acknowledged' },
    { name: 'notifications_sender', columns: ['sender'], where: 'sender IS NOT NULL' },
  ],
});

/** Who has been served for which task, by the notifier or by mail. */
const receipts = new EntitySchema<{ taskId: string; recipient: string; time: Date }>({
  schema,
  name: 'notification_receipts',
  columns: {
    taskId: { type: 'uuid', primary: true, name: 'task_id' },
    recipient: { type: 'text', primary: true },
    time,
  },
  indices: [{ name: 'notification_receipts_time', columns: ['time'] }],
});

const registrations = new EntitySchema<{ id: string; userId: string; place: string; time: Date; renewed: Date }>({
  schema,
  name: 'notification_registrations',
  columns: { id: { type: 'uuid', primary: true }, userId, place: { type: 'text' }, time, renewed: time },
  indices: [{ name: 'notification_registrations_user', columns: ['userId'] }],
});

export const notificationTables = [inboxes, notifications, receipts, registrations];
