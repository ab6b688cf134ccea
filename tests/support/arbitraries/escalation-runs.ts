import { among, answer, flag, int, name, on, page, paging, shape, size, some, text, time } from './basics.js';

const failure = shape({ schema: text, number: int, reason: text }, { entryId: name });
const run = shape(
  {
    ...{ id: size, escalation: text, state: among('running', 'finished', 'stopped') },
    ...{ dueTime: time, startTime: time, latenessMs: size, durationMs: size },
    ...{ matches: size, actedOn: size, failed: size, firstFailures: some(failure) },
  },
  { requestedBy: name, endTime: time },
);

export const calls = {
  runEscalation: [shape({ name: text }, { wait: on }), answer({ run })],
  listEscalationRuns: [shape({}, { ...paging, escalation: name }), page({ runs: some(run) })],
  findEscalationMatches: [
    shape({ escalationId: size, schemaId: size, limit: size }, { after: name, last: name }),
    answer({ entryIds: some(text) }, { last: name }),
  ],
  workEscalationBatch: [shape({ batchId: text }), answer({ done: flag })],
};
