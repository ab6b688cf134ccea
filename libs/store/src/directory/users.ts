import { Principal } from '@redress/access';
import {
  builtInSchemas,
  groupIdsIn,
  specialGroupNames,
  specialGroups,
  type FullTextLicence,
  type Group,
  type Licence,
  type ListedUser,
  type User,
} from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';
import { groupsJsonSql } from './groups.js';

// The User schema keeps the login in field 101, the password's hash in 102, mail in 103, groups in 104, the licences in
// 109 and 110, and the full name in 8. A status other than 0 means disabled.
export const usersTable = tablesOf(builtInSchemas.user).entries;
export const userColumns = 'u.c8, u.c103, u.c104, u.c109, u.c110, u.c1 IS NULL';
export type UserCells = [string | null, string | null, string | null, number | null, number | null, guest: boolean];

/** The special groups and those of the user `u`. */
export const groupsOfUserSql = groupsJsonSql(
  `c106 IN (${[...specialGroupNames.keys()].join()}) OR c106::text = ANY (string_to_array(u.c104, ';'))`,
);

const licences: readonly Licence[] = ['read', 'fixed', 'floating'];
const fullTextLicences: readonly FullTextLicence[] = ['none', 'fixed', 'floating'];

export const userFrom = (login: string, [fullName, email, groupList, licence, fullText, guest]: UserCells): User => ({
  login,
  fullName: fullName ?? '',
  email: email ?? '',
  groups: groupIdsIn(groupList ?? undefined),
  licence: licences[licence ?? 0] ?? 'read',
  fullTextLicence: fullTextLicences[fullText ?? 0] ?? 'none',
  guest,
});

export interface Account {
  readonly entryId: string;
  readonly user: User;
  /** Undefined if the user cannot log in. */
  readonly passwordHash: string | undefined;
}

const account = prepared(
  `SELECT u.c1, CASE u.c7 WHEN 0 THEN u.c102 END, ${userColumns} FROM ${usersTable} u WHERE u.c101 = $1`,
);

export async function readAccount(work: Work, login: string): Promise<Account | undefined> {
  const [row] = await work.query<[string, string | null, ...UserCells]>(account, [login]);
  if (!row) return undefined;
  const [entryId, passwordHash, ...cells] = row;
  return { entryId, passwordHash: passwordHash ?? undefined, user: userFrom(login, cells) };
}

const rights = prepared(
  `SELECT ${groupsOfUserSql}, ${userColumns} FROM ${usersTable} u WHERE u.c101 = $1 AND u.c7 = 0`,
);

/** The rights of a user who is not disabled, for work that is done in their name without a session. */
export async function readPrincipal(work: Work, login: string): Promise<Principal | undefined> {
  const [row] = await work.query<[Group[], ...UserCells]>(rights, [login]);
  if (!row) return undefined;
  const [groups, ...cells] = row;
  return new Principal(userFrom(login, cells), groups);
}

const listings = {
  registered: `SELECT u.c101, NULL, ${userColumns} FROM ${usersTable} u WHERE u.c101 > $1 ORDER BY 1 LIMIT $2`,
  current: `SELECT s.login, s.time, ${userColumns}
    FROM (SELECT login, floor(date_part('epoch', max(last_access))) AS time FROM redress.sessions
      WHERE expires > now() AND login > $1 GROUP BY login) s
    LEFT JOIN ${usersTable} u ON u.c101 = s.login ORDER BY 1 LIMIT $2`,
};

export async function readUsers(work: Work, scope: keyof typeof listings, after: string, limit: number) {
  const rows = await work.query<[string, number | null, ...UserCells]>({ text: listings[scope] }, [after, limit]);
  return rows.map(([login, time, ...cells]): ListedUser => ({
    ...userFrom(login, cells),
    lastAccessTime: time ?? undefined,
  }));
}

/**
 * Makes every process read its callers' rights again. It also makes changes to users and groups wait for each other,
 * so that two administrators cannot remove each other at once.
 */
export async function noteDirectoryChange(work: Work, of: 'users' | 'groups' = 'users'): Promise<void> {
  work.begin();
  await work.query({ text: `UPDATE redress.directory_state SET version = version + 1, ${of}_changed = now()` });
}

export async function anAdministratorCanLogIn(work: Work): Promise<boolean> {
  const text = `SELECT FROM ${usersTable}
    WHERE c7 = 0 AND c102 IS NOT NULL AND '${specialGroups.administrator}' = ANY (string_to_array(c104, ';')) LIMIT 1`;
  return (await work.query({ text })).length > 0;
}
