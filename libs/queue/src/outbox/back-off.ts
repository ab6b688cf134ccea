import type { QueueSettings } from '../queue-settings.js';

export type RetrySettings = Pick<QueueSettings, 'REDRESS_JOB_ATTEMPTS' | 'REDRESS_JOB_BACKOFF_MS'>;

const longestPause = 3_600_000;

/** Milliseconds until the next try of a job that has failed so often, or undefined if it is to be parked. */
export const pauseAfter = (failures: number, settings: RetrySettings): number | undefined =>
  failures < settings.REDRESS_JOB_ATTEMPTS
    ? Math.min(settings.REDRESS_JOB_BACKOFF_MS * 2 ** (failures - 1), longestPause)
    : undefined;
