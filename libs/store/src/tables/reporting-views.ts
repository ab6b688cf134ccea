import { byteCount, choicesOf, coreFields, isPassword, type Field, type Schema } from '@redress/model';
import pg from 'pg';
import { columnName, isDiary, tablesOf } from './schema-tables.js';

const identifierBytes = 63;
const endsInId = / #\d+$/;

/** The name itself, unless PostgreSQL would cut it: then as much as fits, and the id to keep it distinct. */
function readableName(name: string, id: number): string {
  if (byteCount(name) <= identifierBytes && !endsInId.test(name)) return pg.escapeIdentifier(name);
  const suffix = ` #${id}`;
  let kept = '';
  for (const letter of name) {
    if (byteCount(kept + letter + suffix) > identifierBytes) break;
    kept += letter;
  }
  return pg.escapeIdentifier(kept + suffix);
}

export const viewName = (schema: Schema): string => `reporting.${readableName(schema.name, schema.id)}`;

function readableValue(schema: Schema, field: Field): string {
  if (isDiary(field)) {
    return `(SELECT string_agg(format('%s %s: %s', d.time, d.login, d.text), E'\\n' ORDER BY d.position)
      FROM ${tablesOf(schema.id).diary} d WHERE d.entry_id = e.c1 AND d.field_id = ${field.id})`;
  }
  const column = `e.${columnName(field.id)}`;
  if (field.type.kind === 'attachment') return `${column} ->> 'name'`;
  if (field.type.kind === 'currency') return `(${column} ->> 'amount') || ' ' || (${column} ->> 'code')`;
  const labels = choicesOf(field).map(({ value, label }) => `WHEN ${value} THEN ${pg.escapeLiteral(label)}`);
  return labels.length > 0 ? `CASE ${column} ${labels.join(' ')} ELSE ${column}::text END` : column;
}

/** A schema as reporting tools see it: names for ids, labels for numbers, and no passwords. */
export function viewQuery(schema: Schema): string {
  const columns = schema.storedFields
    .filter((field) => !isPassword(field) && field.id !== coreFields.statusHistory)
    .map((field) => `${readableValue(schema, field)} AS ${readableName(field.name, field.id)}`);
  return `SELECT ${columns.join(', ')} FROM ${tablesOf(schema.id).entries} e`;
}
