import { among, answer, flag, int, name, on, page, paging, shape, size, some, text, time } from './basics.js';
import { origin } from './entries.js';

const mechanism = among('notifier', 'email', 'default');
const fields = some(shape({ id: int, name: text, text }));
const content = { subject: text, text, priority: int, fields };
const notifications = some(
  shape(
    { ...content, id: size, time, acknowledged: flag, code: int, codeText: text },
    { sender: name, schema: name, entryId: name },
  ),
);
const source = shape({ origin, schema: text, operation: text, user: text, time }, { entryId: name });
const roles = some(shape({ id: int, text }));
const task = shape({ ...content, id: text, source, recipients: text, mechanism, schemaId: int, roles });

export const calls = {
  sendNotification: [
    shape(
      { recipients: some(text), text },
      { subject: name, priority: int, mechanism, code: int, codeText: name, idempotencyKey: name },
    ),
    answer({ recipientCount: size }),
  ],
  receiveNotifications: [shape({}, { afterId: size, place: name }), answer({ notifications })],
  acknowledgeNotifications: [shape({ ids: some(size) }, { throughId: size }), answer({ unreadCount: size })],
  listNotifications: [shape({}, { ...paging, unreadOnly: on }), page({ notifications, unreadCount: size })],
  listRegistrations: [shape({}, { login: name }), answer({ registrations: some(shape({ place: text, time })) })],
  listNotificationServers: [shape({}), answer({ servers: some(text) })],
  handOverNotifyTasks: [shape({ tasks: some(task) }), answer()],
};
