import type { EntryEvent, WatchCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { entry, projection } from './entries.js';
import { qualification } from './expressions.js';
import { messages } from './messages.js';

const event = map.message<EntryEvent, wire.EntryEvent>({
  kind: map.enumeration(wire.EntryEventKind),
  entry,
  changedFields: map.list(map.text),
  user: map.text,
  time: map.timestamp,
});

export const watchService = service<WatchCalls, wire.WatchServiceDefinition>(
  wire.WatchServiceDefinition,
  'entry-server',
  {
    watchEntries: {
      request: map.message({
        schema: map.text,
        qualification: map.optional(qualification),
        plainLike: map.option,
        projection: map.defaulting(projection, { fields: 'all' }),
        cursor: map.nonEmptyText,
      }),
      response: map.message({ events: map.list(event), cursor: map.text, messages }),
      endless: true,
    },
  },
);
