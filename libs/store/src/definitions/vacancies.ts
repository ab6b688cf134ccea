import {
  choicesOf,
  error,
  isStored,
  quote,
  refuseOnError,
  type Field,
  type Message,
  type Schema,
  type SchemaChange,
} from '@redress/model';
import { columnName, isDiary, ownFields, tablesOf } from '../tables/schema-tables.js';
import type { DdlSession } from './ddl-session.js';

/** Rows that a change would destroy or leave without meaning, and so must not exist. */
interface Vacancy {
  readonly table: string;
  readonly rows: string;
  readonly otherwise: Message;
  /** They are the values of a field that is deleted. */
  readonly ofDeletedField?: boolean;
}

export interface VacancyOptions {
  readonly dryRun?: boolean;
  /** Go ahead even if deleted fields hold data, but lose nothing else. */
  readonly discardDeletedFields?: boolean;
}

/** The fields that a change stops storing. */
export const fieldsDropped = ({ before, after }: SchemaChange): Field[] =>
  before ? ownFields(before).filter(({ id }) => !after?.storedFields.some((field) => field.id === id)) : [];

export function vacanciesOf(change: SchemaChange): Vacancy[] {
  const { before, after } = change;
  if (!before) return [];
  const tables = tablesOf(before.id);
  if (!after) {
    const text = `Schema ${quote(before.name)} holds entries. To delete them too, say so in the call.`;
    return [{ table: tables.entries, rows: 'true', otherwise: error('holdsData', text, { schema: before.name }) }];
  }

  const dropped = fieldsDropped(change).map((field): Vacancy => {
    const remedy = after.find(field.id) ? 'so it cannot become display-only' : 'which the call must ask to delete too';
    const otherwise = error('holdsData', `The ${before.mention(field)} holds data, ${remedy}.`, before.subject(field));
    const ofDeletedField = !after.find(field.id);
    return isDiary(field)
      ? { table: tables.diary, rows: `field_id = ${field.id}`, otherwise, ofDeletedField }
      : { table: tables.entries, rows: `${columnName(field.id)} IS NOT NULL`, otherwise, ofDeletedField };
  });
  return [...dropped, ...ownFields(before).flatMap((field) => choicesDropped(before, field, after.find(field.id)))];
}

function choicesDropped(schema: Schema, before: Field, after: Field | undefined): Vacancy[] {
  if (!after || after === before || !isStored(after)) return [];
  const kept = new Set(choicesOf(after).map(({ value }) => value));
  return choicesOf(before)
    .filter(({ value }) => !kept.has(value))
    .map(({ value, label }) => ({
      table: tablesOf(schema.id).entries,
      rows: `${columnName(before.id)} = ${value}`,
      otherwise: error(
        'holdsData',
        `Entries hold the value ${quote(label)} in ${schema.mention(before)}, so it cannot be removed.`,
        schema.subject(before, label),
      ),
    }));
}

/**
 * Refuses changes that would lose data, and keeps such data from arriving until the change is over. A check constraint
 * does that without locking the table for the length of a scan; it is dropped with the other leftovers.
 */
export async function keepVacant(
  session: DdlSession,
  changes: readonly SchemaChange[],
  { dryRun, discardDeletedFields }: VacancyOptions,
) {
  const vacancies = changes.flatMap(vacanciesOf).filter((it) => !(discardDeletedFields && it.ofDeletedField));
  const assertVacant = async () => {
    const problems: Message[] = [];
    for (const { table, rows, otherwise } of vacancies) {
      if (await session.holds(`EXISTS (SELECT FROM ${table} WHERE ${rows})`)) problems.push(otherwise);
    }
    refuseOnError(problems);
  };

  await assertVacant();
  if (dryRun) return;
  for (const [at, { table, rows }] of vacancies.entries()) {
    const constraint = `vacant_${at} CHECK ((${rows}) IS NOT TRUE) NOT VALID`;
    await session.politely(() => session.query(`ALTER TABLE ${table} ADD CONSTRAINT ${constraint}`));
  }
  await assertVacant();
}
