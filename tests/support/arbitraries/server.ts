import fc from 'fast-check';
import { among, answer, flag, int, name, on, shape, size, some, text, time } from './basics.js';
import { value } from './values.js';

const infoValue = fc.oneof(fc.maxSafeInteger(), text, some(text), among(null));
const items = some(shape({ code: int, name: text, value: infoValue }, { remark: name }));
const getting = [shape({ items: some(text) }), answer({ items })];
const setting = [
  shape({ changes: some(shape({ item: text, value: infoValue })) }),
  answer({ items, refused: some(text) }),
];
const seats = shape({ seats: size, used: size });
const holders = some(shape({ login: text, lastAccessTime: time }));
const licences = { fixed: seats, floating: seats, floatingTimeoutHours: size, holders };

export const calls = {
  getServerInfo: getting,
  setServerInfo: setting,
  getServerStatistics: getting,
  getFullTextInfo: getting,
  setFullTextInfo: setting,
  listSql: [
    shape({ sql: text }, { limit: size, count: on }),
    answer({ columns: some(text), rows: some(shape({ values: some(value) })), more: flag }, { total: size }),
  ],
  getLicences: [shape({}), answer({ ...licences, fullText: shape(licences) })],
};
