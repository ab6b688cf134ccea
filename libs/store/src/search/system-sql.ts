import { printExpression } from '@redress/language';
import {
  duplicateActions,
  mapKinds,
  MappingSchema,
  rulesOf,
  textIn,
  transferModes,
  UnseenSchema,
  updateTimes,
  type FieldMap,
  type Schema,
  type SystemField,
  type SystemSource,
} from '@redress/model';
import { shownState } from '../distributed/pending-upkeep.js';
import type { SqlScope } from '../sql/index.js';
import { columnName, columnType } from '../tables/schema-tables.js';

interface Relation<Source extends SystemSource> {
  readonly from: string;
  readonly version: string;
  readonly columns: Readonly<Record<SystemField<Source>, string>>;
}

const idFrom = (number: string) => `lpad(${number}::text, 15, '0')`;
const placeIn = (words: readonly string[], word: string) => `array_position('{${words.join()}}'::text[], ${word}) - 1`;
const part = (key: string) => `(d.body ->> '${key}')`;
const flag = (key: string) => `${part(key)}::boolean::integer`;

/** By the name of each mapping, its rules with a line for each. */
function ruleTexts(schema: Schema): Record<string, Record<'map' | 'returnMap', string | null>> {
  const atPeer = new UnseenSchema('');
  const text = (map: FieldMap, source: Schema, written: Schema) =>
    rulesOf(map)
      .map(
        ({ target, value }) =>
          `${written.find(target)?.name ?? target} = ${printExpression(value, { schema: source, use: 'assignment' })}`,
      )
      .join('\n') || null;
  return Object.fromEntries(
    (schema instanceof MappingSchema ? schema.mappings : []).map(({ mapping, from = atPeer }) => [
      mapping.name,
      { map: text(mapping.map, from, atPeer), returnMap: text(mapping.returnMap, atPeer, from) },
    ]),
  );
}

const mappings = (ownName: string, rules: string): Relation<'mappings'> => ({
  from: `redress.definitions d WHERE d.kind = 'mapping' AND d.body IS NOT NULL`,
  version: 'd.version',
  columns: {
    'Request ID': idFrom('d.id'),
    Submitter: part('owner'),
    'Create Date': `(SELECT min(c.time) FROM redress.definition_changes c WHERE c.kind = d.kind AND c.id = d.id)`,
    'Last Modified By': part('lastChangedBy'),
    'Modified Date': `to_timestamp(${part('modifiedTime')}::float8)`,
    Status: `1 - ${flag('enabled')}`,
    'Mapping Name': part('name'),
    'From Schema': part('fromSchema'),
    'From Server': ownName,
    'To Schema': part('toSchema'),
    'To Server': part('toServer'),
    'When to Update': placeIn(updateTimes, part('update')),
    'Transfer Mode': placeIn(transferModes, part('transferMode')),
    'Map Type': placeIn(mapKinds, `d.body #>> '{map,kind}'`),
    Mapping: `${rules} -> ${part('name')} ->> 'map'`,
    'Return Map Type': placeIn(mapKinds, `d.body #>> '{returnMap,kind}'`),
    'Return Mapping': `${rules} -> ${part('name')} ->> 'returnMap'`,
    'Default Mapping': flag('isDefault'),
    'Duplicate Entry ID Action': placeIn(duplicateActions, part('duplicateAction')),
    'Max Time to Retry': `nullif(${part('retrySeconds')}, '0')`,
    'Enforce Pattern Matching': flag('enforcePatterns'),
    'Enforce Required Fields': flag('enforceRequired'),
    'Matching Qualification': part('matchQualification'),
  },
});

/** What a definition is called now, or else when the operation was asked for. */
const nameNow = (kind: string, id = `p.${kind}_id`) =>
  `coalesce((SELECT d.body ->> 'name' FROM redress.definitions d WHERE d.kind = '${kind}' AND d.id = ${id}), p.${kind})`;

const pending: Relation<'pending'> = {
  from: 'redress.distributed_pending p',
  version: '1 + p.attempts',
  columns: {
    'Request ID': idFrom('p.position'),
    Submitter: 'p.login',
    'Create Date': `date_trunc('second', p.created)`,
    Status: placeIn(['waiting', 'scheduled', 'retrying', 'handingOver', 'failed', 'timedOut'], shownState),
    'Source Schema': nameNow('schema'),
    'To Server': nameNow('peer'),
    'Source Request ID': 'p.entry_id',
    'Pending Type': placeIn(['transfer', 'update', 'return', 'delete'], 'p.kind'),
    Other: 'p.reason',
    // Each peer has a lane of its own.
    Pool: nameNow('peer'),
    'To Mapping': nameNow('mapping', `(p.details ->> 'mappingId')::integer`),
    'Operation ID': 'p.id',
    Attempts: 'p.attempts',
    'Next Try': `CASE WHEN p.state = 'waiting' THEN date_trunc('second', p.due) END`,
  },
};

/** A system schema as a relation with the columns of a schema's table. */
export function systemRelation(
  schema: Schema,
  source: SystemSource,
  { parameters, environment }: Pick<SqlScope, 'parameters' | 'environment'>,
): string {
  const { from, version, columns } =
    source === 'mappings'
      ? mappings(
          parameters.add(textIn(environment.keyword('SERVER')) ?? '', 'text'),
          parameters.add(JSON.stringify(ruleTexts(schema)), 'jsonb'),
        )
      : pending;
  const byName = new Map(Object.entries(columns));
  const cells = schema.storedFields.map((field) => {
    const { sql } = columnType(field);
    return `(${byName.get(field.name) ?? 'NULL'})::${sql}${sql === 'text' ? ' COLLATE "C"' : ''} AS ${columnName(field.id)}`;
  });
  return `(SELECT (${version})::integer AS version, ${cells.join(', ')} FROM ${from})`;
}
