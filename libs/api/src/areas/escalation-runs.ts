import type { EscalationFailure, EscalationRun, EscalationRunCalls, EscalationWorkCalls } from '@redress/model';
import * as internal from '../generated/index.redress.internal.v1.js';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

const failure = map.message<EscalationFailure, wire.EscalationFailure>({
  schema: map.text,
  entryId: map.nonEmptyText,
  number: map.int32,
  reason: map.prose,
});

const run = map.message<EscalationRun, wire.EscalationRun>({
  id: map.count64,
  escalation: map.text,
  state: map.enumeration(wire.EscalationRunState),
  requestedBy: map.nonEmptyText,
  dueTime: map.timestamp,
  startTime: map.timestamp,
  endTime: map.optional(map.timestamp),
  latenessMs: map.count64,
  durationMs: map.count64,
  matches: map.count64,
  actedOn: map.count64,
  failed: map.count64,
  firstFailures: map.list(failure),
});

export const escalationRunService = service<EscalationRunCalls, wire.EscalationRunServiceDefinition>(
  wire.EscalationRunServiceDefinition,
  'escalation-daemon',
  {
    runEscalation: {
      request: map.message({ name: map.text, wait: map.option }),
      response: map.message({ run, messages }),
    },
    listEscalationRuns: {
      request: map.message({ escalation: map.nonEmptyText, ...pageRequest }),
      response: map.message({ runs: map.list(run), ...pageResponse }),
    },
  },
);

export const escalationWorkService = service<EscalationWorkCalls, internal.EscalationWorkServiceDefinition>(
  internal.EscalationWorkServiceDefinition,
  'entry-server',
  {
    findEscalationMatches: {
      request: map.message({
        escalationId: map.count,
        schemaId: map.count,
        after: map.nonEmptyText,
        last: map.nonEmptyText,
        limit: map.count,
      }),
      response: map.message({ entryIds: map.list(map.text), last: map.nonEmptyText, messages }),
    },
    workEscalationBatch: {
      request: map.message({ batchId: map.text }),
      response: map.message({ done: map.flag, messages }),
    },
  },
);
