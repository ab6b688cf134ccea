import { isDeepStrictEqual } from 'node:util';
import { choicesOf, quote, warning, type Field, type Message, type Schema, type SchemaChange } from '@redress/model';
import type { Work } from '../connections/work.js';
import { columnFields, columnName, hasColumn, tablesOf } from '../tables/schema-tables.js';
import { vacanciesOf } from './vacancies.js';

interface Risk {
  /** A query that gives a number of entries. */
  readonly counting: string;
  readonly warn: (entries: string) => Message;
}

function losses(change: SchemaChange): Risk[] {
  return vacanciesOf(change).map(({ table, rows, otherwise: { schema = '', field, value } }) => {
    const counted = table === tablesOf(change.id).diary ? 'DISTINCT entry_id' : '*';
    const what = `field ${quote(field ?? '')} of schema ${quote(schema)}`;
    const text = (entries: string) => {
      if (field === undefined) return `Schema ${quote(schema)} would be deleted, with ${entries}.`;
      if (value === undefined) return `What ${what} holds would be lost in ${entries}.`;
      return `The choice ${quote(value)} of ${what} would be gone, and is held by ${entries}.`;
    };
    return {
      counting: `SELECT count(${counted})::int FROM ${table} WHERE ${rows}`,
      warn: (entries) => warning('dataWouldBeLost', text(entries), { schema, field, value }),
    };
  });
}

/** A label that only changes its spelling keeps its meaning. One that moves to another number does not. */
function movedChoices(before: Field | undefined, after: Field): { value: number; was: string; now: string }[] {
  const [earlier, later] = [choicesOf(before), choicesOf(after)];
  if (isDeepStrictEqual(earlier, later)) return [];
  return earlier.flatMap(({ label: was, value }) => {
    const now = later.find((choice) => choice.value === value)?.label ?? was;
    const isMoved = later.some(({ label }) => label === was) || earlier.some(({ label }) => label === now);
    return now !== was && isMoved ? { value, was, now } : [];
  });
}

/** Warnings about the stored choices to which some changes have given another meaning. */
export const meaningsChanged = (changes: readonly SchemaChange[]): Message[] =>
  changes.flatMap(({ before, after }) =>
    before && after
      ? columnFields(after).flatMap((field) =>
          movedChoices(before.find(field.id), field).map(({ was, now }) => {
            const text = `Entries that held ${quote(was)} in ${after.mention(field)} now read ${quote(now)}.`;
            return warning('dataWouldNotFit', text, after.subject(field));
          }),
        )
      : [],
  );

/** Conditions on the values that a field's new definition would refuse, each with what is wrong with them. */
function misfitsOf(field: Field, before: Field | undefined): [rows: string, fault: string][] {
  const { id, type, option } = field;
  const column = before ? columnName(id) : 'NULL';
  const misfits: [string, string][] = [];
  if (option === 'required' && before?.option !== 'required') {
    misfits.push([`coalesce(${column}::text, '') = ''`, 'would be required, and is empty']);
  }
  if (!before || isDeepStrictEqual(type, before.type)) return misfits;

  if (type.kind === 'character' && type.maxLength) {
    const length = type.lengthUnit === 'bytes' ? 'octet_length' : 'char_length';
    misfits.push([`${length}(${column}) > ${type.maxLength}`, `is longer than its new length of ${type.maxLength}`]);
  }
  if (type.kind === 'integer' || type.kind === 'real' || type.kind === 'decimal') {
    const { min, max } = type;
    if (min !== undefined) misfits.push([`${column} < ${Number(min)}`, `is below its new minimum of ${min}`]);
    if (max !== undefined) misfits.push([`${column} > ${Number(max)}`, `is above its new maximum of ${max}`]);
  }
  for (const { value, was, now } of movedChoices(before, field))
    misfits.push([`${column} = ${value}`, `would read ${quote(now)} instead of ${quote(was)}`]);
  return misfits;
}

function misfits(before: Schema, after: Schema): Risk[] {
  const { entries: table } = tablesOf(before.id);
  const columnOf = (id: number) => [before.find(id)].find((field) => field && hasColumn(field));
  const inFields = columnFields(after).flatMap((field) =>
    misfitsOf(field, columnOf(field.id)).map(([rows, fault]): Risk => ({
      counting: `SELECT count(*)::int FROM ${table} WHERE ${rows}`,
      warn: (entries) =>
        warning('dataWouldNotFit', `In ${entries}, ${after.mention(field)} ${fault}.`, after.subject(field)),
    })),
  );

  const newlyUnique = after.definition.indexes.filter(
    (index) =>
      index.unique &&
      index.fields.every(columnOf) &&
      !before.definition.indexes.some((it) => isDeepStrictEqual(it, index)),
  );
  const inIndexes = newlyUnique.map(({ fields }): Risk => {
    const columns = fields.map(columnName).join(', ');
    const names = fields.map((id) => quote(after.field(id).name)).join(' and ');
    const text = (entries: string) =>
      `In schema ${quote(after.name)}, ${entries} share values of ${names}, so no unique index can be made.`;
    return {
      counting: `SELECT sum(sharing)::int FROM (SELECT count(*) AS sharing FROM ${table}
        WHERE ROW(${columns}) IS NOT NULL GROUP BY ${columns} HAVING count(*) > 1) repeats`,
      warn: (entries) => warning('dataWouldNotFit', text(entries), { schema: after.name }),
    };
  });
  return [...inFields, ...inIndexes];
}

/** Warnings about the entries that some changes would destroy, or leave outside their fields' limits. */
export async function dataAtRisk(work: Work, changes: readonly SchemaChange[]): Promise<Message[]> {
  const warnings: Message[] = [];
  for (const change of changes) {
    const { before, after } = change;
    for (const { counting, warn } of [...losses(change), ...(before && after ? misfits(before, after) : [])]) {
      const [[count] = []] = await work.query<[number | null]>({ text: counting });
      if (count) warnings.push(warn(count === 1 ? '1 entry' : `${count} entries`));
    }
  }
  return warnings;
}
