import { checkLimits } from '@redress/language';
import {
  characterCount,
  coreFields,
  error,
  isBlank,
  isPassword,
  leavesOf,
  limits,
  quote,
  Refusal,
  refusal,
  textFault,
  textIn,
  type Field,
  type Message,
  type Schema,
} from '@redress/model';
import type { Change } from '@redress/workflow';

export interface Checks {
  /** The entry is new or overwritten, so every required field needs a value, not only those that are sent. */
  readonly whole: boolean;
  readonly skipRequired?: boolean;
  readonly skipPatterns?: boolean;
  /** Whether a message may quote a field's value. */
  readonly mayQuote: (field: Field) => boolean;
}

/** What keeps the values of a change from being stored. */
export function valueFaults(change: Change, checks: Checks, fields = change.schema.storedFields): Message[] {
  const { schema } = change;
  const faults: Message[] = [];

  for (const field of fields) {
    const value = change.sent.get(field.id);
    if (value === undefined && !checks.whole) continue;

    if (isBlank(value)) {
      if (field.option !== 'required' || checks.skipRequired) continue;
      const text = `The ${schema.mention(field)} is required`;
      faults.push(
        checks.whole && value !== null
          ? error('requiredMissing', `${text}, and has no value.`, schema.subject(field))
          : error('requiredSetToNull', `${text}, and cannot be emptied.`, schema.subject(field)),
      );
    } else if (value && field.id === coreFields.entryId) {
      const fault = entryIdFault(schema, textIn(value) ?? '');
      if (fault) faults.push(fault);
    } else if (value && field.id !== coreFields.lastModifiedBy) {
      const options = { skipPattern: checks.skipPatterns };
      if (!checkLimits(value, schema, field, options)) continue;
      const hideValue = isPassword(field) || !checks.mayQuote(field);
      const fault = checkLimits(value, schema, field, { ...options, hideValue });
      if (fault) faults.push(fault);
    }
  }
  return faults;
}

function entryIdFault(schema: Schema, entryId: string): Message | undefined {
  const subject = { schema: schema.name };
  if (entryId === '') return error('entryIdEmpty', `No entry id is given for schema ${quote(schema.name)}.`, subject);
  const parts = entryId.split('|');
  const fits = parts.every((part) => characterCount(part) <= limits.entryIdLength);
  if (fits && parts.length <= leavesOf(schema).length) return undefined;
  if (fits)
    return error(
      'noSuchEntry',
      `The entry id ${quote(entryId)} has more parts than those of schema ${quote(schema.name)}.`,
      subject,
    );
  return error(
    'entryIdTooLong',
    `The entry id ${quote(entryId)} is longer than ${limits.entryIdLength} characters.`,
    subject,
  );
}

export const noSuchEntry = (schema: Schema, entryId: string) =>
  refusal('noSuchEntry', `Schema ${quote(schema.name)} has no entry ${quote(entryId)}.`, { schema: schema.name });

export function assertEntryId(schema: Schema, entryId: string): void {
  const fault = entryIdFault(schema, entryId);
  if (fault) throw new Refusal([fault]);
  if (textFault(entryId)) throw noSuchEntry(schema, entryId);
}

/** `what` completes "…so it has no …". */
export function assertRegular(schema: Schema, what: string): void {
  if (schema.isRegular) return;
  throw refusal('unsupported', `Schema ${quote(schema.name)} has no entries of its own, so it has no ${what}.`, {
    schema: schema.name,
  });
}
