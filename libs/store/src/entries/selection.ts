import { homeOf, isPassword, isStored, type Field, type Schema, type StoredEntry, type Value } from '@redress/model';
import { columnName, isDiary, readSql, tablesOf } from '../tables/schema-tables.js';
import { valueOf, type Cell } from './cells.js';

export type EntryRow = [id: string, version: number, ...cells: Cell[]];

/** The rows of one diary of the entry `e`. */
export function diaryRows(schema: Schema, field: Field): string {
  const home = homeOf(schema, field);
  const entry = schema.members ? `e.k${home.leaf} AND e.${columnName(field.id)}` : 'e.c1';
  return `FROM ${tablesOf(home.schema.id).diary} d WHERE d.entry_id = ${entry} AND d.field_id = ${home.field.id}`;
}

/** Where the SQL for the values of the entry `e` comes from. */
export interface Cells {
  column(field: Field): string;
  diaryRows(field: Field): string;
}

export const storedCells = (schema: Schema): Cells => ({
  column: ({ id }) => `e.${columnName(id)}`,
  diaryRows: (field) => diaryRows(schema, field),
});

/** Some fields of a schema as a select list on the alias `e`. A password is never among them. */
export class Selection {
  readonly fields: readonly Field[];
  readonly sql: string;

  constructor(schema: Schema, fields: Iterable<Field>, source = storedCells(schema)) {
    this.fields = [...new Set(fields)].filter((field) => isStored(field) && !isPassword(field));
    const item = `json_build_object('user', d.login, 'time', date_part('epoch', d.time), 'text', d.text)`;
    const cells = this.fields.map((field) =>
      isDiary(field)
        ? `(SELECT json_agg(${item} ORDER BY d.position) ${source.diaryRows(field)})`
        : readSql(field, source.column(field)),
    );
    this.sql = ['e.c1', 'e.version', ...cells].join(', ');
  }

  entryFrom(row: EntryRow): StoredEntry {
    const values = new Map<number, Value>();
    this.fields.forEach((field, at) => values.set(field.id, valueOf(field, row[at + 2])));
    return { id: row[0], version: row[1], values };
  }
}
