import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';

/** A disabled user takes no seat. */
export async function countFixedUsers(work: Work): Promise<number> {
  const [row] = await work.query<[number]>({
    text: `SELECT count(*)::int FROM ${usersTable} WHERE c109 = 1 AND c7 = 0`,
  });
  return row?.[0] ?? 0;
}

/** Makes those who hand out fixed seats wait for each other's commit, so that no two get the last one. */
export async function lockFixedSeats(work: Work): Promise<void> {
  work.begin();
  await work.query({ text: `SELECT pg_advisory_xact_lock(hashtextextended('redress fixed seats', 0))` });
}
