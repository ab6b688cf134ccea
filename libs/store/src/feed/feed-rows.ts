import { roleFields } from '@redress/access';
import {
  coreFields,
  isPassword,
  textIn,
  type DiaryItem,
  type Field,
  type Schema,
  type Value,
  type Values,
} from '@redress/model';
import { cellOf, valueOf, type Cell } from '../entries/cells.js';
import { isDiary } from '../tables/schema-tables.js';

/** By field id: its value, then its value before if the write changed it. An empty list is a long text left out. */
export type FeedCells = Record<string, [after?: Cell, before?: Cell]>;

/** Texts longer than this are in the feed only when they change, so that a write never costs more for their sake. */
const longText = 2000;

const isLong = ({ id }: Field, value: Value) => (textIn(value)?.length ?? 0) > longText && !roleFields.includes(id);

/** An entry for the feed: `stored` with `written` put over it. It holds no password. */
export function feedJson(
  schema: Schema,
  stored: Values | undefined,
  written: Values,
  diaryItems: ReadonlyMap<number, readonly DiaryItem[]>,
): string {
  let members = '';
  for (const field of schema.storedFields) {
    if (isPassword(field) || field.id === coreFields.entryId) continue;
    const before = isDiary(field) ? null : (stored?.get(field.id) ?? null);
    const items = diaryItems.get(field.id);
    const after: Value | undefined = items ? { type: 'diary', items } : written.get(field.id);

    let cells: Cell[];
    if (after !== undefined) cells = stored ? [cellOf(after), cellOf(before)] : [cellOf(after)];
    else if (before) cells = isLong(field, before) ? [] : [cellOf(before)];
    else continue;
    members += `,"${field.id}":${JSON.stringify(cells)}`;
  }
  return `{${members.slice(1)}}`;
}

export interface FeedImages {
  readonly before: Map<number, Value>;
  readonly after: Map<number, Value>;
  readonly changed: readonly Field[];
  /** Long texts that the write did not change, and that are in neither image. */
  readonly leftOut: readonly Field[];
}

export function imagesOf(schema: Schema, entryId: string, cells: FeedCells): FeedImages {
  const id: Value = { type: 'character', value: entryId };
  const before = new Map<number, Value>([[coreFields.entryId, id]]);
  const after = new Map(before);
  const changed: Field[] = [];
  const leftOut: Field[] = [];

  for (const field of schema.storedFields) {
    const pair = cells[field.id];
    if (!pair) continue;
    if (pair.length === 0) leftOut.push(field);
    if (pair.length === 2) changed.push(field);
    after.set(field.id, valueOf(field, pair[0]));
    before.set(field.id, valueOf(field, pair.at(-1)));
  }
  return { before, after, changed, leftOut };
}
