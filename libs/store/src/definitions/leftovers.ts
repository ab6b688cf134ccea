import type { Catalog } from '@redress/model';
import { forgetUsesSql } from '../attachments/uses.js';
import { columnFields, columnName, dropTablesSql, indexName, tablesOf } from '../tables/schema-tables.js';
import type { DdlSession } from './ddl-session.js';

interface Layout {
  id: number;
  columns: string[];
  indexes: string[];
  checks: string[];
}

const layouts = `
  SELECT substr(t.relname, 2)::int AS id,
    ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = t.oid AND attname ~ '^c\\d+$') AS columns,
    ARRAY(SELECT i.relname::text FROM pg_index JOIN pg_class i ON i.oid = indexrelid
      WHERE indrelid = t.oid AND i.relname ~ '^s\\d+_(unique|index)_[0-9a-f]{16}$') AS indexes,
    ARRAY(SELECT format('%s DROP CONSTRAINT %I', conrelid::regclass, conname) FROM pg_constraint
      WHERE conrelid IN (t.oid, to_regclass('entries.' || t.relname || '_diary')) AND conname ~ '^vacant_') AS checks
  FROM pg_class t
  WHERE t.relnamespace = 'entries'::regnamespace AND t.relname ~ '^s\\d+$'
    AND ($1::text[] IS NULL OR t.relname = ANY ($1))`;

/**
 * Drops the tables, columns, indexes and checks that the definitions do not call for: those of a change that failed or
 * was cut off, and indexes that a change has made obsolete. None of them can hold data. It also lets go of the
 * attachments of deleted fields and schemas.
 */
export async function dropLeftovers(session: DdlSession, catalog: Catalog, schemaIds?: readonly number[]) {
  for (const layout of await session.query<Layout>(layouts, [schemaIds?.map((id) => `s${id}`) ?? null])) {
    const schema = catalog.schemas.get(layout.id);
    if (!schema) {
      await session.politely(() => session.query(dropTablesSql(layout.id)));
      continue;
    }

    const indexes = new Set(schema.definition.indexes.map((index) => indexName(schema.id, index)));
    const columns = new Set(columnFields(schema).map(({ id }) => columnName(id)));
    const statements = [
      ...layout.checks.map((check) => `ALTER TABLE ${check}`),
      ...layout.indexes.filter((name) => !indexes.has(name)).map((name) => `DROP INDEX entries.${name}`),
      ...layout.columns
        .filter((name) => !columns.has(name))
        .map((name) => `ALTER TABLE ${tablesOf(schema.id).entries} DROP COLUMN ${name}`),
    ];
    if (statements.length > 0) await session.politely(() => session.query(statements.join(';')));
  }
  await session.politely(() => session.query(forgetUsesSql(catalog, schemaIds)));
}
