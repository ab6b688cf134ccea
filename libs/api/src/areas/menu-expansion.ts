import type { MenuExpansionCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { menuItems, menuSource } from './menus.js';
import { messages } from './messages.js';
import { inputValues } from './values.js';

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
      }),
      response: map.message({ items: menuItems, messages }),
    },
  },
);
