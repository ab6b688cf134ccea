import { among, answer, name, on, page, paging, shape, size, some, text, time } from './basics.js';

const job = shape(
  { id: size, kind: text, state: among('waiting', 'running', 'parked'), createTime: time, attempts: size },
  { workflow: name, schema: name, entryId: name, nextTryTime: time, reason: name },
);
const onSomeJobs = [shape({ ids: some(size) }, { allParked: on }), answer({ count: size })];

export const calls = {
  listJobs: [shape({}, { ...paging, includeWaiting: on }), page({ jobs: some(job) })],
  retryJobs: onSomeJobs,
  discardJobs: onSomeJobs,
};
