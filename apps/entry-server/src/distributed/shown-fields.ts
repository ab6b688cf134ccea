import {
  character,
  choicesOf,
  distributedFields,
  distributedStatuses,
  integer,
  isStored,
  messageNumbers,
  Refusal,
  textIn,
  type DistributedStatus,
  type Field,
  type Schema,
  type StoredEntry,
  type Value,
} from '@redress/model';
import type { Change } from '@redress/workflow';
import type { EntryCall } from '../entries/entry-call.js';
import { save } from '../entries/saving.js';

type Coded = { readonly code: number; readonly label: string };

/** For fields 301 to 311. The mapping history takes one more line. */
export type Shown = Partial<Record<keyof typeof distributedFields, string | Coded>>;

export const shownStatus = (label: DistributedStatus): Coded => ({ code: distributedStatuses.indexOf(label), label });
export const shownFlag = (isSet: boolean): Coded => (isSet ? { code: 1, label: 'Yes' } : { code: 0, label: 'No' });

/** Undefined if the field has no way to hold it. These fields only inform, so they never fail an operation. */
function valueFor(field: Field, shown: string | Coded, before: Value): Value | undefined {
  const { type } = field;
  const isHistory = field.id === distributedFields.mappingHistory;
  if (type.kind === 'character') {
    const text = typeof shown === 'string' ? shown : shown.label;
    const letters = Array.from(isHistory ? [textIn(before), text].filter(Boolean).join('\n') : text);
    const most = type.maxLength || letters.length;
    return character((isHistory ? letters.slice(-most) : letters.slice(0, most)).join(''));
  }
  if (typeof shown === 'string') return type.kind === 'diary' && isHistory ? character(shown) : undefined;
  if (type.kind === 'integer') return integer(shown.code);
  return choicesOf(field).some(({ value }) => value === shown.code)
    ? { type: 'selection', value: shown.code }
    : undefined;
}

export function showIn(change: Change, shown: Shown): void {
  const byName: Partial<Record<string, string | Coded>> = shown;
  for (const [name, id] of Object.entries(distributedFields)) {
    const [field, given] = [change.schema.find(id), byName[name]];
    const value = field && isStored(field) && given !== undefined && valueFor(field, given, change.storedValue(id));
    if (field && value) change.set(field, value);
  }
}

/** Sets those of the fields that a locked entry has. It runs no filter, and is no change that travels. */
export async function show(call: EntryCall, schema: Schema, stored: StoredEntry, shown: Shown): Promise<void> {
  const { change } = call.begin(schema, 'set', stored);
  showIn(change, shown);
  if (change.changedFields().length === 0) return;
  try {
    await call.work.attempt(() => save(call.work, change, () => false));
  } catch (thrown) {
    // A unique index on one of them would leave a hand-over frozen for ever.
    if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.notUnique) throw thrown;
  }
}

export const historyLine = (text: string) => `${new Date().toISOString().slice(0, 19)}Z ${text}`;
