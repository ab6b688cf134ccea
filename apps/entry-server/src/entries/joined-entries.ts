import { accessOf, assertAdministers } from '@redress/access';
import {
  coreFields,
  isBlank,
  joinMembers,
  memberIds,
  numberIn,
  originOf,
  quote,
  refusal,
  type Field,
  type InputValue,
  type JoinMember,
  type Message,
  type Schema,
  type StoredEntry,
} from '@redress/model';
import { findEntries, isDiary } from '@redress/store';
import { assign, type Change } from '@redress/workflow';
import type { EntryCall } from './entry-call.js';
import { noSuchEntry } from './value-checks.js';

// A join has no entries of its own: reads are searches, and writes go to its members, through their filters.

interface Part {
  readonly member: JoinMember;
  readonly schema: Schema;
  /** Empty where an outer join has no secondary. */
  readonly entryId: string;
}

function partsOf(join: Schema, entryId: string): Part[] {
  const { members } = join;
  const ids = memberIds(join, entryId);
  return members ? joinMembers.map((member) => ({ member, schema: members[member], entryId: ids[member] })) : [];
}

/** The members' fields for those of a join's fields that come from one member. */
const inMember = <T>({ member, schema }: Part, items: Iterable<readonly [Field, T]>): [Field, T][] =>
  [...items].flatMap(([field, item]): [Field, T][] => {
    const origin = originOf(field);
    return origin?.member === member ? [[schema.field(origin.fieldId), item]] : [];
  });

/** For the caller, what the members' permissions hide is missing or null. Workflow sees everything. */
export type Reader = 'caller' | 'workflow';

export async function readJoined(
  call: EntryCall,
  join: Schema,
  entryId: string,
  diaries: readonly Field[],
  reader: Reader,
): Promise<StoredEntry | undefined> {
  const { principal, context } = call.caller;
  const query = {
    scope: { schema: join, use: 'search' },
    environment: call.begin(join, 'get'),
    qualification: undefined,
    entryId,
    viewer: reader === 'caller' ? accessOf(principal, join) : undefined,
    fields: [...join.storedFields.filter((field) => !isDiary(field)), ...diaries],
    sort: [],
  } as const;
  return (await findEntries(call.work, context, query, { limit: 1 }))[0];
}

async function lockParts(call: EntryCall, join: Schema, entryId: string): Promise<void> {
  for (const part of partsOf(join, entryId)) if (part.entryId) await call.lock(part.schema, part.entryId, 'set');
}

/** A search cannot lock a join's entries. So it is made again after their parts are locked, until it finds no others. */
export async function lockMatches(
  call: EntryCall,
  join: Schema,
  search: () => Promise<StoredEntry[]>,
): Promise<StoredEntry[]> {
  const locked = new Set<string>();
  for (;;) {
    const found = await search();
    const others = found.filter(({ id }) => !locked.has(id));
    if (others.length === 0) return found;
    for (const { id } of others) {
      await lockParts(call, join, id);
      locked.add(id);
    }
  }
}

export async function lockJoined(call: EntryCall, join: Schema, entryId: string, diaries: readonly Field[]) {
  await lockParts(call, join, entryId);
  return readJoined(call, join, entryId, diaries, 'workflow');
}

/** Locks an entry for the caller to change. A join's entry does not exist for one who may not see all its parts. */
export async function lockForCaller(call: EntryCall, schema: Schema, entryId: string) {
  const stored = await call.lock(schema, entryId, 'set');
  return stored && (!schema.members || (await readJoined(call, schema, entryId, [], 'caller'))) ? stored : undefined;
}

/** When a locked entry last changed. A join's changes with each of its parts, whichever fields it shows. */
export async function modifiedTimeOf(call: EntryCall, schema: Schema, stored: StoredEntry): Promise<number> {
  if (!schema.members) return numberIn(stored.values.get(coreFields.modifiedDate)) ?? 0;
  let time = 0;
  for (const part of partsOf(schema, stored.id).filter((it) => it.entryId)) {
    const entry = await call.lock(part.schema, part.entryId, 'set');
    if (entry) time = Math.max(time, await modifiedTimeOf(call, part.schema, entry));
  }
  return time;
}

/** Has `admit` check the caller's values in each member, as if they had been sent there. */
export async function admitToMembers(
  call: EntryCall,
  { schema: join, entryId = '' }: Change,
  given: ReadonlyMap<Field, InputValue>,
  admit: (schema: Schema, stored: StoredEntry, given: Map<Field, InputValue>) => Promise<void>,
): Promise<void> {
  for (const part of partsOf(join, entryId).filter((it) => it.entryId)) {
    const stored = await call.lock(part.schema, part.entryId, 'set');
    if (!stored) throw noSuchEntry(join, entryId);
    await admit(part.schema, stored, new Map(inMember(part, given)));
  }
}

/** Passes the values of a change on to the members, and returns the join's entry as it is then. */
export async function writeThrough(call: EntryCall, change: Change, stored: StoredEntry): Promise<StoredEntry> {
  const join = change.schema;
  const sent = [...change.sent].map(([id, value]) => [join.field(id), { value, origin: change.setBy(id) }] as const);
  let { version } = stored;

  for (const part of partsOf(join, stored.id)) {
    const values = inMember(part, sent).filter(([, { value }]) => part.entryId || !isBlank(value));
    if (values.length === 0) continue;
    const before = part.entryId ? await call.lock(part.schema, part.entryId, 'set') : undefined;
    if (!before) {
      const text = `Entry ${quote(stored.id)} of schema ${quote(join.name)} has no part in schema ${quote(part.schema.name)} to change.`;
      throw refusal('noSuchEntry', text, { schema: join.name });
    }

    const environment = call.begin(part.schema, 'set', before);
    const context = { environment, report: (message: Message) => call.run.report(message) };
    for (const [field, { value, origin }] of values) assign(context, [{ field, value, readsTarget: false }], origin);
    version += (await call.write(environment.change, { whole: false })).version - before.version;
  }
  return { id: stored.id, version, values: change.values() };
}

export function assertMayDeleteMembers(call: EntryCall, { members }: Schema): void {
  for (const member of members ? [members.primary, members.secondary] : []) {
    assertAdministers(call.caller.principal, member, 'delete its entries');
    assertMayDeleteMembers(call, member);
  }
}

export async function deleteMembers(call: EntryCall, join: Schema, entryId: string): Promise<void> {
  for (const part of partsOf(join, entryId).filter((it) => it.entryId)) {
    const stored = await call.lock(part.schema, part.entryId, 'delete');
    if (stored) await call.delete(part.schema, stored);
  }
}
