import { requireAccess } from '@redress/access';
import { services } from '@redress/api';
import {
  assertWritable,
  bySeverity,
  error,
  limits,
  messageNumbers,
  quote,
  refusal,
  Refusal,
  type BulkCalls,
  type BulkRow,
  type CallContext,
  type MergedRow,
  type MergeEntries,
} from '@redress/model';
import { asRefusal, Logger, Serves } from '@redress/service-kit';
import { dropUploads, takenEntryIds } from '@redress/store';
import { planFor } from '@redress/workflow';
import { mergeGroup, mergeOf, takesGroups } from './bulk-group.js';
import { idsGiven, runsOf, type Run } from './bulk-runs.js';
import { CallRunner } from './call-runner.js';
import type { EntryCall } from './entry-call.js';
import { assertMayMerge, merge } from './merging.js';

/** Fewer rows than this are as quickly merged one by one. */
const smallestGroup = 3;

/** One call, with the answers for its rows so far. */
interface Bulk {
  readonly context: CallContext;
  readonly request: MergeEntries;
  readonly answers: MergedRow[];
}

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
    const bulk: Bulk = { context, request, answers: [] };
    for (const { kind, rows } of await this.runner.serve(context, 'calls', (call) => plan(call, request))) {
      await (kind === 'alone' ? this.#alone(bulk, rows) : this.#group(bulk, rows));
    }
    await this.#dropRejectedUploads(bulk);
    return { rows: bulk.answers, messages: [] };
  }

  /** A group that fails leaves nothing behind. Halving it finds the row at fault, whose own merge gives the reason. */
  async #group(bulk: Bulk, rows: readonly BulkRow[]): Promise<void> {
    const { context, request, answers } = bulk;
    if (rows.length < smallestGroup || context.signal.aborted) return this.#alone(bulk, rows);
    const attempt = { reachedCommit: false };
    let merged: MergedRow[] | undefined;
    try {
      merged = await this.runner.serve(context, 'calls', async (call) => {
        const written = await mergeGroup(call, request, rows);
        attempt.reachedCommit = true;
        return written;
      });
    } catch (thrown) {
      if (attempt.reachedCommit) throw inDoubt(bulk, rows.length, this.#refusal(thrown));
      const half = Math.ceil(rows.length / 2);
      await this.#group(bulk, rows.slice(0, half));
      return this.#group(bulk, rows.slice(half));
    }
    if (merged) answers.push(...merged);
    else await this.#alone(bulk, rows);
  }

  async #alone(bulk: Bulk, rows: readonly BulkRow[]): Promise<void> {
    const { context, request, answers } = bulk;
    for (const row of rows) {
      if (context.signal.aborted) throw refusal('timedOut', 'The caller left before all rows were merged.');
      try {
        answers.push(await this.runner.serve(context, 'calls', (call) => mergeRow(call, request, row)));
      } catch (thrown) {
        const cause = this.#refusal(thrown);
        if (cause.number === messageNumbers.cannotConnect) throw inDoubt(bulk, 1, cause);
        answers.push({ result: 'rejected', messages: cause.messages });
      }
    }
  }

  /** They would use up the caller's room for uploads, and so have the rows of later calls rejected too. */
  async #dropRejectedUploads({ context, request, answers }: Bulk): Promise<void> {
    const cells = request.rows.filter((_, at) => answers[at]?.result === 'rejected').flat();
    const ids = cells.flatMap((cell) => (cell?.type === 'attachment' ? cell.contentId : []));
    if (ids.length === 0) return;
    await this.runner
      .serve(context, 'calls', ({ work, caller }) => dropUploads(work, caller.principal.login, ids))
      .catch((err: unknown) => this.logger.warn({ err }, 'Dropping the uploads of rejected rows failed'));
  }

  #refusal(thrown: unknown): Refusal {
    return asRefusal(thrown, this.logger, { method: 'MergeEntries' });
  }
}

/** A commit whose answer was lost may have happened. Its rows must not pass for rejected, which invites a second try. */
function inDoubt({ answers }: Bulk, count: number, cause: Refusal): Refusal {
  const first = answers.length + 1;
  const rows = count === 1 ? `row ${first} of the call was` : `rows ${first} to ${first + count - 1} of the call were`;
  const text = `It is unknown whether ${rows} stored. Any earlier rows were merged or rejected, and no later one was tried.`;
  return new Refusal([error('cannotConnect', text), ...cause.messages]);
}

/** Refuses what would be wrong for every row, and finds the rows that can be written together. */
async function plan({ caller, catalog, work }: EntryCall, request: MergeEntries): Promise<Run[]> {
  const access = requireAccess(caller.principal, catalog.schema(request.schema));
  const { schema } = access;
  assertWritable(schema);
  assertMayMerge(access, request);
  if (!schema.isRegular && (request.skipFilters || planFor(catalog, schema, 'merge').workflow.length === 0)) {
    const text = `Schema ${quote(schema.name)} stores no entries, and no filter would run on these merges, so nothing would be kept.`;
    throw refusal('unsupported', schema.members ? `${text} Merge into its members.` : text, { schema: schema.name });
  }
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
