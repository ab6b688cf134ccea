import {
  fullTextFields,
  type Catalog,
  type CatalogDraft,
  type Field,
  type Schema,
  type Settings,
} from '@redress/model';
import pg from 'pg';
import type { OutboxTask } from '../outbox/add-to-outbox.js';
import { columnName, isDiary, tablesOf } from '../tables/schema-tables.js';
import { createIndexTablesSql, dropIndexTablesSql } from './index-tables.js';

export const fullTextQueue = 'fulltext';

/** What the triggers put in the outbox. It holds no text: the indexer reads the newest. */
export interface IndexTask extends OutboxTask {
  readonly kind: 'fullText';
  readonly schemaId: number;
  readonly source: { readonly schema: string; readonly entryId: string };
}

/** Assignments that start a build from the first entry. */
export const newBuild =
  'build = gen_random_uuid(), after_id = NULL, last_id = NULL, done = 0, total = 0, failure = NULL';

/**
 * Triggers ask for the indexing, since they hold for every writer whatever version of the definitions it has, and
 * making them waits for the writes that are under way. So a write is either seen by the first build, or has a task.
 */
function triggersSql(schema: Schema, fields: readonly Field[]): string[] {
  if (fields.length === 0) return [];
  const { entries, diary } = tablesOf(schema.id);
  const call = (column: string) =>
    `EXECUTE FUNCTION redress.fulltext_ask(${schema.id}, ${pg.escapeLiteral(schema.name)}, ${column})`;
  const columns = fields.filter((field) => !isDiary(field)).map(({ id }) => columnName(id));
  const diaries = fields.filter(isDiary).map(({ id }) => id);
  const changed = columns.map((column) => `OLD.${column} IS DISTINCT FROM NEW.${column}`).join(' OR ');
  const onEntries = [
    `fulltext_insert AFTER INSERT ON ${entries} REFERENCING NEW TABLE AS written ${call('entries')}`,
    `fulltext_update AFTER UPDATE OF ${columns.join()} ON ${entries} FOR EACH ROW WHEN (${changed}) ${call('entry')}`,
    `fulltext_delete AFTER DELETE ON ${entries} FOR EACH ROW ${call('entry')}`,
  ];
  const notes = call(`notes, '{${diaries.join()}}'`);
  const onDiary = [
    `fulltext_insert AFTER INSERT ON ${diary} REFERENCING NEW TABLE AS written ${notes}`,
    `fulltext_delete AFTER DELETE ON ${diary} REFERENCING OLD TABLE AS written ${notes}`,
  ];
  const triggers = [...(columns.length > 0 ? onEntries : []), ...(diaries.length > 0 ? onDiary : [])];
  return triggers.map((trigger) => `CREATE TRIGGER ${trigger}`);
}

function dropTriggersSql(schemaId: number): string[] {
  const { entries, diary } = tablesOf(schemaId);
  return [entries, diary].flatMap((table) =>
    ['insert', 'update', 'delete'].map((event) => `DROP TRIGGER IF EXISTS fulltext_${event} ON ${table}`),
  );
}

/** The index of a schema without entries is complete from the start. */
const addIndexSql = (schemaId: number, field: Field, { fullTextEnabled, fullTextLanguage }: Settings) => `
  ${createIndexTablesSql(schemaId, field.id)};
  INSERT INTO redress.fulltext_indexes
    (schema_id, field_id, is_diary, enabled, usable, languages, generation, build, done, total, built)
  SELECT ${schemaId}, ${field.id}, ${isDiary(field)}, ${fullTextEnabled}, ${fullTextEnabled} AND empty,
    ARRAY[${pg.escapeLiteral(fullTextLanguage)}], 1, CASE WHEN NOT empty THEN gen_random_uuid() END, 0, 0,
    CASE WHEN empty THEN now() END
  FROM (SELECT NOT EXISTS (SELECT FROM ${tablesOf(schemaId).entries})) AS entries (empty)`;

const removeIndexSql = (schemaId: number, field: Field) => `
  ${dropIndexTablesSql(schemaId, field.id)};
  DELETE FROM redress.fulltext_indexes WHERE schema_id = ${schemaId} AND field_id = ${field.id}`;

function schemaSql(id: number, before: Schema | undefined, after: Schema | undefined, settings: Settings): string[] {
  const [had, has] = [before ? fullTextFields(before) : [], after ? fullTextFields(after) : []];
  const notIn = (others: readonly Field[]) => (field: Field) =>
    !others.some((other) => other.id === field.id && isDiary(other) === isDiary(field));
  const [removed, added] = [had.filter(notIn(has)), has.filter(notIn(had))];
  if (removed.length + added.length === 0 && before?.name === after?.name) return [];
  return [
    ...(had.length > 0 ? dropTriggersSql(id) : []),
    ...(after ? triggersSql(after, has) : []),
    ...removed.map((field) => removeIndexSql(id, field)),
    ...added.map((field) => addIndexSql(id, field, settings)),
  ];
}

function settingsSql(before: Settings, { fullTextEnabled, fullTextLanguage }: Settings): string[] {
  const language = `${pg.escapeLiteral(fullTextLanguage)}::text`;
  const changes = [
    // Tasks are dropped while full text is off, so a build has to find what changed meanwhile.
    fullTextEnabled !== before.fullTextEnabled && `enabled = ${fullTextEnabled}, usable = false`,
    fullTextLanguage !== before.fullTextLanguage &&
      `languages = ${language} || array_remove(languages, ${language}), generation = generation + 1`,
  ].filter((change) => change !== false);
  return changes.length > 0 ? [`UPDATE redress.fulltext_indexes SET ${changes.join()}, ${newBuild}`] : [];
}

/** The statements that bring the indexes in line with new definitions. They must run before any column is dropped. */
export const markingSql = (draft: CatalogDraft): string[] => [
  ...settingsSql(draft.base.settings, draft.settings),
  ...draft.schemaChanges().flatMap(({ id, before, after }) => schemaSql(id, before, after, draft.settings)),
];

/** For each schema that has marked fields and is not among `indexed`, the statements that give it its indexes. */
export const missingIndexesSql = (catalog: Catalog, indexed: ReadonlySet<number>): string[] =>
  catalog.schemas
    .all()
    .filter((schema) => !indexed.has(schema.id) && fullTextFields(schema).length > 0)
    .map((schema) => schemaSql(schema.id, undefined, schema, catalog.settings).join(';'));
