import type { Client } from '@redress/client';
import { coreFields, limits, Refusal, refusal, warning, type Message, type Outcome } from '@redress/model';
import { Option, type Command } from 'commander';
import { clientCommand, withInput, type AccessOptions } from '../client-command.js';
import { count } from '../input/option-values.js';
import { counted } from '../output/wording.js';
import { hasFailed, leftAfterWaiting, operationLines } from './operations.js';

interface Options extends AccessOptions {
  readonly where?: string;
  readonly mapping?: string;
  readonly peer?: string;
  readonly toSchema?: string;
  readonly wait?: boolean;
  readonly timeout?: number;
}

type Queued = { readonly operationIds: readonly string[] } & Outcome;
type Queue = (client: Client, schema: string, ids: readonly string[], options: Options) => Promise<Queued>;

/** By pages, since a stream ends at the setting `maxEntriesPerList`. All are found before any is touched. */
async function idsMatching({ calls }: Client, schema: string, qualification: string): Promise<string[]> {
  const { allPages } = await import('@redress/client');
  const sort = [{ field: coreFields.entryId, descending: false }];
  const search = { schema, qualification, sort, projection: { fields: [] }, pageSize: limits.pageSize };
  return allPages(
    (pageToken) => calls.listEntries({ ...search, pageToken }),
    ({ entries }) => entries.map(({ id }) => id),
  );
}

/** Each call queues all its entries or none. */
async function inBatches(ids: readonly string[], queue: (batch: string[]) => Promise<Queued>): Promise<Queued> {
  const batches: Queued[] = [];
  for (let done = 0; done < ids.length; done += limits.pageSize) {
    try {
      batches.push(await queue(ids.slice(done, done + limits.pageSize)));
    } catch (thrown) {
      if (done === 0 || !(thrown instanceof Refusal)) throw thrown;
      const text = `The first ${done} entries, up to ${ids[done - 1] ?? ''}, were queued and stay so.`;
      throw new Refusal([...thrown.messages, warning('othersWereSet', text)]);
    }
  }
  const messages: Message[] = batches.flatMap((it) => it.messages);
  return { operationIds: batches.flatMap((it) => it.operationIds), messages };
}

const queueing = (noun: string, queue: Queue) => (schema: string, given: string[], options: Options) =>
  withInput(options, () => {
    const { where, timeout } = options;
    if (given.length > 0 === (where !== undefined)) throw refusal('badRequest', 'Give either entry ids or --where.');
    if (where?.trim() === '') throw refusal('badRequest', 'The qualification is empty. For all entries, give "1 = 1".');

    return async (client, output) => {
      const ids = where === undefined ? [...new Set(given)] : await idsMatching(client, schema, where);
      if (ids.length === 0) output.remark('No entry matches.');
      const queued = await inBatches(ids, (batch) => queue(client, schema, batch, options));
      const total = counted(queued.operationIds.length, noun);
      if (!options.wait) return { data: { ...queued }, lines: () => [`Queued ${total}.`] };

      const awaited = { ids: queued.operationIds, among: { schema }, timeout };
      const { operations, cancelledIds, running } = await leftAfterWaiting(client, output, awaited);
      const data = { ...queued, operations, cancelledIds };
      const failed = operations.filter(hasFailed).length;
      if (failed + cancelledIds.length + running === 0) return { data, lines: () => [`Finished ${total}.`] };

      process.exitCode = 1;
      const summary = `Of ${total}, ${cancelledIds.length} cancelled, ${failed} failed and ${running} still pending.`;
      return {
        data,
        lines: async () => [...(operations.length > 0 ? [...(await operationLines(operations)), ''] : []), summary],
      };
    };
  });

const onEntries = (dso: Command, verb: string): Command =>
  clientCommand(dso, `${verb} <schema> [ids...]`)
    .option('--where <qualification>', 'the entries that match, in place of ids')
    .option('--wait', 'wait until it is done, and exit with 1 if any of it fails or is cancelled')
    .addOption(new Option('--timeout <seconds>', 'wait no longer than this').argParser(count).implies({ wait: true }));

export function addEntryOperations(dso: Command): void {
  onEntries(dso, 'transfer')
    .description('send entries to a peer')
    .option('--mapping <name>', "if not that of the entry's own fields, or the schema's default")
    .option('--peer <name>', 'the server to send to')
    .option('--to-schema <name>', 'the schema there')
    .action(
      queueing('transfer', ({ distributed }, schema, ids, { mapping, peer, toSchema }) =>
        distributed.transfer(schema, ids, { mapping, peer, toSchema }),
      ),
    );
  onEntries(dso, 'return')
    .description('hand entries back to the installs that handed them over')
    .action(queueing('return', ({ distributed }, schema, ids) => distributed.return(schema, ids)));
  onEntries(dso, 'delete')
    .description("delete the entries' read-only copies at peers; the entries stay")
    .option('--peer <name>', 'only at this peer')
    .option('--to-schema <name>', 'only in this schema there')
    .action(
      queueing('deletion', ({ distributed }, schema, ids, { peer, toSchema }) =>
        distributed.deleteCopies(schema, ids, { peer, toSchema }),
      ),
    );
}
