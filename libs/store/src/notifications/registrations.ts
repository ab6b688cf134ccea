import type { Registration } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';

/** A replica renews its registrations this often. One that has missed three renewals has lost its replica. */
export const renewalSeconds = 10;
export const renewedSince = `now() - interval '${3 * renewalSeconds} seconds'`;

export interface StoredRegistration extends Registration {
  readonly id: string;
  readonly userId: string;
}

const upsert = prepared(`
  INSERT INTO redress.notification_registrations (id, user_id, place, time, renewed)
  SELECT id, user_id, place, to_timestamp(time), now()
  FROM unnest($1::uuid[], $2::text[], $3::text[], $4::float8[]) r (id, user_id, place, time)
  ON CONFLICT (id) DO UPDATE SET renewed = now()`);

/** Stores or renews them. */
export async function keepRegistrations(work: Work, registrations: readonly StoredRegistration[]): Promise<void> {
  const columns = (['id', 'userId', 'place', 'time'] as const).map((key) => registrations.map((it) => it[key]));
  await work.query(upsert, columns);
}

export async function dropRegistration(work: Work, id: string): Promise<void> {
  await work.query({ text: 'DELETE FROM redress.notification_registrations WHERE id = $1' }, [id]);
}

export async function readRegistrations(work: Work, userId: string): Promise<Registration[]> {
  const text = `SELECT place, date_part('epoch', time) FROM redress.notification_registrations
    WHERE user_id = $1 AND renewed > ${renewedSince} ORDER BY time, place`;
  return (await work.query<[string, number]>({ text }, [userId])).map(([place, time]) => ({ place, time }));
}

const sessionInboxes = prepared(`
  SELECT s.id, coalesce(i.last_id, 0)::float8
  FROM redress.sessions s JOIN ${usersTable} u ON u.c101 = s.login LEFT JOIN redress.inboxes i ON i.user_id = u.c1
  WHERE s.id = ANY ($1::uuid[]) AND s.expires > now() AND u.c7 = 0`);

/** For each of the sessions that is still good, the id of its user's newest notification. */
export async function lastIdsBySession(work: Work, sessionIds: readonly string[]): Promise<Map<string, number>> {
  return new Map(await work.query<[string, number]>(sessionInboxes, [sessionIds]));
}
