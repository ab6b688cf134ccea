import type {
  ChangedDefinition,
  CheckCalls,
  CheckFinding,
  DefinitionRef,
  DefinitionVersion,
  HistoryCalls,
  ItemKind,
  SchemaForm,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

const wholeKind = map.narrowed(
  map.enumeration(wire.ItemKind),
  (kind: ItemKind | SchemaForm): kind is ItemKind =>
    kind !== 'schemaDefinition' && kind !== 'schemaView' && kind !== 'mailTemplate',
  'is a part of a schema, which has no history of its own',
);
const only = map.optional(map.message<DefinitionRef, wire.DefinitionRef>({ kind: wholeKind, name: map.text }));

const changes = map.list(
  map.message<ChangedDefinition, wire.ChangedDefinition>({
    kind: map.prose,
    name: map.prose,
    change: map.enumeration(wire.DefinitionChangeKind),
    difference: map.optional(map.prose),
  }),
);

const version = map.message<DefinitionVersion, wire.DefinitionVersion>({
  version: map.count64,
  user: map.text,
  time: map.timestamp,
  changes,
  changeCount: map.count,
});

export const definitionHistoryService = service<HistoryCalls, wire.DefinitionHistoryServiceDefinition>(
  wire.DefinitionHistoryServiceDefinition,
  'admin-server',
  {
    listDefinitionVersions: {
      request: map.message({ only, ...pageRequest }),
      response: map.message({ versions: map.list(version), ...pageResponse }),
    },
    getDefinitionVersion: {
      request: map.message({ version: map.count64, only }),
      response: map.message({ version, messages }),
    },
    rollBackDefinitions: {
      request: map.message({ version: map.count64, only, dryRun: map.option, discardData: map.option }),
      response: map.message({ version: map.optional(map.count64), changes, messages }),
    },
  },
);

const finding = map.message<CheckFinding, wire.CheckFinding>({
  severity: map.enumeration(wire.CheckSeverity),
  topic: map.enumeration(wire.CheckTopic),
  kind: map.prose,
  name: map.prose,
  text: map.prose,
});

export const checkService = service<CheckCalls, wire.CheckServiceDefinition>(
  wire.CheckServiceDefinition,
  'admin-server',
  {
    checkDefinitions: { request: map.message({}), response: map.message({ findings: map.list(finding), messages }) },
  },
);
