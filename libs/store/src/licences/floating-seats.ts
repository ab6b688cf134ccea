import { licenceFields, seatSettings, type LicenceKind, type Licences, type Settings } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';

/** `hours` is SQL for the time-out. A user who is disabled, deleted or given another licence holds no seat. */
export const heldSeatsSql = (kind: LicenceKind, hours = '$1') => `
  SELECT f.login, f.last_access FROM redress.floating_seats f JOIN ${usersTable} u ON u.c101 = f.login
  WHERE f.kind = '${kind}' AND u.c${licenceFields[kind]} = 2 AND u.c7 = 0
    AND f.last_access > now() - make_interval(hours => ${hours})`;

const statementsFor = (kind: LicenceKind) => ({
  renew: prepared(`
    UPDATE redress.floating_seats SET last_access = now()
    WHERE login = $2 AND kind = '${kind}' AND last_access > now() - make_interval(hours => $1) RETURNING true`),
  inTurn: prepared(`SELECT pg_advisory_xact_lock(hashtextextended('redress floating ${kind} seats', 0))`),
  take: prepared(`
    INSERT INTO redress.floating_seats (login, kind, last_access)
    SELECT $2, '${kind}', now()
    WHERE $3 = 0 OR $3 > (SELECT count(*) FROM (${heldSeatsSql(kind)}) held WHERE login <> $2)
    ON CONFLICT (login, kind) DO UPDATE SET last_access = now() RETURNING true`),
});

const statements = { write: statementsFor('write'), fullText: statementsFor('fullText') };

/** A user has one seat of a kind for all their sessions. */
export async function claimSeat(
  work: Work,
  kind: LicenceKind,
  login: string,
  settings: Settings,
): Promise<'kept' | 'taken' | 'none'> {
  const { renew, inTurn, take } = statements[kind];
  const { hours, floating } = seatSettings(settings, kind);
  if ((await work.query(renew, [hours, login])).length > 0) return 'kept';
  work.begin();
  await work.query(inTurn);
  return (await work.query(take, [hours, login, floating])).length > 0 ? 'taken' : 'none';
}

/** Frees the user's seats, unless they are still logged in elsewhere, and says which it freed. */
export async function releaseSeats(work: Work, login: string): Promise<LicenceKind[]> {
  work.begin();
  // Of two sessions that end at once, the second must see that the first has.
  await work.query({ text: 'SELECT FROM redress.floating_seats WHERE login = $1 ORDER BY kind FOR UPDATE' }, [login]);
  const text = `DELETE FROM redress.floating_seats WHERE login = $1
    AND NOT EXISTS (SELECT FROM redress.sessions WHERE login = $1 AND expires > now()) RETURNING kind`;
  return (await work.query<[LicenceKind]>({ text }, [login])).flat();
}

/** For a user who can no longer hold one, and must not find it waiting should that change. */
export async function dropSeat(work: Work, kind: LicenceKind, login: string): Promise<void> {
  await work.query({ text: 'DELETE FROM redress.floating_seats WHERE login = $1 AND kind = $2' }, [login, kind]);
}

export async function readSeatHolders(work: Work, kind: LicenceKind, settings: Settings): Promise<Licences['holders']> {
  const text = `SELECT login, floor(date_part('epoch', last_access)) FROM (${heldSeatsSql(kind)}) held ORDER BY 1`;
  const rows = await work.query<[string, number]>({ text }, [seatSettings(settings, kind).hours]);
  return rows.map(([login, lastAccessTime]) => ({ login, lastAccessTime }));
}
