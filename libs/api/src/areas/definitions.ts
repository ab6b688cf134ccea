import type { RetainedAttribute } from '@redress/model';
import type * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { pageRequest } from './pages.js';
import { diaryItems } from './values.js';

// The parts that every kind of definition has.

export const retained = map.list(
  map.message<RetainedAttribute, wire.RetainedAttribute>({ label: map.text, value: map.text }),
);

export const described = {
  name: map.text,
  helpText: map.text,
  owner: map.text,
  lastChangedBy: map.text,
  modifiedTime: map.timestamp,
  fileTime: map.optional(map.timestamp),
  changeDiary: diaryItems(map.text),
  retained,
};

export const drafted = { name: map.text, helpText: map.text, owner: map.text, changeNote: map.text };

export const listDefinitions = { changedSince: map.optional(map.timestamp), ...pageRequest };
