import type { NotifyOrder, NotifyTaskCalls, TaskSource } from '@redress/model';
import * as internal from '../generated/index.redress.internal.v1.js';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { origin } from './entries.js';
import { messages } from './messages.js';
import { notifiedField } from './notifications.js';

const source = map.message<TaskSource, internal.NotifySource>({
  origin,
  schema: map.text,
  entryId: map.nonEmptyText,
  operation: map.text,
  user: map.text,
  time: map.timestamp,
});

const task = map.message<NotifyOrder, internal.NotifyTask>({
  id: map.text,
  source,
  recipients: map.prose,
  mechanism: map.enumeration(wire.NotifyMechanism),
  priority: map.int32,
  subject: map.prose,
  text: map.prose,
  schemaId: map.int32,
  fields: map.list(notifiedField),
  roles: map.list(map.message<NotifyOrder['roles'][number], internal.RoleField>({ id: map.int32, text: map.prose })),
});

export const notifyTaskService = service<NotifyTaskCalls, internal.NotifyTaskServiceDefinition>(
  internal.NotifyTaskServiceDefinition,
  'ntserverd',
  { handOverNotifyTasks: { request: map.message({ tasks: map.list(task) }), response: map.message({ messages }) } },
);
