import { createHash } from 'node:crypto';
import { coreFields, isStored, valueTypeOf, type Field, type Index, type Schema, type ValueType } from '@redress/model';

// Tables and columns are named by ids, so that a rename touches no data.

export const tablesOf = (schemaId: number) => ({
  entries: `entries.s${schemaId}`,
  diary: `entries.s${schemaId}_diary`,
  history: `entries.s${schemaId}_history`,
  feed: `entries.s${schemaId}_feed`,
  idempotencyKeys: `entries.s${schemaId}_keys`,
  ids: `entries.s${schemaId}_ids`,
});

export const columnName = (fieldId: number): string => `c${fieldId}`;

export const isDiary = (field: Field): boolean => field.type.kind === 'diary';

export const hasColumn = (field: Field): boolean => isStored(field) && !isDiary(field);

/** The fields whose values are in the schema's own tables. Those of a join or a display-only schema stay empty. */
export const ownFields = (schema: Schema): readonly Field[] => (schema.isRegular ? schema.storedFields : []);

export const columnFields = (schema: Schema): Field[] => ownFields(schema).filter(hasColumn);

export function indexName(schemaId: number, { fields, unique }: Index): string {
  const digest = createHash('sha256').update(fields.join()).digest('hex').slice(0, 16);
  return `s${schemaId}_${unique ? 'unique' : 'index'}_${digest}`;
}

interface ColumnType {
  readonly sql: string;
  /** SQL that turns the column into the model's form of the value, and back. */
  readonly read?: (column: string) => string;
  readonly write?: (parameter: string) => string;
}

const seconds = (column: string) => `date_part('epoch', ${column})`;

const columnTypes: Record<Exclude<ValueType, 'diary'>, ColumnType> = {
  integer: { sql: 'integer' },
  selection: { sql: 'integer' },
  real: { sql: 'double precision' },
  decimal: { sql: 'numeric' },
  character: { sql: 'text' },
  statusHistory: { sql: 'jsonb' },
  // Objects are ordered by the values of their shortest keys first: a file's `name`, and a currency's `code` and `order`.
  attachment: { sql: 'jsonb' },
  currency: {
    sql: 'jsonb',
    write: (it) => `(${it}::jsonb || jsonb_build_object('order', (${it}::jsonb ->> 'amount')::numeric))`,
  },
  time: { sql: 'timestamptz', read: seconds, write: (it) => `to_timestamp(${it}::float8)` },
  date: { sql: 'date', read: (it) => `(${it} - DATE '1970-01-01')`, write: (it) => `DATE '1970-01-01' + ${it}::int` },
  timeOfDay: { sql: 'time', read: seconds, write: (it) => `TIME '00:00' + ${it}::int * INTERVAL '1 second'` },
};

export function columnType(field: Field): ColumnType {
  const type = valueTypeOf(field);
  if (type === undefined || type === 'diary') throw new Error(`Field ${field.id} has no column`);
  return columnTypes[type];
}

export const readSql = (field: Field, column: string): string => columnType(field).read?.(column) ?? column;

export function writeSql(field: Field, parameter: string): string {
  const { sql, write } = columnType(field);
  return write?.(parameter) ?? `${parameter}::${sql}`;
}

export function columnDefinition(field: Field): string {
  const { sql } = columnType(field);
  // Text is ordered by code point, as the evaluator orders it, whatever the database's locale.
  const collation = sql === 'text' ? ' COLLATE "C"' : '';
  return `${columnName(field.id)} ${sql}${collation}${field.id === coreFields.entryId ? ' PRIMARY KEY' : ''}`;
}

export function createTablesSql(schema: Schema): string {
  const tables = tablesOf(schema.id);
  const columns = ['version integer NOT NULL', 'custody jsonb', ...columnFields(schema).map(columnDefinition)].join(
    ', ',
  );
  return `
    CREATE SEQUENCE ${tables.ids};
    CREATE TABLE ${tables.entries} (${columns}) WITH (fillfactor = 90);
    CREATE INDEX s${schema.id}_lineage ON ${tables.entries} ((custody ->> 'lineage')) WHERE custody IS NOT NULL;
    CREATE TABLE ${tables.diary} (
      entry_id text COLLATE "C", field_id integer, position bigint GENERATED ALWAYS AS IDENTITY,
      login text NOT NULL, time timestamptz NOT NULL, text text COLLATE "C" NOT NULL,
      PRIMARY KEY (entry_id, field_id, position));
    CREATE TABLE ${tables.history} (
      entry_id text COLLATE "C", version integer, login text NOT NULL, time timestamptz NOT NULL,
      operation text NOT NULL, changes jsonb NOT NULL,
      PRIMARY KEY (entry_id, version));
    CREATE TABLE ${tables.feed} (
      position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, xid xid8 NOT NULL DEFAULT pg_current_xact_id(),
      entry_id text NOT NULL, version integer NOT NULL, login text NOT NULL, time timestamptz NOT NULL,
      operation text NOT NULL, cells json NOT NULL);
    CREATE INDEX ON ${tables.feed} (xid);
    CREATE TABLE ${tables.idempotencyKeys} (
      login text, key text, fingerprint text NOT NULL, time timestamptz NOT NULL, answer jsonb,
      PRIMARY KEY (login, key))`;
}

export function dropTablesSql(schemaId: number): string {
  const { ids, ...tables } = tablesOf(schemaId);
  return `DROP TABLE IF EXISTS ${Object.values(tables).join(', ')} CASCADE; DROP SEQUENCE IF EXISTS ${ids}`;
}
