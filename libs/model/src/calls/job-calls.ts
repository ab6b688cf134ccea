import type { Call } from './call.js';

/** `waiting` also covers a job that is on its way to a worker. A parked one is not tried until someone retries it. */
export type JobState = 'waiting' | 'running' | 'parked';

/** One task of a committed write, from the commit until it is done. */
export interface Job {
  readonly id: number;
  /** `notify`, `webhook` and so on. */
  readonly kind: string;
  readonly state: JobState;
  /** The name of the filter, escalation or guide that asked for it. */
  readonly workflow?: string;
  readonly schema?: string;
  readonly entryId?: string;
  readonly createTime: number;
  /** How often it has failed. */
  readonly attempts: number;
  /** Set while it is waiting. */
  readonly nextTryTime?: number;
  /** Why it last failed. */
  readonly reason?: string;
}

/** Some jobs, or else all that are parked. */
export interface JobChoice {
  readonly ids: readonly number[];
  readonly allParked?: boolean;
}

export interface JobCalls {
  listJobs: Call<
    { includeWaiting?: boolean; pageSize?: number; pageToken?: string },
    { jobs: readonly Job[]; nextPageToken?: string }
  >;
  retryJobs: Call<JobChoice, { count: number }>;
  discardJobs: Call<JobChoice, { count: number }>;
}
