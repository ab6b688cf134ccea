import type { Binding, EventCalls, EventCounts, EventListener, Label, NetworkEvent, RecentEvent } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';

export const labels = map.list(map.message<Label, wire.Label>({ name: map.text, value: map.text }));

const binding = map.message<Binding, wire.Binding>({
  oid: map.text,
  type: map.defaulting(map.enumeration(wire.BindingType), 'text'),
  value: map.text,
});

export const networkEvent = map.oneOf<NetworkEvent, wire.NetworkEvent>({
  trap: map.message({ source: map.text, oid: map.text, enterprise: map.text, bindings: map.list(binding) }),
  alert: map.message({
    source: map.text,
    status: map.defaulting(map.enumeration(wire.AlertStatus), 'firing'),
    labels,
    annotations: labels,
    fingerprint: map.text,
    url: map.text,
    startTime: map.optional(map.timestamp),
  }),
});

const counts = map.message<EventCounts, wire.EventCounts>({
  received: map.count64,
  refused: map.count64,
  unmatched: map.count64,
  ignored: map.count64,
  created: map.count64,
  repeated: map.count64,
  cleared: map.count64,
  failed: map.count64,
  dropped: map.count64,
  waiting: map.count64,
  overflowed: map.count64,
});

const listener = map.message<EventListener, wire.EventListener>({
  kind: map.enumeration(wire.EventListenerKind),
  machine: map.text,
  host: map.text,
  port: map.count,
  startTime: map.timestamp,
  accepts: map.list(map.text),
  engineId: map.nonEmptyText,
});

const outcome = map.enumeration(wire.EventOutcome);

const recentEvent = map.message<RecentEvent, wire.RecentEvent>({
  time: map.timestamp,
  source: map.text,
  event: map.optional(networkEvent),
  outcome,
  count: map.count64,
  translation: map.nonEmptyText,
  schema: map.nonEmptyText,
  entryId: map.nonEmptyText,
  reason: map.nonEmptyText,
});

export const eventService = service<EventCalls, wire.EventServiceDefinition>(
  wire.EventServiceDefinition,
  'event-daemon',
  {
    getEventStatus: {
      request: map.message({}),
      response: map.message({ listeners: map.list(listener), counts, obstacle: map.nonEmptyText, messages }),
    },
    listRecentEvents: {
      request: map.message({ outcome: map.optionalEnum(outcome), limit: map.optional(map.count) }),
      response: map.message({ events: map.list(recentEvent), messages }),
    },
  },
);
