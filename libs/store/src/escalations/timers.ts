import type { Catalog, Schedule } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

/** When an escalation is next due, and the schedule and zone that gave that time. */
export interface Timer {
  readonly schedule: Schedule;
  readonly zone: string;
  readonly due: Date;
}

export interface StoredTimer extends Timer {
  readonly revision: number;
  /** The escalation has a run that has not ended. */
  readonly running: boolean;
}

const timersQuery = prepared(`
  SELECT now(), t.escalation_id, t.revision, t.schedule, t.zone, t.due,
    EXISTS (SELECT FROM redress.escalation_runs r WHERE r.escalation_id = t.escalation_id AND r.ended IS NULL)
  FROM (SELECT) clock LEFT JOIN redress.escalation_timers t ON true`);

/** The timers by escalation id, and the time by the database's clock, which all daemons share. */
export async function readTimers(work: Work): Promise<{ now: Date; timers: Map<number, StoredTimer> }> {
  const rows = await work.query<[Date, number | null, number, Schedule, string, Date, boolean]>(timersQuery);
  const timers = new Map<number, StoredTimer>();
  for (const [, id, revision, schedule, zone, due, running] of rows) {
    if (id !== null) timers.set(id, { revision, schedule, zone, due, running });
  }
  return { now: rows[0]?.[0] ?? new Date(), timers };
}

const setTimerQuery = prepared(`
  INSERT INTO redress.escalation_timers AS t (escalation_id, revision, schedule, zone, due)
  SELECT $1, 1, $2, $3, $4 FROM redress.catalog_state WHERE version = $5
  ON CONFLICT (escalation_id) DO UPDATE
    SET revision = t.revision % 1000000000 + 1, schedule = $2, zone = $3, due = $4 WHERE t.revision = $6
  RETURNING true`);

/** False, and nothing is set, if the definitions have changed or another daemon has replaced `before` first. */
export async function setTimer(
  work: Work,
  catalog: Catalog,
  escalationId: number,
  { schedule, zone, due }: Timer,
  before: StoredTimer | undefined,
): Promise<boolean> {
  const values = [escalationId, JSON.stringify(schedule), zone, due, catalog.version, before?.revision];
  return (await work.query(setTimerQuery, values)).length > 0;
}

/** Drops the timers of escalations that are disabled or deleted, and the ended runs of those that are deleted. */
export async function dropObsoleteEscalationRows(work: Work): Promise<void> {
  const defined = `SELECT id FROM redress.definitions WHERE kind = 'escalation' AND body IS NOT NULL`;
  await work.query({
    text: `DELETE FROM redress.escalation_timers WHERE escalation_id NOT IN (${defined} AND body->'enabled' = 'true')`,
  });
  await work.query({
    text: `DELETE FROM redress.escalation_runs WHERE ended IS NOT NULL AND escalation_id NOT IN (${defined})`,
  });
}
