import { coreFields, isPassword, isStored, valueTypeOf, type Field, type Schema, type SortKey } from '@redress/model';

const { entryId, shortDescription, status, assignedTo, modifiedDate } = coreFields;

/** Whether it holds one value that a column can show, and sort by. */
export const isListable = (field: Field): boolean =>
  isStored(field) && !isPassword(field) && valueTypeOf(field) !== 'diary' && valueTypeOf(field) !== 'statusHistory';

/** The schema's list fields after the entry id; without any, the core fields that say most, and a few of its own. */
export function defaultColumns({ definition }: Schema, listable: readonly Field[]): number[] {
  const offered = (ids: readonly number[]) => ids.filter((id) => listable.some((field) => field.id === id));
  const listed = offered(definition.listFields.map(({ field }) => field));
  if (listed.some((id) => id !== shortDescription)) return [...new Set([...offered([entryId]), ...listed])];

  const core = offered([entryId, shortDescription, status, assignedTo]);
  const isShort = ({ type }: Field) => type.kind !== 'attachment' && (type.kind !== 'character' || type.maxLength);
  const own = listable.filter((field) => field.id > 99).sort((a, b) => Number(!isShort(a)) - Number(!isShort(b)));
  return [...core, ...own.slice(0, 6 - core.length).map(({ id }) => id), ...offered([modifiedDate])];
}

/** The column that names an entry, and leads to it. */
export const titleOf = (fields: readonly Field[]): Field | undefined =>
  fields.find(({ id }) => id === shortDescription) ??
  fields.find(({ id, type }) => id !== entryId && type.kind === 'character') ??
  fields[0];

const widths: Partial<Record<Field['type']['kind'], number>> = { time: 184, date: 128, timeOfDay: 112, integer: 96 };

/** The least width in pixels, and the share of what is left over. */
export function widthOf(field: Field, label: string, isTitle: boolean): { least: number; share: number } {
  const { id, type } = field;
  const fitting = (letters: number, room: number) => Math.round(Math.min(letters, 32) * 7.5 + room);
  const heading = fitting(label.length, type.kind === 'selection' ? 68 : 40);
  const fixed = (width: number) => ({ least: Math.max(width, heading), share: 0 });
  if (type.kind === 'selection') return fixed(fitting(Math.max(...type.choices.map((it) => it.label.length)), 36));
  if (type.kind !== 'character') return fixed(widths[type.kind] ?? 132);
  if (id === entryId) return fixed(fitting(type.maxLength ?? 31, 48));
  return { least: Math.max(heading, isTitle ? 220 : 160), share: isTitle ? 4 : 1 };
}

/** A click turns a key from ascending to descending to none. With `adding`, the other keys stay. */
export function sortAfterClick(sort: readonly SortKey[], field: number, adding: boolean): SortKey[] {
  const at = sort.findIndex((key) => key.field === field);
  const next = sort[at]?.descending ? [] : [{ field, descending: at >= 0 }];
  return adding ? sort.toSpliced(at < 0 ? sort.length : at, 1, ...next) : next;
}
