import type { Licences, Settings } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';

/** `$1` is the time-out in hours. A user who is disabled, deleted or given another licence holds no seat. */
export const heldSeatsSql = `
  SELECT f.login, f.last_access FROM redress.floating_seats f JOIN ${usersTable} u ON u.c101 = f.login
  WHERE u.c109 = 2 AND u.c7 = 0 AND f.last_access > now() - make_interval(hours => $1)`;

const renew = prepared(`
  UPDATE redress.floating_seats SET last_access = now()
  WHERE login = $2 AND last_access > now() - make_interval(hours => $1) RETURNING true`);

const inTurn = prepared(`SELECT pg_advisory_xact_lock(hashtextextended('redress floating seats', 0))`);

const take = prepared(`
  INSERT INTO redress.floating_seats (login, last_access)
  SELECT $2, now() WHERE $3 = 0 OR $3 > (SELECT count(*) FROM (${heldSeatsSql}) held WHERE login <> $2)
  ON CONFLICT (login) DO UPDATE SET last_access = now() RETURNING true`);

/** A user has one seat for all their sessions. */
export async function claimSeat(work: Work, login: string, settings: Settings): Promise<'kept' | 'taken' | 'none'> {
  const values = [settings.floatingTimeoutHours, login];
  if ((await work.query(renew, values)).length > 0) return 'kept';
  work.begin();
  await work.query(inTurn);
  return (await work.query(take, [...values, settings.floatingLicences])).length > 0 ? 'taken' : 'none';
}

/** Frees the user's seat, unless they are still logged in elsewhere. True if it did. */
export async function releaseSeat(work: Work, login: string): Promise<boolean> {
  work.begin();
  // Of two sessions that end at once, the second must see that the first has.
  await work.query({ text: 'SELECT FROM redress.floating_seats WHERE login = $1 FOR UPDATE' }, [login]);
  const text = `DELETE FROM redress.floating_seats WHERE login = $1
    AND NOT EXISTS (SELECT FROM redress.sessions WHERE login = $1 AND expires > now()) RETURNING true`;
  return (await work.query({ text }, [login])).length > 0;
}

/** For a user who can no longer hold one, and must not find it waiting should that change. */
export async function dropSeat(work: Work, login: string): Promise<void> {
  await work.query({ text: 'DELETE FROM redress.floating_seats WHERE login = $1' }, [login]);
}

export async function readSeatHolders(work: Work, settings: Settings): Promise<Licences['holders']> {
  const text = `SELECT login, floor(date_part('epoch', last_access)) FROM (${heldSeatsSql}) held ORDER BY 1`;
  const rows = await work.query<[string, number]>({ text }, [settings.floatingTimeoutHours]);
  return rows.map(([login, lastAccessTime]) => ({ login, lastAccessTime }));
}
