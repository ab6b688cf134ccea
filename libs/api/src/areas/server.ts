import type { InfoChange, InfoItem, InfoValue, Licences, Seats, ServerCalls, SqlRows } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { value } from './values.js';

const texts = map.list(map.text);

const infoValue: map.Mapping<InfoValue, wire.InfoValue> = {
  toWire(given = null) {
    if (given === null) return { kind: undefined };
    if (typeof given === 'number') return { kind: { $case: 'integer', value: map.int64.toWire(given) } };
    if (typeof given === 'string') return { kind: { $case: 'text', value: map.text.toWire(given) } };
    return { kind: { $case: 'words', value: { words: texts.toWire(given) } } };
  },
  fromWire(given) {
    switch (given?.kind?.$case) {
      case 'integer':
        return map.int64.fromWire(given.kind.value);
      case 'text':
        return map.text.fromWire(given.kind.value);
      case 'words':
        return texts.fromWire(given.kind.value.words);
      case undefined:
        return null;
    }
  },
};

const items = map.list(
  map.message<InfoItem, wire.InfoItem>({ code: map.int32, name: map.text, value: infoValue, remark: map.nonEmptyText }),
);
const changes = map.list(map.message<InfoChange, wire.InfoChange>({ item: map.text, value: infoValue }));
const update = { items, refused: texts, messages };
const seats = map.message<Seats, wire.Seats>({ seats: map.count, used: map.count });
const licences = {
  fixed: seats,
  floating: seats,
  floatingTimeoutHours: map.count,
  holders: map.list(
    map.message<Licences['holders'][number], wire.SeatHolder>({ login: map.text, lastAccessTime: map.timestamp }),
  ),
};

export const serverService = service<ServerCalls, wire.ServerServiceDefinition>(
  wire.ServerServiceDefinition,
  'admin-server',
  {
    getServerInfo: { request: map.message({ items: texts }), response: map.message({ items, messages }) },
    setServerInfo: { request: map.message({ changes }), response: map.message(update) },
    getServerStatistics: { request: map.message({ items: texts }), response: map.message({ items, messages }) },
    getFullTextInfo: { request: map.message({ items: texts }), response: map.message({ items, messages }) },
    setFullTextInfo: { request: map.message({ changes }), response: map.message(update) },
    listSql: {
      request: map.message({ sql: map.text, limit: map.optional(map.count), count: map.option }),
      response: map.message({
        columns: texts,
        rows: map.list(map.message<SqlRows['rows'][number], wire.SqlRow>({ values: map.list(value) })),
        more: map.flag,
        total: map.optional(map.count),
        messages,
      }),
    },
    getLicences: {
      request: map.message({}),
      response: map.message({
        ...licences,
        fullText: map.message<Licences, wire.FullTextLicences>(licences),
        messages,
      }),
    },
  },
);
