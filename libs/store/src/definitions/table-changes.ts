import { quote, refusal, type Field, type Index, type Schema, type SchemaChange } from '@redress/model';
import { hasState, sqlStates } from '../connections/database-errors.js';
import { definitionChanges } from '../tables/fixed-tables.js';
import { viewName, viewQuery } from '../tables/reporting-views.js';
import {
  columnDefinition,
  columnName,
  createTablesSql,
  dropTablesSql,
  hasColumn,
  indexName,
  tablesOf,
} from '../tables/schema-tables.js';
import type { DdlSession } from './ddl-session.js';
import { fieldsDropped } from './vacancies.js';

/** Adds tables, columns and indexes. No call can see them until the definitions are committed. */
export async function expandTables(session: DdlSession, { id, before, after }: SchemaChange): Promise<void> {
  if (!after) return;
  if (!before) {
    const indexes = after.definition.indexes.map((index) => createIndexSql(after, index, ''));
    await session.politely(() => session.query([createTablesSql(after), ...indexes].join(';')));
    return;
  }

  const added = fieldsDropped({ id, before: after, after: before });
  const columns = added.filter(hasColumn).map((field) => `ADD COLUMN ${columnDefinition(field)}`);
  if (columns.length > 0) {
    await session.politely(() => session.query(`ALTER TABLE ${tablesOf(id).entries} ${columns.join(', ')}`));
  }
  for (const field of added) {
    // An earlier field with this id may have been dropped by a server that died before it could purge.
    const usedBefore = await session.tables.existsBy(definitionChanges, { kind: 'field', id, fieldId: field.id });
    if (usedBefore) await purge(session, id, [field]);
  }

  const existing = new Set(before.definition.indexes.map((index) => indexName(id, index)));
  for (const index of after.definition.indexes) {
    if (!existing.has(indexName(id, index))) await buildIndex(session, after, index);
  }
}

const createIndexSql = (schema: Schema, index: Index, manner: string) =>
  `CREATE ${index.unique ? 'UNIQUE' : ''} INDEX ${manner} ${indexName(schema.id, index)}
   ON ${tablesOf(schema.id).entries} (${index.fields.map(columnName).join(', ')})`;

async function buildIndex(session: DdlSession, schema: Schema, index: Index): Promise<void> {
  try {
    await session.query(createIndexSql(schema, index, 'CONCURRENTLY'));
  } catch (thrown) {
    if (!hasState(thrown, sqlStates.notUnique)) throw thrown;
    const names = index.fields.map((id) => schema.field(id).name);
    throw refusal(
      'notUnique',
      `Entries of schema ${quote(schema.name)} share values of ${names.map(quote).join(' and ')}, so no unique index can be made.`,
      { schema: schema.name, field: names.join(', ') },
    );
  }
}

/** The statements that take effect together with the new definitions: what is dropped, and the reporting views. */
export function switchOverSql(changes: readonly SchemaChange[]): string[] {
  const dropViews: string[] = [];
  const rest: string[] = [];
  const createViews: string[] = [];

  for (const change of changes) {
    const { id, before, after } = change;
    const [oldView, newView] = [before, after].map(
      (schema) => schema?.isRegular && `${viewName(schema)} AS ${viewQuery(schema)}`,
    );
    if (oldView !== newView) {
      if (before) dropViews.push(`DROP VIEW IF EXISTS ${viewName(before)}`);
      if (newView) createViews.push(`CREATE VIEW ${newView}`);
    }
    const columns = fieldsDropped(change).filter(hasColumn);
    if (!after) {
      rest.push(dropTablesSql(id));
    } else if (columns.length > 0) {
      const drops = columns.map((field) => `DROP COLUMN ${columnName(field.id)}`);
      rest.push(`ALTER TABLE ${tablesOf(id).entries} ${drops.join(', ')}`);
    }
  }
  return [...dropViews, ...rest, ...createViews];
}

/** Removes what the diary, the history and the feed hold of fields that are no longer stored. */
export async function purge(session: DdlSession, schemaId: number, fields: readonly Field[]): Promise<void> {
  if (fields.length === 0) return;
  const { diary, history, feed } = tablesOf(schemaId);
  const ids = [fields.map(({ id }) => id)];
  await session.query(`DELETE FROM ${diary} WHERE field_id = ANY ($1::int[])`, ids);
  await session.query(`UPDATE ${history} SET changes = changes - $1::text[] WHERE changes ?| $1::text[]`, ids);
  await session.query(`UPDATE ${feed} SET cells = cells::jsonb - $1::text[] WHERE cells::jsonb ?| $1::text[]`, ids);
}
