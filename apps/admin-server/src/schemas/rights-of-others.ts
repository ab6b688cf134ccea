import { accessOf, assertAdministers, Principal, schemaRights } from '@redress/access';
import { excerpt, loginItem, quote, refusal, type Schema, type SchemaRights } from '@redress/model';
import { readAccount, readGroups, type Caller, type Work } from '@redress/store';

const withMembers = (schema: Schema): Schema[] => [
  schema,
  ...(schema.members ? [schema.members.primary, schema.members.secondary].flatMap(withMembers) : []),
];

/** What the user `login` may do with a schema, as told to someone who administers it. */
export async function rightsOfOther(
  { principal, catalog }: Caller,
  work: Work,
  schema: Schema,
  login: string,
): Promise<SchemaRights> {
  for (const part of withMembers(schema)) assertAdministers(principal, part, "see another user's access");
  const account = await readAccount(work, login);
  if (!account) throw refusal('noSuchUser', `There is no user ${quote(login)}.`, { value: excerpt(login) });

  const rights = schemaRights(accessOf(new Principal(account.user, await readGroups(work)), schema), catalog.settings);
  // Which groups someone is in is for administrators to know.
  return principal.administrator ? rights : { ...rights, groupItems: [loginItem(login)] };
}
