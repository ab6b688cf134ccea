import type { BulkCalls, BulkRow, InputValue, MergedRow } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { fieldRefs } from './entries.js';
import { messages } from './messages.js';
import { inputValue } from './values.js';

const cells = map.list<InputValue | undefined, wire.Value>({
  toWire: (cell) => (cell === undefined ? { kind: undefined } : inputValue.toWire(cell)),
  fromWire: (cell) => cell?.kind && inputValue.fromWire(cell),
});

const row: map.Mapping<BulkRow, wire.BulkRow> = {
  toWire: (model) => ({ cells: cells.toWire(model) }),
  fromWire: (given) => cells.fromWire(given?.cells),
};

const mergedRow = map.message<MergedRow, wire.MergedRow>({
  result: map.enumeration(wire.MergeResult),
  entryId: map.nonEmptyText,
  messages,
});

export const bulkService = service<BulkCalls, wire.BulkServiceDefinition>(wire.BulkServiceDefinition, 'entry-server', {
  mergeEntries: {
    request: map.message({
      schema: map.text,
      fields: fieldRefs,
      rows: map.list(row),
      mode: map.defaulting(map.enumeration(wire.MergeMode), 'error'),
      skipRequired: map.option,
      skipPatterns: map.option,
      skipFilters: map.option,
    }),
    response: map.message({ rows: map.list(mergedRow), messages }),
  },
});
