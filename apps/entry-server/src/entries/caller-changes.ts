import { accessOf, changeFaults, createFaults, roleFields, type SchemaAccess } from '@redress/access';
import {
  quote,
  Refusal,
  refusal,
  type Field,
  type InputValue,
  type Message,
  type Precondition,
  type Schema,
  type Settings,
  type StoredEntry,
} from '@redress/model';
import { isAttachment } from '@redress/store';
import { planFor, type Change, type ChangeEnvironment } from '@redress/workflow';
import { claimAttachments } from '../attachments/claims.js';
import { escalationFaults } from '../directory/directory-rules.js';
import { resolveGroupLists } from '../directory/group-lists.js';
import type { EntryCall, WriteOptions } from './entry-call.js';
import { takeValues } from './input-values.js';
import { admitToMembers, modifiedTimeOf } from './joined-entries.js';
import { applyDefaults } from './system-values.js';
import { valueFaults } from './value-checks.js';

/**
 * Fills a change with what the caller gave, if they may give it and it is of the right types. `messages` holds the
 * faults and warnings so far.
 */
export async function admit(
  call: EntryCall,
  environment: ChangeEnvironment,
  given: ReadonlyMap<Field, InputValue>,
  options: WriteOptions,
  messages: Message[],
): Promise<void> {
  const { change } = environment;
  const { principal, catalog, locale } = call.caller;
  const access = accessOf(principal, change.schema);
  const fields = [...given.keys()];

  takeValues(environment, given, locale, messages);
  if (fields.some(isAttachment)) messages.push(...(await claimAttachments(call.work, change)));
  if (options.whole) applyDefaults(environment, given);
  messages.push(
    ...(await resolveGroupLists(
      call.work,
      change,
      () => true,
      () => true,
    )),
  );
  messages.push(...permissionFaults(access, change, fields, catalog.settings), ...escalationFaults(principal, change));

  if (messages.some(({ type }) => type === 'error')) {
    // The filters will not run, but what none of them could put right is known already, and worth telling now.
    const { settable } = planFor(catalog, change.schema, change.operation);
    const faulty = new Set(messages.map(({ field }) => field));
    const settled = change.schema.storedFields.filter(({ id, name }) => !settable.has(id) && !faulty.has(name));
    throw new Refusal([...messages, ...valueFaults(change, { ...options, mayQuote: () => true }, settled)]);
  }
  for (const message of messages) call.run.report(message);
  if (!change.schema.members || !change.stored || change.operation !== 'set') return;
  await admitToMembers(call, change, given, (schema, stored, values) =>
    admit(call, call.begin(schema, 'set', stored), values, options, []),
  );
}

function permissionFaults(
  access: SchemaAccess,
  change: Change,
  fields: readonly Field[],
  settings: Settings,
): Message[] {
  const { stored } = change;
  if (!stored) return createFaults(access, fields, change.sent);
  // A service's inputs are set as in a new entry, except those that would give the caller a role on the stored one.
  const isInput = (field: Field) => change.operation === 'service' && !roleFields.includes(field.id);
  return [
    ...createFaults(access, fields.filter(isInput), stored.values),
    ...changeFaults(
      access,
      fields.filter((field) => !isInput(field)),
      access.rolesOn(stored.values),
      settings,
    ),
  ];
}

export async function assertUnchanged(
  call: EntryCall,
  schema: Schema,
  stored: StoredEntry,
  { version, getTime }: Precondition,
): Promise<void> {
  const isSameVersion = !version || version === stored.version;
  if (isSameVersion && (!getTime || getTime >= (await modifiedTimeOf(call, schema, stored)))) return;
  const text = `Entry ${quote(stored.id)} of schema ${quote(schema.name)} has changed since it was read.`;
  throw refusal('changedSinceRead', text, { schema: schema.name });
}
