import type { Catalog, ChangedDefinition, DefinitionRecord, DefinitionRef } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

/** A field's change counts as one to its schema, whose name is null if the schema has no row of its own. */
export interface RecordedObject {
  readonly kind: Exclude<DefinitionRecord['kind'], 'field'>;
  readonly id: number;
  readonly name: string | null;
  readonly change: ChangedDefinition['change'];
}

export interface RecordedVersion {
  readonly version: number;
  readonly user: string;
  readonly time: number;
  readonly objects: readonly RecordedObject[];
  readonly count: number;
}

export interface VersionChoice {
  readonly upTo: number;
  readonly limit: number;
  readonly objectsEach: number;
  readonly only: DefinitionRef | undefined;
}

const versions = prepared(`
  WITH changes AS NOT MATERIALIZED (
    SELECT * FROM redress.definition_changes
    WHERE version <= $1::bigint AND ($4::text IS NULL OR id IN (
      SELECT id FROM redress.definition_changes WHERE kind = $4 AND after ->> 'name' = $5::text))
  ), objects AS (
    SELECT version, login, time, id, CASE kind WHEN 'field' THEN 'schema' ELSE kind END AS kind,
      max(coalesce(after, before) ->> 'name') FILTER (WHERE kind <> 'field') AS name,
      CASE WHEN bool_or(kind <> 'field' AND before IS NULL) THEN 'created'
        WHEN bool_or(kind <> 'field' AND after IS NULL) THEN 'deleted' ELSE 'changed' END AS change
    FROM changes WHERE version IN (SELECT DISTINCT version FROM changes ORDER BY version DESC LIMIT $2::int)
    GROUP BY 1, 2, 3, 4, 5
  )
  SELECT json_build_object('version', version, 'user', login, 'time', date_part('epoch', time), 'count', count(*),
    'objects', (array_agg(json_build_object('kind', kind, 'id', id, 'name', name, 'change', change)
      ORDER BY kind <> 'schema', kind, name, id))[1:$3::int])
  FROM objects GROUP BY version, login, time ORDER BY version DESC`);

/** Newest first. */
export async function readVersions(work: Work, choice: VersionChoice): Promise<RecordedVersion[]> {
  const { upTo, limit, objectsEach, only } = choice;
  const values = [upTo, limit, objectsEach, only?.kind ?? null, only?.name ?? null];
  return (await work.query<[RecordedVersion]>(versions, values)).map(([version]) => version);
}

const undoing = prepared(`
  SELECT DISTINCT ON (kind, id, field_id) jsonb_build_object('kind', kind, 'id', id, 'fieldId', field_id, 'body', before)
  FROM redress.definition_changes WHERE version > $1::bigint AND version <= $2::bigint
  ORDER BY kind, id, field_id, version`);

/** The definitions as of an earlier version. What has not changed since is shared with `later`. */
export async function catalogAt(work: Work, later: Catalog, version: number): Promise<Catalog> {
  const rows = await work.query<[DefinitionRecord]>(undoing, [version, later.version]);
  return later.with(
    version,
    rows.map(([record]) => record),
  );
}
