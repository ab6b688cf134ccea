import { licenceFields, type FixedUsers } from '@redress/model';
import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';

/** A disabled user takes no seat. */
export async function countFixedUsers(work: Work): Promise<FixedUsers> {
  const count = (fieldId: number) => `count(*) FILTER (WHERE c${fieldId} = 1)::int`;
  const [[write, fullText] = [0, 0]] = await work.query<[number, number]>({
    text: `SELECT ${count(licenceFields.write)}, ${count(licenceFields.fullText)} FROM ${usersTable} WHERE c7 = 0`,
  });
  return { write, fullText };
}

/** Makes those who hand out fixed seats wait for each other's commit, so that no two get the last one. */
export async function lockFixedSeats(work: Work): Promise<void> {
  work.begin();
  await work.query({ text: `SELECT pg_advisory_xact_lock(hashtextextended('redress fixed seats', 0))` });
}
