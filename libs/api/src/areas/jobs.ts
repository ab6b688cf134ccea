import type { Job, JobCalls, JobChoice } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

const job = map.message<Job, wire.Job>({
  id: map.count64,
  kind: map.text,
  state: map.enumeration(wire.JobState),
  workflow: map.nonEmptyText,
  schema: map.nonEmptyText,
  entryId: map.nonEmptyText,
  createTime: map.timestamp,
  attempts: map.count,
  nextTryTime: map.optional(map.timestamp),
  reason: map.nonEmptyText,
});

const choice = map.message<JobChoice, wire.RetryJobsRequest>({ ids: map.list(map.count64), allParked: map.option });
const counted = { count: map.count, messages };

export const jobService = service<JobCalls, wire.JobServiceDefinition>(wire.JobServiceDefinition, 'filter-worker', {
  listJobs: {
    request: map.message({ includeWaiting: map.option, ...pageRequest }),
    response: map.message({ jobs: map.list(job), ...pageResponse }),
  },
  retryJobs: { request: choice, response: map.message(counted) },
  discardJobs: { request: choice, response: map.message(counted) },
});
