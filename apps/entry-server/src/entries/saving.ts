import { formatValue } from '@redress/language';
import {
  character,
  coreFields,
  isCore,
  isPassword,
  isStored,
  quote,
  refusal,
  reservedFields,
  textIn,
  type Field,
  type Locale,
  type Refusal,
  type Schema,
  type StoredEntry,
  type Value,
} from '@redress/model';
import {
  EntryTable,
  hashPassword,
  isDiary,
  LostRace,
  moveIdsPast,
  NotUnique,
  peekEntryId,
  type EntryWrite,
  type Work,
} from '@redress/store';
import type { Change } from '@redress/workflow';

/** A sequence is not rolled back, so a dry run only looks at it. */
export class RehearsedIds {
  readonly #used = new Map<Schema, number>();

  next(work: Work, schema: Schema): Promise<string | undefined> {
    const ahead = this.#used.get(schema) ?? 0;
    this.#used.set(schema, ahead + 1);
    return peekEntryId(work, schema, ahead);
  }
}

/** Writes a checked change with its diary items and history. The result holds only the diary items that are new. */
export async function save(
  work: Work,
  change: Change,
  mayQuote: (field: Field) => boolean,
  rehearsedIds?: RehearsedIds,
): Promise<StoredEntry> {
  const { schema, stored } = change;
  const table = EntryTable.of(schema);
  let write = await writeOf(change);
  const borrowsId = rehearsedIds && write.entryId === undefined;
  if (borrowsId) write = { ...write, entryId: await rehearsedIds.next(work, schema) };

  const bringsId = !stored && write.entryId !== undefined && !rehearsedIds;
  if (bringsId) work.begin();
  const { id, version } = await (stored ? table.update(work, write) : table.insert(work, write)).catch(
    (thrown: unknown) => {
      if (!(thrown instanceof NotUnique)) throw thrown;
      throw borrowsId && thrown.fields[0]?.id === coreFields.entryId
        ? new LostRace()
        : notUnique(change, thrown.fields, mayQuote);
    },
  );

  // Only now, since a sequence stays moved even if the entry is refused.
  if (bringsId) await moveIdsPast(work, schema, id);
  if (!stored) change.set(schema.field(coreFields.entryId), character(id));
  const values = new Map(change.values());
  values.delete(reservedFields.password);
  for (const [fieldId, items] of change.diaryItems) values.set(fieldId, { type: 'diary', items });
  return { id, version, values };
}

export async function writeOf(change: Change): Promise<EntryWrite> {
  const { schema, operation } = change;
  const fields = change.changedFields().filter((field) => !isDiary(field) && !isPassword(field));
  const values = new Map<number, Value>(fields.map(({ id }) => [id, change.value(id)]));

  // The stored password is never read, so one that is sent always counts as a change.
  const passwordField = schema.find(reservedFields.password);
  if (passwordField && isStored(passwordField) && change.sent.has(passwordField.id)) {
    const password = textIn(change.value(passwordField.id));
    values.set(passwordField.id, password ? character(await hashPassword(password)) : null);
    fields.push(passwordField);
  }

  const recorded = schema.definition.history
    ? fields.filter((field) => field.option !== 'system' || !isCore(field))
    : [];
  return {
    entryId: change.entryId || undefined,
    idWasFree: operation === 'merge' && !change.setBy(coreFields.entryId),
    stored: change.stored?.values,
    values,
    diaryItems: new Map([...change.diaryItems].filter(([id]) => isStored(schema.field(id)))),
    history: recorded.map((field) => ({
      field,
      before: change.storedValue(field.id),
      after: change.value(field.id),
      setBy: change.setBy(field.id),
    })),
    operation: operation === 'create' || operation === 'merge' ? operation : 'set',
    user: change.user,
    time: change.time,
  };
}

const utc: Locale = { zone: 'UTC' };

function notUnique(change: Change, fields: readonly Field[], mayQuote: (field: Field) => boolean): Refusal {
  const { schema } = change;
  const parts = fields.map((field) =>
    mayQuote(field)
      ? `${quote(formatValue(change.value(field.id), field, utc))} in field ${quote(field.name)}`
      : `the same value in field ${quote(field.name)}`,
  );
  return refusal('notUnique', `Another entry of schema ${quote(schema.name)} already has ${parts.join(' and ')}.`, {
    schema: schema.name,
    field: fields.map(({ name }) => name).join(', '),
  });
}
