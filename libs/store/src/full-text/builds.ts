import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';
import { isThisIndex, type IndexKey, type IndexState } from './index-state.js';
import { fullTextTablesOf } from './index-tables.js';
import { newBuild } from './marking.js';
import { refreshEntries, type Refreshed } from './refreshing.js';

/** Starts a reindex of all fields, those of a schema, or one. Returns how many. */
export async function startReindex(work: Work, { schemaId, fieldId }: Partial<IndexKey> = {}): Promise<number> {
  const text = `UPDATE redress.fulltext_indexes SET generation = generation + 1, ${newBuild}
    WHERE schema_id = coalesce($1, schema_id) AND field_id = coalesce($2, field_id) RETURNING 1`;
  return (await work.query({ text }, [schemaId ?? null, fieldId ?? null])).length;
}

/** It does nothing if the build has been started again meanwhile. `values` are `$4` and on. */
async function record(work: Work, index: IndexState, assignments: string, values: unknown[] = []): Promise<void> {
  const text = `UPDATE redress.fulltext_indexes SET failure = NULL, ${assignments} WHERE ${isThisIndex} AND build = $3`;
  await work.query({ text }, [index.schemaId, index.fieldId, index.build, ...values]);
}

/** Entries that were deleted while full text was off have left their rows. */
async function dropOrphans(work: Work, index: IndexState, upTo: string | null): Promise<void> {
  const text = `DELETE FROM ${fullTextTablesOf(index.schemaId, index.fieldId).texts}
    WHERE entry_id > $1 AND ($2::text IS NULL OR entry_id <= $2)
      AND NOT EXISTS (SELECT FROM ${tablesOf(index.schemaId).entries} WHERE c1 = entry_id OFFSET 0)`;
  await work.query({ text }, [index.afterId, upTo]);
}

/** A build covers the entries that are there when it begins. Later ones have their tasks. */
async function begin(work: Work, index: IndexState): Promise<void> {
  const text = `SELECT coalesce(max(c1), ''), count(*) FROM ${tablesOf(index.schemaId).entries}`;
  const [extent] = await work.query<[string, string]>({ text });
  await record(work, index, `after_id = '', last_id = $4, total = $5`, extent);
}

async function finish(work: Work, index: IndexState): Promise<void> {
  const { texts, vocabulary } = fullTextTablesOf(index.schemaId, index.fieldId);
  await dropOrphans(work, index, null);
  await work.query({ text: `DELETE FROM ${vocabulary} WHERE generation <> $1` }, [index.generation]);
  const takeUpPending = `SELECT gin_clean_pending_list(indexrelid)
    FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_am am ON am.oid = i.relam
    WHERE indrelid = $1::regclass AND amname = 'gin'`;
  await work.query({ text: takeUpPending }, [texts]);
  await work.query({ text: `ANALYZE (SKIP_LOCKED) ${texts}, ${vocabulary}` });
  await record(work, index, 'usable = true, languages = languages[1:1], build = NULL, total = done, built = now()');
}

/** Takes a build one step further. The rows and the progress are committed together, so it resumes where it stopped. */
export async function advanceBuild(
  work: Work,
  index: IndexState,
  most: number,
): Promise<Refreshed | 'begun' | 'ended'> {
  if (index.build === null) return 'ended';
  if (index.lastId === null) return begin(work, index).then(() => 'begun');

  const text = `SELECT c1 FROM ${tablesOf(index.schemaId).entries} WHERE c1 > $1 AND c1 <= $2 ORDER BY c1 LIMIT $3`;
  const ids = (await work.query<[string]>({ text }, [index.afterId, index.lastId, most])).flat();
  if (ids.length === 0) return finish(work, index).then(() => 'ended');

  const refreshed = await refreshEntries(work, index, ids);
  const reached = ids[refreshed.entries - 1] ?? index.afterId;
  await dropOrphans(work, index, reached);
  const progress = 'after_id = $4, done = done + $5, total = greatest(total, done + $5)';
  await record(work, index, progress, [reached, refreshed.entries]);
  return refreshed;
}

export async function noteBuildFailure(work: Work, { schemaId, fieldId }: IndexKey, reason: string): Promise<void> {
  const text = `UPDATE redress.fulltext_indexes SET failure = left($3, 1000) WHERE ${isThisIndex} AND build IS NOT NULL`;
  await work.query({ text }, [schemaId, fieldId, reason]);
}

/** The builds that are under way, and the entries that they have yet to go through. */
export async function measureBuilds(work: Work): Promise<{ builds: number; entriesLeft: number }> {
  const text = `SELECT count(*)::int, coalesce(sum(total - done), 0)::float8 FROM redress.fulltext_indexes
    WHERE enabled AND build IS NOT NULL`;
  const [[builds, entriesLeft] = [0, 0]] = await work.query<[number, number]>({ text });
  return { builds, entriesLeft };
}
