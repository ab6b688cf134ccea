import type { TraceStep } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';

const shown = map.optional(map.prose);

const step = map.treeNode<TraceStep, wire.TraceStep>({
  toWire: (model): wire.TraceStep => stepParts.toWire(model),
  fromWire: (given): TraceStep => stepParts.fromWire(given),
});

const stepParts: map.Mapping<TraceStep, wire.TraceStep> = map.message({
  kind: map.enumeration(wire.TraceStepKind),
  name: map.prose,
  detail: shown,
  matched: map.optional(map.flag),
  seen: map.list(map.message<TraceStep['seen'][number], wire.SeenValue>({ name: map.prose, value: shown })),
  changes: map.list(
    map.message<TraceStep['changes'][number], wire.TracedChange>({ field: map.prose, before: shown, after: shown }),
  ),
  error: shown,
  microseconds: map.count64,
  steps: map.list(step),
});

export const traceable = { trace: map.option };
export const rehearsable = { ...traceable, dryRun: map.option };
export const traced = { trace: map.optional(step), refused: map.option };
