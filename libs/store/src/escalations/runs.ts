import type { Catalog, Escalation, EscalationRun } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import type { StoredFailure } from './failures.js';

export interface StoredRun extends Omit<EscalationRun, 'escalation' | 'firstFailures'> {
  readonly escalationId: number;
  readonly failures: readonly StoredFailure[];
}

const runsKept = 1000;

const seconds = (column: string) => `floor(date_part('epoch', ${column}))`;
const milliseconds = (from: string, to: string) => `greatest(0, round(date_part('epoch', ${to} - ${from}) * 1000))`;

const runJson = `jsonb_strip_nulls(jsonb_build_object(
  'id', id, 'escalationId', escalation_id, 'requestedBy', requested_by,
  'state', CASE WHEN ended IS NULL THEN 'running' WHEN stopped THEN 'stopped' ELSE 'finished' END,
  'dueTime', ${seconds('due')}, 'startTime', ${seconds('started')}, 'endTime', ${seconds('ended')},
  'latenessMs', ${milliseconds('due', 'started')}, 'durationMs', ${milliseconds('started', 'coalesce(ended, now())')},
  'matches', matches, 'actedOn', acted_on, 'failed', failed, 'failures', failures))`;

const startQuery = prepared(`
  WITH old AS (
    DELETE FROM redress.escalation_runs WHERE escalation_id = $1 AND id <= (
      SELECT id FROM redress.escalation_runs WHERE escalation_id = $1 ORDER BY id DESC OFFSET ${runsKept - 1} LIMIT 1))
  INSERT INTO redress.escalation_runs (escalation_id, schemas_left, requested_by, due, started)
  VALUES ($1, $2, $3, coalesce($4, now()), now())
  ON CONFLICT (escalation_id) WHERE ended IS NULL DO NOTHING RETURNING ${runJson}`);

/** Undefined if the escalation is running already. Its oldest run makes room. */
export async function startRun(
  work: Work,
  catalog: Catalog,
  { name, schemas }: Escalation,
  { due, requestedBy }: { due?: Date; requestedBy?: string },
): Promise<StoredRun | undefined> {
  const schemaIds = schemas.map((schema) => catalog.schema(schema).id);
  const values = [catalog.named('escalation').idOf(name), schemaIds, requestedBy, due];
  work.begin();
  return (await work.query<[StoredRun]>(startQuery, values))[0]?.[0];
}

const runQuery = prepared(`SELECT ${runJson} FROM redress.escalation_runs WHERE id = $1`);

export const readRun = async (work: Work, id: number): Promise<StoredRun | undefined> =>
  (await work.query<[StoredRun]>(runQuery, [id]))[0]?.[0];

/** Newest first. */
export async function listRuns(
  work: Work,
  escalationIds: readonly number[],
  { before, limit }: { before?: number; limit: number },
): Promise<StoredRun[]> {
  const text = `SELECT ${runJson} FROM redress.escalation_runs
    WHERE escalation_id = ANY($1) AND ($2::bigint IS NULL OR id < $2) ORDER BY id DESC LIMIT $3`;
  return (await work.query<[StoredRun]>({ text }, [escalationIds, before, limit])).map(([run]) => run);
}
