import { among, answer, int, name, page, paging, shape, size, some, text, time } from './basics.js';

const kind = among('search', 'report', 'macro', 'defaults', 'view', 'preferences');
const item = shape(
  { kind, name: text, content: text, groups: some(int), owner: text, version: size, modifiedTime: time },
  { schema: name },
);
const draft = shape({ kind, name: text, content: text }, { schema: name, groups: some(int, 1) });
const address = shape({ kind, name: text }, { schema: name, owner: name });

export const calls = {
  saveItem: [shape({ item: draft }, { version: size }), answer({ item })],
  getSavedItem: [address, answer({ item })],
  listSavedItems: [shape({}, { kind, schema: name, ...paging }), page({ items: some(item) })],
  deleteSavedItem: [address, answer()],
};
