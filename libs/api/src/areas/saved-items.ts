import type { SavedItem, SavedItemAddress, SavedItemCalls, SavedItemDraft } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

const kind = map.enumeration(wire.SavedKind);
const named = { kind, name: map.text, schema: map.nonEmptyText };
const groups = map.list(map.int32);

const groupsIfAny: map.Mapping<readonly number[] | undefined, number[]> = {
  toWire: (model) => groups.toWire(model ?? []),
  fromWire: (given) => (given?.length ? groups.fromWire(given) : undefined),
};

const item = map.message<SavedItem, wire.SavedItem>({
  ...named,
  content: map.text,
  groups,
  owner: map.text,
  version: map.count,
  modifiedTime: map.timestamp,
});
const draft = map.message<SavedItemDraft, wire.SavedItemDraft>({ ...named, content: map.text, groups: groupsIfAny });
const address = map.message<SavedItemAddress, wire.GetSavedItemRequest>({ ...named, owner: map.nonEmptyText });

export const savedItemService = service<SavedItemCalls, wire.SavedItemServiceDefinition>(
  wire.SavedItemServiceDefinition,
  'entry-server',
  {
    saveItem: {
      request: map.message({ item: draft, version: map.optional(map.count) }),
      response: map.message({ item, messages }),
    },
    getSavedItem: { request: address, response: map.message({ item, messages }) },
    listSavedItems: {
      request: map.message({ kind: map.optionalEnum(kind), schema: map.nonEmptyText, ...pageRequest }),
      response: map.message({ items: map.list(item), ...pageResponse }),
    },
    deleteSavedItem: { request: address, response: map.message({ messages }) },
  },
);
