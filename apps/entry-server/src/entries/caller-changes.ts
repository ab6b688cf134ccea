import { accessOf, changeFaults, createFaults } from '@redress/access';
import {
  coreFields,
  numberIn,
  quote,
  Refusal,
  refusal,
  type Field,
  type InputValue,
  type Message,
  type Schema,
  type SetEntry,
  type StoredEntry,
} from '@redress/model';
import { planFor, type ChangeEnvironment } from '@redress/workflow';
import { escalationFaults } from '../directory/directory-rules.js';
import { resolveGroupLists } from '../directory/group-lists.js';
import type { EntryCall, WriteOptions } from './entry-call.js';
import { takeValues } from './input-values.js';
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
  if (options.whole) applyDefaults(environment, given);
  messages.push(
    ...(await resolveGroupLists(
      call.work,
      change,
      () => true,
      () => true,
    )),
  );
  messages.push(
    ...(change.stored && change.operation !== 'service'
      ? changeFaults(access, fields, access.rolesOn(change.stored.values), catalog.settings)
      : createFaults(access, fields, change.sent)),
    ...escalationFaults(principal, change),
  );

  if (messages.some(({ type }) => type === 'error')) {
    // The filters will not run, but what none of them could put right is known already, and worth telling now.
    const { settable } = planFor(catalog, change.schema, change.operation);
    const faulty = new Set(messages.map(({ field }) => field));
    const settled = change.schema.storedFields.filter(({ id, name }) => !settable.has(id) && !faulty.has(name));
    throw new Refusal([...messages, ...valueFaults(change, { ...options, mayQuote: () => true }, settled)]);
  }
  for (const message of messages) call.run.report(message);
}

export function assertUnchanged(schema: Schema, stored: StoredEntry, { version, getTime }: SetEntry): void {
  const modified = numberIn(stored.values.get(coreFields.modifiedDate)) ?? 0;
  if ((!version || version === stored.version) && (!getTime || getTime >= modified)) return;
  const text = `Entry ${quote(stored.id)} of schema ${quote(schema.name)} has changed since it was read.`;
  throw refusal('changedSinceRead', text, { schema: schema.name });
}
