import type { JobChoice } from '@redress/model';
import { allPages } from './pages.js';
import type { ClientCalls } from './session.js';

type Chosen = readonly number[] | 'allParked';

const choiceOf = (jobs: Chosen): JobChoice => (jobs === 'allParked' ? { ids: [], allParked: true } : { ids: jobs });

export const jobsOn = (calls: ClientCalls) => ({
  /** The parked jobs, unless told otherwise. */
  list: ({ includeWaiting }: { includeWaiting?: boolean } = {}) =>
    allPages(
      (pageToken) => calls.listJobs({ includeWaiting, pageToken }),
      (page) => page.jobs,
    ),
  retry: (jobs: Chosen) => calls.retryJobs(choiceOf(jobs)),
  discard: (jobs: Chosen) => calls.discardJobs(choiceOf(jobs)),
});
