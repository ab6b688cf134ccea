import type { User } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { userColumns, userFrom, usersTable, type UserCells } from '../directory/users.js';

/** A user, with what decides whether and how they are notified. */
export interface Addressee {
  /** The id of their entry in the User schema. */
  readonly id: string;
  readonly user: User;
  readonly disabled: boolean;
  /** Their default, from field 108. */
  readonly mechanism: 'none' | 'notifier' | 'email';
}

export interface WantedUsers {
  readonly logins: readonly string[];
  readonly addresses: readonly string[];
  readonly groups: readonly number[];
  readonly everyone: boolean;
}

type Row = [id: string, login: string, status: number | null, mechanism: number | null, ...UserCells];

const select = `SELECT u.c1, u.c101, u.c7, u.c108, ${userColumns} FROM ${usersTable} u`;
// Only this one can use an index.
const byLogin = prepared(`${select} WHERE u.c101 = ANY ($1::text[]) ORDER BY u.c1`);
const byAnything = prepared(`${select}
  WHERE $4 OR u.c101 = ANY ($1::text[]) OR string_to_array(u.c104, ';') && $3::text[]
    OR lower(trim(u.c103)) IN (SELECT lower(address COLLATE "C") FROM unnest($2::text[]) address)
  ORDER BY u.c1`);

const mechanisms = ['none', 'notifier', 'email'] as const;

/** The users who have one of the logins or addresses, or are in one of the groups, in order of id. */
export async function readAddressees(work: Work, wanted: WantedUsers): Promise<Addressee[]> {
  const { logins, addresses, groups, everyone } = wanted;
  const rows = await (everyone || addresses.length > 0 || groups.length > 0
    ? work.query<Row>(byAnything, [logins, addresses, groups, everyone])
    : work.query<Row>(byLogin, [logins]));
  return rows.map(([id, login, status, mechanism, ...cells]) => ({
    id,
    user: userFrom(login, cells),
    disabled: status !== 0,
    mechanism: mechanisms[mechanism ?? 1] ?? 'notifier',
  }));
}
