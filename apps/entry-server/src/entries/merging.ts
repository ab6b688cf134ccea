import { assertAdministers, createFaults, type SchemaAccess } from '@redress/access';
import { convertForField } from '@redress/language';
import {
  coreFields,
  quote,
  isPassword,
  refusal,
  refuseOnError,
  type InputValue,
  textIn,
  type DiaryItem,
  type MergeEntry,
  type MergeRules,
  type Message,
  type StoredEntry,
} from '@redress/model';
import { EntryTable, findEntries, isDiary } from '@redress/store';
import type { Change } from '@redress/workflow';
import { matchesFor } from '../searches/matches.js';
import { admit } from './caller-changes.js';
import type { EntryCall } from './entry-call.js';
import { givenFields } from './input-values.js';
import { assertEntryId } from './value-checks.js';

/** Brings in an entry that was made elsewhere, with its id, dates, diaries and status history. */
export async function merge(
  call: EntryCall,
  access: SchemaAccess,
  request: MergeEntry,
): Promise<{ saved: StoredEntry; created: boolean }> {
  const { schema } = access;
  const { mode, skipRequired, skipPatterns, skipFilters } = request;
  assertMayMerge(access, request);

  const messages: Message[] = [];
  const given = givenFields(schema, request.values, 'merge', messages);
  if (!schema.isRegular) {
    const environment = call.begin(schema, 'merge');
    await admit(call, environment, given, { whole: true }, messages);
    return { saved: await call.write(environment.change, { whole: true, skipFilters }), created: true };
  }

  const idField = schema.field(coreFields.entryId);
  const namedId = mode === 'alwaysNewId' ? undefined : idIn(call, access, given.get(idField));
  const searches = mode !== 'alwaysNewId' && request.qualification !== undefined;
  const matchedId = searches ? await lockMatch(call, access, request) : undefined;
  const entryId = matchedId ?? namedId;

  const holder = entryId ? await call.lock(schema, entryId, 'merge', [...given.keys()].filter(isDiary)) : undefined;
  const replaces = (mode === 'overwrite' || mode === 'update') && (!searches || matchedId !== undefined);
  const stored = holder && replaces && access.seesEntry(access.rolesOn(holder.values)) ? holder : undefined;
  if (stored || (holder && mode === 'newId') || entryId === undefined) given.delete(idField);

  const environment = call.begin(schema, 'merge', stored);
  const { change } = environment;
  const options = { whole: !stored || mode === 'overwrite', skipRequired, skipPatterns, skipFilters };
  await admit(call, environment, given, options, messages);

  if (holder && !stored && mode !== 'newId') {
    throw refusal(
      'entryIdTaken',
      `Schema ${quote(schema.name)} already has an entry ${quote(holder.id)}.`,
      schema.subject(idField, holder.id),
    );
  }
  if (stored && mode === 'overwrite') await clearTheRest(call, change, stored);
  else if (stored) keepOnlyNewItems(access, change);
  return { saved: await call.write(change, options), created: !stored };
}

export function assertMayMerge({ principal, schema }: SchemaAccess, rules: MergeRules): void {
  const { mode, skipRequired, skipPatterns, skipFilters } = rules;
  if (skipRequired || skipPatterns) assertAdministers(principal, schema, 'skip the checks of a merge');
  if (skipFilters) assertAdministers(principal, schema, 'merge without filters');
  if (mode === 'overwrite') assertAdministers(principal, schema, 'overwrite an entry');
}

/** Naming an entry takes the right to set field 1, whether or not it exists: a merge passes by the filters on set. */
function idIn(call: EntryCall, access: SchemaAccess, given: InputValue | undefined): string | undefined {
  const { schema } = access;
  const field = schema.field(coreFields.entryId);
  const value =
    given?.type === 'keyword'
      ? call.begin(schema, 'merge').keywordFor(field, given.keyword)
      : convertForField(given ?? null, schema, field, call.caller.locale);
  const entryId = textIn(value);
  if (!entryId) return undefined;

  refuseOnError(createFaults(access, [field], new Map()));
  assertEntryId(schema, entryId);
  return entryId;
}

/** The id of the entry that the qualification finds among those that the caller sees. */
async function lockMatch(call: EntryCall, access: SchemaAccess, request: MergeEntry): Promise<string | undefined> {
  const { schema } = access;
  const faults = createFaults(access, [schema.field(coreFields.entryId)], new Map());
  const matches = matchesFor(call.caller, access, request, faults);
  refuseOnError(faults);
  if (!matches.qualification) throw refusal('badRequest', 'The qualification of a merge is empty.');

  // One turn for the whole schema, as two callers can spell the same search differently.
  const how = { limit: request.firstMatch ? 1 : 2, lock: true, turn: `merge into ${schema.id}` };
  const [first, second] = await findEntries(call.work, call.caller.context, { ...matches, fields: [], sort: [] }, how);
  if (!second) return first?.id;
  const text = `Several entries of schema ${quote(schema.name)} match the qualification of the merge.`;
  throw refusal('multipleMatches', text, { schema: schema.name });
}

/** The password stays, since no export can have brought it along. */
export async function clearTheRest(call: EntryCall, change: Change, stored: StoredEntry): Promise<void> {
  await EntryTable.of(change.schema).clearDiaries(call.work, stored.id);
  for (const field of change.schema.storedFields) {
    if (field.id !== coreFields.entryId && !isPassword(field) && !change.sent.has(field.id)) change.set(field, null);
  }
}

const identity = ({ time, user, text }: DiaryItem) => JSON.stringify([time, user, text]);

/** An update adds the diary items that the entry lacks, so merging the same data twice changes nothing more. */
function keepOnlyNewItems({ principal, schema }: SchemaAccess, change: Change): void {
  for (const [fieldId, items] of [...change.diaryItems]) {
    const stored = change.storedValue(fieldId);
    const known = new Set(stored?.type === 'diary' ? stored.items.map(identity) : []);
    const added = items.filter((item) => !known.has(identity(item)));
    if (added.some(({ user, time }) => user !== change.user || time !== change.time)) {
      assertAdministers(principal, schema, 'add diary items with their own user and time to an existing entry');
    }
    change.dropNotes(fieldId);
    change.set(schema.field(fieldId), { type: 'diary', items: added });
  }
}
