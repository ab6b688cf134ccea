import type { LinkCommandCalls } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { keywords } from './menu-expansion.js';
import { messages } from './messages.js';
import { inputValues, value } from './values.js';

export const linkCommandService = service<LinkCommandCalls, wire.LinkCommandServiceDefinition>(
  wire.LinkCommandServiceDefinition,
  'entry-server',
  {
    runLinkCommand: {
      request: map.message({
        link: map.text,
        schema: map.text,
        elseBranch: map.option,
        action: map.int32,
        value: map.int32,
        values: inputValues,
        keywords,
      }),
      response: map.message({ rows: map.list(map.message({ values: map.list(value) })), more: map.flag, messages }),
    },
  },
);
