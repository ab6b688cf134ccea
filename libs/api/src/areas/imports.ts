import type { ImportCalls, ImportedObject, ImportOptions } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';

const options = map.message<ImportOptions, wire.ImportOptions>({
  dryRun: map.option,
  overwrite: map.option,
  skipUnresolved: map.option,
});

const object = map.message<ImportedObject, wire.ImportedObject>({
  kind: map.prose,
  name: map.prose,
  result: map.enumeration(wire.ImportResult),
  remarks: map.list(map.prose),
});

export const importService = service<ImportCalls, wire.ImportServiceDefinition>(
  wire.ImportServiceDefinition,
  'admin-server',
  {
    importDefinitions: {
      request: map.message({
        options: map.optional(options),
        fileName: map.optional(map.text),
        content: map.bytes,
        totalFollows: map.option,
        totalBytes: map.optional(map.count64),
      }),
      response: map.message({ objects: map.list(object), messages }),
    },
  },
);
