import type { MenuExpansionCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { menuItems, menuSource } from './menus.js';
import { messages } from './messages.js';
import { inputValues } from './values.js';

const checked = (texts: Iterable<[string, string]>) =>
  Array.from(texts, ([name, text]) => [map.text.toWire(name), map.at(name, map.text.toWire, text)] as const);

export const keywords: map.Mapping<Readonly<Record<string, string>> | undefined, Map<string, string>> = {
  toWire: (model) => new Map(checked(Object.entries(model ?? {}))),
  fromWire: (given) => (given?.size ? Object.fromEntries(checked(given)) : undefined),
};

export const menuExpansionService = service<MenuExpansionCalls, wire.MenuExpansionServiceDefinition>(
  wire.MenuExpansionServiceDefinition,
  'entry-server',
  {
    expandMenu: {
      request: map.message({
        name: map.nonEmptyText,
        source: map.optional(menuSource),
        schema: map.nonEmptyText,
        values: inputValues,
        keywords,
      }),
      response: map.message({ items: menuItems, messages }),
    },
  },
);
