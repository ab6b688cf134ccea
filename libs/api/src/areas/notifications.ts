import type { FieldText, Notification, NotificationCalls, Registration } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

export const notifiedField = map.message<FieldText, wire.NotifiedField>({
  id: map.int32,
  name: map.prose,
  text: map.prose,
});

const notifications = map.list(
  map.message<Notification, wire.Notification>({
    id: map.count64,
    time: map.timestamp,
    acknowledged: map.flag,
    subject: map.prose,
    text: map.prose,
    priority: map.int32,
    code: map.int32,
    codeText: map.prose,
    sender: map.nonEmptyText,
    schema: map.nonEmptyText,
    entryId: map.nonEmptyText,
    fields: map.list(notifiedField),
  }),
);

const registration = map.message<Registration, wire.Registration>({ place: map.text, time: map.timestamp });

export const notificationService = service<NotificationCalls, wire.NotificationServiceDefinition>(
  wire.NotificationServiceDefinition,
  'ntserverd',
  {
    sendNotification: {
      request: map.message({
        recipients: map.list(map.text),
        text: map.text,
        subject: map.nonEmptyText,
        priority: map.optional(map.int32),
        mechanism: map.optionalEnum(map.enumeration(wire.NotifyMechanism)),
        code: map.optional(map.int32),
        codeText: map.nonEmptyText,
        idempotencyKey: map.nonEmptyText,
      }),
      response: map.message({ recipientCount: map.count, messages }),
    },
    receiveNotifications: {
      request: map.message({ afterId: map.optional(map.count64), place: map.nonEmptyText }),
      response: map.message({ notifications, messages }),
      endless: true,
    },
    acknowledgeNotifications: {
      request: map.message({ ids: map.list(map.count64), throughId: map.optional(map.count64) }),
      response: map.message({ unreadCount: map.count64, messages }),
    },
    listNotifications: {
      request: map.message({ unreadOnly: map.option, ...pageRequest }),
      response: map.message({ notifications, unreadCount: map.count64, ...pageResponse }),
    },
    listRegistrations: {
      request: map.message({ login: map.nonEmptyText }),
      response: map.message({ registrations: map.list(registration), messages }),
    },
    listNotificationServers: {
      request: map.message({}),
      response: map.message({ servers: map.list(map.text), messages }),
    },
  },
);
