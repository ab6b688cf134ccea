import { builtInSchemas, type Group } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';

// The Group schema keeps the name in field 105, the id in 106 and the type in 107.
const groups = tablesOf(builtInSchemas.group).entries;

/** A JSON array of `Group`s. Where entries share an id, the one with the widest type counts. */
export const groupsJsonSql = (condition: string): string => `(
  SELECT coalesce(json_agg(g ORDER BY g.id), '[]') FROM (
    SELECT c106 AS id, array_agg(c105 ORDER BY c1) AS names,
      CASE max(c107) WHEN 2 THEN 'change' WHEN 1 THEN 'view' ELSE 'none' END AS type
    FROM ${groups} WHERE c106 IS NOT NULL AND (${condition}) GROUP BY c106) g)`;

const all = prepared(`SELECT ${groupsJsonSql('true')}`);
const matching = prepared(`SELECT ${groupsJsonSql('c105 = ANY ($1::text[]) OR c106::text = ANY ($1::text[])')}`);

/** All groups, or those whose name or id is among `namesOrIds`. */
export async function readGroups(work: Work, namesOrIds?: readonly string[]): Promise<Group[]> {
  const [row] = await (namesOrIds ? work.query<[Group[]]>(matching, [namesOrIds]) : work.query<[Group[]]>(all));
  return row?.[0] ?? [];
}
