import { requireAccess } from '@redress/access';
import { services } from '@redress/api';
import {
  bySeverity,
  limits,
  refusal,
  type BulkCalls,
  type BulkRow,
  type CallContext,
  type MergedRow,
  type MergeEntries,
} from '@redress/model';
import { asRefusal, Logger, Serves } from '@redress/service-kit';
import { takenEntryIds } from '@redress/store';
import { mergeGroup, mergeOf, takesGroups } from './bulk-group.js';
import { idsGiven, runsOf, type Run } from './bulk-runs.js';
import { CallRunner } from './call-runner.js';
import type { EntryCall } from './entry-call.js';
import { assertMayMerge, merge } from './merging.js';

/** Fewer rows than this are as quickly merged one by one. */
const smallestGroup = 3;

@Serves(services.BulkService)
export class BulkService implements BulkCalls {
  constructor(
    private readonly runner: CallRunner,
    private readonly logger: Logger,
  ) {}

  async mergeEntries(context: CallContext, request: MergeEntries) {
    if (request.rows.length > limits.pageSize) {
      throw refusal('pastLimit', `One call merges at most ${limits.pageSize} rows.`);
    }
    const answers: MergedRow[][] = [];
    for (const { kind, rows } of await this.runner.serve(context, 'calls', (call) => plan(call, request))) {
      answers.push(
        await (kind === 'alone' ? this.#alone(context, request, rows) : this.#group(context, request, rows)),
      );
    }
    return { rows: answers.flat(), messages: [] };
  }

  /** A group that fails leaves nothing behind. Halving it finds the row at fault, whose own merge gives the reason. */
  async #group(context: CallContext, request: MergeEntries, rows: readonly BulkRow[]): Promise<MergedRow[]> {
    if (rows.length < smallestGroup || context.signal.aborted) return this.#alone(context, request, rows);
    const attempt = { reachedCommit: false };
    try {
      const answers = await this.runner.serve(context, 'calls', async (call) => {
        const merged = await mergeGroup(call, request, rows);
        attempt.reachedCommit = true;
        return merged;
      });
      return answers ?? (await this.#alone(context, request, rows));
    } catch (thrown) {
      // A commit whose answer was lost may have happened, and must not be made a second time.
      if (attempt.reachedCommit) return rows.map(() => this.#rejected(thrown));
      const half = Math.ceil(rows.length / 2);
      const first = await this.#group(context, request, rows.slice(0, half));
      return [...first, ...(await this.#group(context, request, rows.slice(half)))];
    }
  }

  async #alone(context: CallContext, request: MergeEntries, rows: readonly BulkRow[]): Promise<MergedRow[]> {
    const answers: MergedRow[] = [];
    for (const row of rows) {
      if (context.signal.aborted) throw refusal('timedOut', 'The caller left before all rows were merged.');
      const merging = this.runner.serve(context, 'calls', (call) => mergeRow(call, request, row));
      answers.push(await merging.catch((thrown: unknown) => this.#rejected(thrown)));
    }
    return answers;
  }

  #rejected(thrown: unknown): MergedRow {
    return { result: 'rejected', messages: asRefusal(thrown, this.logger, { method: 'MergeEntries' }).messages };
  }
}

/** Refuses what would be wrong for every row, and finds the rows that can be written together. */
async function plan({ caller, catalog, work }: EntryCall, request: MergeEntries): Promise<Run[]> {
  const access = requireAccess(caller.principal, catalog.schema(request.schema));
  const { schema } = access;
  assertMayMerge(access, request);
  const fields = request.fields.map((ref) => schema.field(ref));
  const repeated = fields.find((field, at) => fields.indexOf(field) < at);
  if (repeated) {
    throw refusal('fieldGivenTwice', `The ${schema.mention(repeated)} is given twice.`, schema.subject(repeated));
  }

  if (!takesGroups(catalog, schema, request)) return [{ kind: 'alone', rows: [...request.rows] }];
  return runsOf(request, fields, await takenEntryIds(work, schema, idsGiven(request, fields)));
}

async function mergeRow(call: EntryCall, request: MergeEntries, row: BulkRow): Promise<MergedRow> {
  const access = requireAccess(call.caller.principal, call.catalog.schema(request.schema));
  const { saved, created } = await merge(call, access, mergeOf(request, row));
  return { result: created ? 'created' : 'changed', entryId: saved.id, messages: bySeverity(call.run.messages) };
}
