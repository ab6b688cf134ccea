import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { firstFailuresSql, type StoredFailure } from './failures.js';

/** Where a run that has not ended stands. */
export interface OpenRun {
  readonly id: number;
  readonly escalationId: number;
  /** The schema that is being searched. Unset once all have been. */
  readonly schemaId?: number;
  /** How many pages it has found, in all schemas. */
  readonly pages: number;
  readonly after?: string;
  readonly last?: string;
  readonly batchIds: readonly string[];
}

const openRunsQuery = prepared(`
  SELECT jsonb_strip_nulls(jsonb_build_object(
    'id', id, 'escalationId', escalation_id, 'schemaId', schemas_left[1], 'pages', pages,
    'after', after_entry, 'last', last_entry,
    'batchIds', ARRAY(SELECT b.id FROM redress.escalation_batches b WHERE b.run_id = r.id)))
  FROM redress.escalation_runs r WHERE ended IS NULL AND ($1::bigint IS NULL OR id = $1) ORDER BY r.id`);

/** All of them, or the one with the given id. */
export const readOpenRuns = async (work: Work, id?: number): Promise<OpenRun[]> =>
  (await work.query<[OpenRun]>(openRunsQuery, [id])).map(([run]) => run);

/** What came of one search. */
export interface FoundPage {
  /** The entries to act on. An empty list stands for the else actions. */
  readonly batch?: readonly string[];
  /** Where the next page starts. Unset if the schema has no more. */
  readonly next?: Pick<OpenRun, 'after' | 'last'>;
  readonly failure?: StoredFailure;
}

const addPageQuery = prepared(`
  WITH run AS (
    UPDATE redress.escalation_runs SET pages = pages + 1, after_entry = $5, last_entry = $6,
      schemas_left = CASE WHEN $5::text IS NULL THEN schemas_left[2:] ELSE schemas_left END,
      matches = matches + coalesce(cardinality($4::text[]), 0),
      failed = failed + jsonb_array_length($7), failures = ${firstFailuresSql('failures', '$7::jsonb')}
    WHERE id = $1 AND pages = $2 AND NOT stopped RETURNING id)
  INSERT INTO redress.escalation_batches (id, run_id, schema_id, entry_ids)
  SELECT gen_random_uuid(), id, $3, $4 FROM run WHERE $4 IS NOT NULL`);

/** Does nothing if the run has moved on since it was read, so a page that is found twice counts once. */
export async function addPage(work: Work, run: OpenRun, { batch, next, failure }: FoundPage): Promise<void> {
  const failures = JSON.stringify(failure ? [failure] : []);
  work.begin();
  await work.query(addPageQuery, [run.id, run.pages, run.schemaId, batch, next?.after, next?.last, failures]);
  await endIfDone(work, run.id);
}

const stopQuery = prepared(`
  UPDATE redress.escalation_runs SET stopped = true, schemas_left = '{}' WHERE id = $1 AND ended IS NULL`);

/** The run searches no further, and ends with its last batch. */
export async function stopRun(work: Work, runId: number): Promise<void> {
  work.begin();
  await work.query(stopQuery, [runId]);
  await endIfDone(work, runId);
}

const lockBatchQuery = prepared(`SELECT FROM redress.escalation_batches WHERE id = $1 FOR UPDATE`);

const closeBatchQuery = prepared(`
  WITH batch AS (DELETE FROM redress.escalation_batches WHERE id = $1 RETURNING *)
  UPDATE redress.escalation_runs r SET acted_on = r.acted_on + m.acted_on, failed = r.failed + m.failed,
    failures = ${firstFailuresSql('r.failures', 'm.failures')}
  FROM batch JOIN redress.escalation_marks m ON m.batch_id = batch.id WHERE r.id = batch.run_id
  RETURNING r.id::float8, m.done < greatest(1, cardinality(batch.entry_ids))`);

/** Adds a batch's counts to its run, once, and deletes it with its mark. One that was left unfinished stops the run. */
export async function closeEscalationBatch(work: Work, batchId: string): Promise<void> {
  work.begin();
  // The mark is read in a statement of its own, after any transaction that is still moving it has ended.
  await work.query(lockBatchQuery, [batchId]);
  for (const [runId, unfinished] of await work.query<[number, boolean]>(closeBatchQuery, [batchId])) {
    await (unfinished ? stopRun(work, runId) : endIfDone(work, runId));
  }
}

const endQuery = prepared(`
  UPDATE redress.escalation_runs SET ended = clock_timestamp()
  WHERE id = $1 AND ended IS NULL AND schemas_left = '{}'
    AND NOT EXISTS (SELECT FROM redress.escalation_batches WHERE run_id = $1)`);

/** Follows a change to the run's row, whose lock makes one of two last steps see the other. */
const endIfDone = (work: Work, runId: number) => work.query(endQuery, [runId]);
