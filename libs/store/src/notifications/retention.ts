import type { Work } from '../connections/work.js';
import { renewedSince } from './registrations.js';

export const keptSince = `now() - interval '30 days'`;

const rowsAtOnce = 5000;

const deleting = (table: string, condition: string) => `
  DELETE FROM redress.${table} WHERE ctid = ANY (ARRAY(
    SELECT ctid FROM redress.${table} WHERE ${condition} LIMIT ${rowsAtOnce} FOR UPDATE SKIP LOCKED)) RETURNING true`;

// A task that is still among the jobs can be handed over again, however old it is.
const unfinishedTasks = `
  SELECT coalesce(substring(task FROM '"id":"([0-9a-f-]{36})"'), '') FROM redress.jobs WHERE kind = 'notify'`;

const deletions = [
  deleting('notifications', `time <= ${keptSince}`),
  deleting('notification_receipts', `time <= ${keptSince} AND task_id::text NOT IN (${unfinishedTasks})`),
  deleting('notification_registrations', `renewed <= ${renewedSince}`),
];

/** Deletes some of what is no longer kept, and says whether there may be more. */
export async function dropExpiredNotifications(work: Work): Promise<boolean> {
  let more = false;
  for (const text of deletions) if ((await work.query({ text })).length === rowsAtOnce) more = true;
  return more;
}
