import type { FullTextIndex, FullTextIndexCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';

const index = map.message<FullTextIndex, wire.FullTextIndex>({
  schema: map.text,
  field: map.text,
  fieldId: map.count,
  state: map.enumeration(wire.FullTextIndexState),
  entriesDone: map.count64,
  entriesTotal: map.count64,
  bytes: map.count64,
  builtTime: map.optional(map.timestamp),
  entriesWithCutWords: map.count64,
  failure: map.nonEmptyText,
});

export const fullTextIndexService = service<FullTextIndexCalls, wire.FullTextIndexServiceDefinition>(
  wire.FullTextIndexServiceDefinition,
  'fulltext-indexer',
  {
    getFullTextStatus: {
      request: map.message({}),
      response: map.message({
        enabled: map.flag,
        language: map.text,
        backlog: map.count64,
        backlogSeconds: map.defaulting(map.finite, 0),
        parked: map.count64,
        indexes: map.list(index),
        messages,
      }),
    },
    reindexFullText: {
      request: map.message({ schema: map.nonEmptyText, field: map.optional(map.fieldRef) }),
      response: map.message({ count: map.count, messages }),
    },
  },
);
