import { formatValue } from '@redress/language';
import {
  character,
  choicesOf,
  coreFields,
  isDistributedField,
  isPassword,
  quote,
  refusal,
  valueTypeOf,
  type AttachmentValue,
  type DiaryItem,
  type Field,
  type Schema,
  type StoredEntry,
  type Value,
} from '@redress/model';
import { filesFrom, filesOfEntry, isDiary } from '@redress/store';
import type { EntryCall } from '../entries/entry-call.js';
import type { Parcel } from './parcels.js';

/** A selection that comes with a label goes by it. */
function adapted(call: EntryCall, schema: Schema, field: Field, value: Value): Value {
  if (value?.type === 'selection' && value.label !== undefined) {
    return field.type.kind === 'selection' || field.type.kind === 'character'
      ? character(value.label)
      : { type: 'selection', value: value.value };
  }
  if (value?.type === 'statusHistory' && valueTypeOf(field) === 'statusHistory') {
    const statuses = choicesOf(schema.find(coreFields.status));
    const visits = value.visits.filter(({ label, status }) =>
      statuses.some((it) => (label === undefined ? it.value === status : it.label === label)),
    );
    return { ...value, visits };
  }
  const becomesText = value !== null && !('value' in value) && field.type.kind === 'character';
  return becomesText ? character(formatValue(value, undefined, call.caller.locale)) : value;
}

/** The values that this schema has fields for. With fields 300 to 317, a peer could say where the entry goes next. */
export function arrivingValues(call: EntryCall, schema: Schema, { delivery, values }: Parcel): Map<Field, Value> {
  const given = new Map<Field, Value>();
  for (const [key, value] of values) {
    const field = delivery.custom ? schema.field(key) : schema.find(key);
    if (!field) continue;
    const isOurs = isPassword(field) || valueTypeOf(field) === undefined;
    if (isOurs && delivery.custom) {
      throw refusal('noWriteAccess', `A peer cannot set ${schema.mention(field)}.`, schema.subject(field));
    }
    const staysHome = isDistributedField(field.id) || (!delivery.custom && field.id === coreFields.entryId);
    if (!isOurs && !staysHome) given.set(field, adapted(call, schema, field, value));
  }
  return given;
}

const identity = ({ time, user, text }: DiaryItem) => JSON.stringify([time, user, text]);

/**
 * Leaves in each diary only the items that the entry lacks. Equal items are counted, so two equal notes of one second
 * stay two, however often they travel. A rule's text is a new note only if no item has that text.
 */
export function keepOnlyNewNotes(given: Map<Field, Value>, stored: StoredEntry): void {
  for (const [field, value] of given) {
    const before = stored.values.get(field.id);
    if (!isDiary(field) || before?.type !== 'diary') continue;
    if (value?.type === 'character' && before.items.some(({ text }) => text === value.value)) given.delete(field);
    if (value?.type !== 'diary') continue;

    const counts = new Map<string, number>();
    for (const key of before.items.map(identity)) counts.set(key, (counts.get(key) ?? 0) + 1);
    const items = value.items.filter((item) => {
      const key = identity(item);
      const left = counts.get(key) ?? 0;
      counts.set(key, left - 1);
      return left <= 0;
    });
    if (items.length > 0) given.set(field, { type: 'diary', items });
    else given.delete(field);
  }
}

/** The name under which a peer's files are uploads. */
export const uploaderFor = (peerId: number) => `peer ${peerId}`;

/** Takes the attachments out of the values. Each must be one that the entry holds, or that this peer has sent. */
export async function takeFiles(
  { work }: EntryCall,
  schema: Schema,
  given: Map<Field, Value>,
  { peerId, entryId }: { peerId: number; entryId: string | undefined },
): Promise<{ files: Map<Field, AttachmentValue>; missing: string[] }> {
  const files = new Map<Field, AttachmentValue>();
  const wanted = [...given].flatMap(([field, value]) =>
    value?.type === 'attachment' && field.type.kind === 'attachment' ? { field, value } : [],
  );
  if (wanted.length === 0) return { files, missing: [] };

  const origins = wanted.map(({ value }) => value.contentId);
  const malformed = origins.find((origin) => !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(origin));
  if (malformed !== undefined) throw refusal('badRequest', `The origin ${quote(malformed)} of a file is not a UUID.`);
  const known = [
    ...(entryId === undefined ? [] : await filesOfEntry(work, { schemaId: schema.id, entryId })),
    ...(await filesFrom(work, uploaderFor(peerId), origins)),
  ];
  const missing = new Set<string>();
  for (const { field, value } of wanted) {
    const file = known.find(({ origin }) => origin === value.contentId);
    if (file) files.set(field, { ...value, contentId: file.contentId, bytes: file.bytes });
    else missing.add(value.contentId);
    given.delete(field);
  }
  return { files, missing: [...missing] };
}
