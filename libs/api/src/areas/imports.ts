import type {
  ExportCalls,
  ImportCalls,
  ImportedObject,
  ImportOptions,
  Item,
  ItemKind,
  SchemaForm,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';

type AnyItem = Item<ItemKind | SchemaForm>;

const item = map.message<AnyItem, wire.Item>({
  kind: map.optionalEnum(map.enumeration(wire.ItemKind)),
  name: map.text,
});

const wholeItem = map.narrowed(
  item,
  (it: AnyItem): it is Item => it.kind !== 'schemaDefinition' && it.kind !== 'schemaView' && it.kind !== 'mailTemplate',
  'is a part of a schema, which cannot be imported',
);

/** For a list in which none means unset. */
function choice<Model, Wire>(each: map.Mapping<Model, Wire>): map.Mapping<readonly Model[] | undefined, Wire[]> {
  const { toWire, fromWire } = map.list(each);
  return {
    toWire: (models) => toWire(models ?? []),
    fromWire: (given) => (given?.length ? fromWire(given) : undefined),
  };
}

const options = map.message<ImportOptions, wire.ImportOptions>({
  dryRun: map.option,
  overwrite: map.option,
  skipUnresolved: map.option,
  items: choice(wholeItem),
  serverNames: choice(map.text),
});

const object = map.message<ImportedObject, wire.ImportedObject>({
  kind: map.prose,
  name: map.prose,
  result: map.enumeration(wire.ImportResult),
  remarks: map.list(map.prose),
  difference: map.optional(map.prose),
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
    deleteKeptObject: { request: map.message({ name: map.text }), response: map.message({ messages }) },
  },
);

export const exportService = service<ExportCalls, wire.ExportServiceDefinition>(
  wire.ExportServiceDefinition,
  'admin-server',
  {
    exportDefinitions: {
      request: map.message({
        items: choice(item),
        format: map.optionalEnum(map.enumeration(wire.ExportFormat)),
        view: map.optional(map.text),
      }),
      response: map.message({ fileName: map.optional(map.text), content: map.bytes, messages }),
    },
  },
);
