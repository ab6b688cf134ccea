import type { AdminExtension, AdminExtensionCalls, AdminExtensionDraft } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { definitionCalls } from './definition-calls.js';
import { described, drafted } from './definitions.js';
import { messages } from './messages.js';

const parts = { groups: map.list(map.int32), command: map.text };

const fiveCalls = definitionCalls(
  'adminExtension',
  map.message<AdminExtension, wire.AdminExtension>({ ...described, ...parts }),
  map.draft<AdminExtensionDraft, wire.AdminExtensionDraft>(wire.AdminExtensionDraft, { ...drafted, ...parts }),
);

export const adminExtensionService = service<AdminExtensionCalls, wire.AdminExtensionServiceDefinition>(
  wire.AdminExtensionServiceDefinition,
  'admin-server',
  {
    ...fiveCalls,
    executeAdminExtension: {
      request: map.message({ name: map.text }),
      response: map.message({ output: map.prose, messages }),
    },
  },
);
