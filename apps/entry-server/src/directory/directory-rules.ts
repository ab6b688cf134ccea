import type { Principal } from '@redress/access';
import {
  builtInSchemas,
  coreFields,
  error,
  groupIdsIn,
  isBuiltIn,
  numberIn,
  quote,
  refusal,
  reservedFields,
  specialGroupNames,
  specialGroups,
  textIn,
  type Message,
  type Value,
} from '@redress/model';
import {
  anAdministratorCanLogIn,
  endSessionsOf,
  moveItems,
  noteDirectoryChange,
  readGroups,
  type Caller,
  type Work,
} from '@redress/store';
import type { Change } from '@redress/workflow';
import { settleLicence } from './licence-rules.js';

// Users and groups are ordinary entries. These are the rules that their two schemas have besides.

const { loginName, password, groupList, groupName, groupId } = reservedFields;
const listsAdministrator = (list: Value) => groupIdsIn(textIn(list)).includes(specialGroups.administrator);
const isSpecial = (id: Value) => specialGroupNames.has(numberIn(id) ?? -1);

/** Why a text cannot be a login or a group's name. Group lists use the semicolon. */
export function nameFault(name: string): string | undefined {
  if (name.trim() !== name) return 'begins or ends with a blank';
  return /[;\p{Cc}]/u.test(name) ? 'holds a semicolon or a control character' : undefined;
}

/** Someone who is allowed to edit users or groups must not get an administrator's rights that way. */
export function escalationFaults(principal: Principal, change: Change): Message[] {
  if (principal.administrator || !isBuiltIn(change.schema)) return [];
  const [fieldId, isGuarded, deed] =
    change.schema.id === builtInSchemas.user
      ? [groupList, listsAdministrator, 'make or change an administrator']
      : [groupId, isSpecial, 'change a special group'];
  return isGuarded(change.value(fieldId)) || isGuarded(change.storedValue(fieldId))
    ? [error('administratorsOnly', `Only an administrator can ${deed}.`, { schema: change.schema.name })]
    : [];
}

export async function beforeDirectoryWrite(work: Work, change: Change): Promise<void> {
  const { schema } = change;
  if (!isBuiltIn(schema)) return;
  work.begin();

  const field = schema.field(schema.id === builtInSchemas.user ? loginName : groupName);
  const name = textIn(change.sent.get(field.id));
  const fault = name === undefined ? undefined : nameFault(name);
  if (fault) {
    const text = `The value ${quote(name ?? '')} for ${schema.mention(field)} ${fault}.`;
    throw refusal('outsideLimits', text, schema.subject(field, name));
  }
  // Nobody can be using the rights of a user who is only now being made.
  if (schema.id === builtInSchemas.group) await noteDirectoryChange(work, 'groups');
  else if (change.stored) await noteDirectoryChange(work);
}

export async function afterDirectoryWrite(work: Work, change: Change, caller: Caller): Promise<void> {
  if (change.schema.id === builtInSchemas.user) await afterUserWrite(work, change, caller);
  if (change.schema.id === builtInSchemas.group) await assertSpecialGroupKept(work, change);
}

async function afterUserWrite(work: Work, change: Change, caller: Caller): Promise<void> {
  const before = textIn(change.storedValue(loginName));
  const after = change.operation === 'delete' ? undefined : textIn(change.value(loginName));
  const enabled = numberIn(change.value(coreFields.status)) === 0;

  await settleLicence(work, change, caller.catalog.settings);
  if (before !== undefined && before !== after) await moveItems(work, before, after);
  // A guest may have been using the new name.
  if (after !== undefined && after !== before) await endSessionsOf(work, after);
  if (before !== undefined && (before !== after || !enabled)) await endSessionsOf(work, before);
  else if (before !== undefined && change.sent.has(password)) await endSessionsOf(work, before, caller.sessionId);

  if (listsAdministrator(change.storedValue(groupList)) && !(await anAdministratorCanLogIn(work))) {
    throw refusal(
      'builtInKept',
      `${quote(before ?? '')} is the last administrator who can log in, and must stay one.`,
      {
        schema: change.schema.name,
      },
    );
  }
}

async function assertSpecialGroupKept(work: Work, change: Change): Promise<void> {
  const id = numberIn(change.storedValue(groupId));
  const name = specialGroupNames.get(id ?? -1);
  if (name === undefined || (await readGroups(work, [String(id)])).some((group) => group.id === id)) return;
  throw refusal('builtInKept', `The special group ${quote(name)} cannot be deleted or given another id.`, {
    schema: change.schema.name,
  });
}
