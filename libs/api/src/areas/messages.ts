import type { Message } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';

export const messageType = map.enumeration(wire.MessageType);

export const messages = map.list(
  map.message<Message, wire.Message>({
    type: messageType,
    number: map.int32,
    text: map.prose,
    schema: map.optional(map.prose),
    field: map.optional(map.prose),
    value: map.optional(map.prose),
  }),
);
