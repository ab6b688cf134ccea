import { refusal, type Job } from '@redress/model';
import { InvalidArgumentError, type Command } from 'commander';
import {
  clientCommand,
  commandGroup,
  loadLayout,
  withClient,
  withInput,
  type AccessOptions,
} from './client-command.js';
import { counted } from './output/wording.js';

type Options = AccessOptions & { readonly all?: boolean };

function jobIds(text: string, earlier: readonly number[] = []): number[] {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a number from "redress jobs list".');
  return [...earlier, Number(text)];
}

async function linesOf(jobs: readonly Job[]): Promise<string[]> {
  const { table, timeText } = await loadLayout();
  const rows = jobs.map((job) => [
    String(job.id),
    job.kind,
    job.workflow ?? '',
    job.schema ?? '',
    job.entryId ?? '',
    String(job.attempts),
    job.nextTryTime === undefined ? job.state : timeText(job.nextTryTime),
    job.reason ?? '',
  ]);
  return table(['Job', 'Kind', 'Workflow', 'Schema', 'Entry', 'Attempts', 'Next try', 'Reason'], rows);
}

const list = (options: Options) =>
  withClient(options, async (client, output) => {
    const jobs = await client.jobs.list({ includeWaiting: options.all });
    if (jobs.length === 0) output.remark(options.all ? 'There are no jobs.' : 'No job is parked.');
    return { data: { jobs, messages: jobs.messages }, lines: () => linesOf(jobs) };
  });

const change = (action: 'retry' | 'discard', done: string) => (ids: number[] | undefined, options: Options) =>
  withInput(options, () => {
    if (Boolean(ids?.length) === Boolean(options.all)) {
      throw refusal(
        'badRequest',
        `Give either the numbers of the jobs to ${action}, or --all for all that are parked.`,
      );
    }
    return async (client) => {
      const data = await client.jobs[action](options.all ? 'allParked' : (ids ?? []));
      return { data: { ...data }, lines: () => [`${done} ${counted(data.count, 'job')}.`] };
    };
  });

export function addJobCommands(program: Command): void {
  const jobs = commandGroup(program, 'jobs').description('see, retry and discard the work that follows writes');
  clientCommand(jobs, 'list')
    .description('list the parked jobs, and why they failed')
    .option('--all', 'also those that are waiting or running')
    .action(list);
  clientCommand(jobs, 'retry')
    .description('try jobs again now')
    .argument('[jobs...]', 'their numbers', jobIds)
    .option('--all', 'all that are parked')
    .action(change('retry', 'Queued'));
  clientCommand(jobs, 'discard')
    .description('drop jobs for good')
    .argument('[jobs...]', 'their numbers', jobIds)
    .option('--all', 'all that are parked')
    .action(change('discard', 'Discarded'));
}
