import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import type { Session } from './tokens.js';
import { usersTable } from './users.js';

export const renewableHours = 12;
const renewableUntil = `now() + interval '${renewableHours} hours'`;

// The share lock makes a change of password either refuse this session or see it and end it.
const insertForUser = prepared(`
  INSERT INTO redress.sessions (id, login, guest, last_access, expires, renewable_until)
  SELECT $1, c101, false, now(), to_timestamp($3), ${renewableUntil} FROM ${usersTable}
  WHERE c101 = $2 AND c102 = $4 AND c7 = 0
  FOR SHARE RETURNING true`);

const insertForGuest = prepared(`
  INSERT INTO redress.sessions (id, login, guest, last_access, expires, renewable_until)
  VALUES ($1, $2, true, now(), to_timestamp($3), ${renewableUntil}) RETURNING true`);

/** Stores a session, for a guest if there is no hash. False if the user's password is no longer that one. */
export async function openSession(work: Work, session: Session, passwordHash: string | undefined): Promise<boolean> {
  const values = [session.id, session.login, session.expireTime];
  const opening = passwordHash
    ? work.query(insertForUser, [...values, passwordHash])
    : work.query(insertForGuest, values);
  return (await opening).length > 0;
}

/** Stores a session that needs no password, and cannot be renewed. False if the user is missing or disabled. */
export async function openServiceSession(work: Work, { id, login, expireTime }: Session): Promise<boolean> {
  const text = `INSERT INTO redress.sessions (id, login, guest, last_access, expires, renewable_until)
    SELECT $1, c101, false, now(), to_timestamp($3), '-infinity' FROM ${usersTable} WHERE c101 = $2 AND c7 = 0
    FOR SHARE RETURNING true`;
  return (await work.query({ text }, [id, login, expireTime])).length > 0;
}

/** Keeps a session until its new `expireTime`. False if it has ended, or can no longer be renewed. */
export async function extendSession(work: Work, { id, expireTime }: Session): Promise<boolean> {
  const text = `UPDATE redress.sessions SET expires = greatest(expires, to_timestamp($2)), last_access = now()
    WHERE id = $1 AND expires > now() AND renewable_until > now() RETURNING true`;
  return (await work.query({ text }, [id, expireTime])).length > 0;
}

export async function endSession(work: Work, id: string | undefined): Promise<void> {
  work.begin();
  await work.query({ text: 'DELETE FROM redress.sessions WHERE id = $1' }, [id]);
}

/** The session `except` lasts its time, but cannot be renewed: someone else may have a copy of its token. */
export async function endSessionsOf(work: Work, login: string, except?: string): Promise<void> {
  work.begin();
  const text = 'DELETE FROM redress.sessions WHERE login = $1 AND id IS DISTINCT FROM $2';
  await work.query({ text }, [login, except]);
  if (except === undefined) return;
  const lastRenewal = `UPDATE redress.sessions SET renewable_until = '-infinity' WHERE login = $1 AND id = $2`;
  await work.query({ text: lastRenewal }, [login, except]);
}

export async function noteAccess(work: Work, ids: readonly string[]): Promise<void> {
  const text = `UPDATE redress.sessions SET last_access = now()
    WHERE id IN (SELECT id FROM redress.sessions WHERE id = ANY ($1::uuid[]) FOR UPDATE SKIP LOCKED)`;
  await work.query({ text }, [ids]);
}

export async function dropExpiredSessions(work: Work): Promise<void> {
  await work.query({ text: 'DELETE FROM redress.sessions WHERE expires < now()' });
}
