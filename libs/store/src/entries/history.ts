import {
  isPassword,
  type Field,
  type FieldChange,
  type Origin,
  type Revision,
  type Schema,
  type Value,
} from '@redress/model';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';
import { cellOf, valueOf, type Cell } from './cells.js';

/** One row of history holds all that one write changed, by field id. */
type StoredChanges = Record<string, [before: Cell, after: Cell, name?: string, kind?: Origin['kind']]>;

export interface RecordedChange {
  readonly field: Field;
  readonly before: Value;
  readonly after: Value;
  readonly setBy: Origin | undefined;
}

export function historyJson(changes: readonly RecordedChange[]): string {
  // Built as text, since an object with large integer keys is slow to make.
  const members = changes.map(({ field, before, after, setBy }) => {
    const cells = isPassword(field) ? [null, null] : [cellOf(before), cellOf(after)];
    return `"${field.id}":${JSON.stringify(setBy ? [...cells, setBy.name, setBy.kind] : cells)}`;
  });
  return `{${members.join()}}`;
}

/** The revisions of an entry after a version, oldest first, limited to those that changed one of `fields`. */
export async function readHistory(
  work: Work,
  schema: Schema,
  entryId: string,
  { fields, afterVersion, limit }: { fields: readonly Field[]; afterVersion: number; limit: number },
): Promise<Revision[]> {
  const text = `SELECT version, date_part('epoch', time), login, operation, changes FROM ${tablesOf(schema.id).history}
    WHERE entry_id = $1 AND version > $2 AND changes ?| $3::text[] ORDER BY version LIMIT $4`;
  const values = [entryId, afterVersion, fields.map(({ id }) => id), limit];
  const rows = await work.query<[number, number, string, Revision['operation'], StoredChanges]>({ text }, values);

  return rows.map(([version, time, user, operation, stored]) => {
    const changes = fields.flatMap((field): FieldChange[] => {
      const change = stored[field.id];
      if (!change) return [];
      const [before, after, name, kind] = change;
      const setBy = name !== undefined && kind ? { kind, name } : undefined;
      return [
        { fieldId: field.id, field: field.name, before: valueOf(field, before), after: valueOf(field, after), setBy },
      ];
    });
    return { version, time, user, operation, changes };
  });
}
