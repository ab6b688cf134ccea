import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import { badPageToken, pageSizeOf, refusal, type CallContext, type JobCalls, type JobChoice } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { discardJobs, listJobs, retryJobs, Store } from '@redress/store';

const usualPageSize = 500;

@Serves(services.JobService)
export class JobService implements JobCalls {
  constructor(private readonly store: Store) {}

  listJobs: JobCalls['listJobs'] = (context, { includeWaiting = false, pageSize, pageToken = '0' }) =>
    this.store.callers.serve(context, 'searches', async ({ principal }, work) => {
      assertAdministrator(principal, 'list jobs');
      if (!/^\d{1,15}$/.test(pageToken)) throw badPageToken();
      const size = pageSizeOf(pageSize, usualPageSize);

      const found = await listJobs(work, { includeWaiting, after: Number(pageToken), size: size + 1 });
      const jobs = found.slice(0, size);
      return { jobs, nextPageToken: found.length > size ? String(jobs.at(-1)?.id) : undefined, messages: [] };
    });

  retryJobs: JobCalls['retryJobs'] = (context, choice) => this.change(context, choice, 'retry', retryJobs);

  discardJobs: JobCalls['discardJobs'] = (context, choice) => this.change(context, choice, 'discard', discardJobs);

  private change(context: CallContext, choice: JobChoice, verb: string, change: typeof retryJobs) {
    return this.store.callers.serve(context, 'calls', async ({ principal }, work) => {
      assertAdministrator(principal, `${verb} jobs`);
      if (choice.ids.length > 0 === Boolean(choice.allParked)) {
        throw refusal('badRequest', `Give either the ids of the jobs to ${verb}, or ask for all that are parked.`);
      }
      work.begin();
      return { count: await change(work, choice), messages: [] };
    });
  }
}
