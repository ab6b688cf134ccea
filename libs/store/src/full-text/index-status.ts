import { fullTextFields, type Catalog, type FullTextIndex, type FullTextIndexState } from '@redress/model';
import type { Work } from '../connections/work.js';
import { isThisIndex } from './index-state.js';
import { fullTextTablesOf } from './index-tables.js';

type Row = [
  state: FullTextIndexState,
  done: number,
  total: number,
  built: number | null,
  failure: string | null,
  bytes: number,
  cut: number,
];

function statusSql(schemaId: number, fieldId: number): string {
  const { texts, vocabulary } = fullTextTablesOf(schemaId, fieldId);
  return `
    SELECT CASE WHEN NOT enabled THEN 'off' WHEN NOT usable THEN 'building' WHEN build IS NULL THEN 'ready'
      ELSE 'reindexing' END, done::float8, total::float8, floor(date_part('epoch', built)), failure,
      (pg_total_relation_size('${texts}') + pg_total_relation_size('${vocabulary}'))::float8,
      (SELECT count(DISTINCT entry_id)::float8 FROM ${texts} WHERE has_cut_word)
    FROM redress.fulltext_indexes WHERE ${isThisIndex}`;
}

/** By schema name and field id. */
export async function readIndexes(work: Work, catalog: Catalog): Promise<FullTextIndex[]> {
  const indexes: FullTextIndex[] = [];
  for (const schema of catalog.schemas.all().sort((a, b) => (a.name < b.name ? -1 : 1))) {
    for (const field of fullTextFields(schema)) {
      const [row] = await work.query<Row>({ text: statusSql(schema.id, field.id) }, [schema.id, field.id]);
      if (!row) continue;
      const [state, entriesDone, entriesTotal, builtTime, failure, bytes, entriesWithCutWords] = row;
      indexes.push({
        ...{ schema: schema.name, field: field.name, fieldId: field.id, state, entriesDone, entriesTotal, bytes },
        ...{ builtTime: builtTime ?? undefined, entriesWithCutWords, failure: failure ?? undefined },
      });
    }
  }
  return indexes;
}
