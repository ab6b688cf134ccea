import { checkExpression, parseExpression, parseQualification } from '@redress/language';
import {
  collecting,
  error,
  isPassword,
  isStored,
  mappingDefaults,
  nameFaults,
  quote,
  ranges,
  refuseOnError,
  rulesOf,
  serverKey,
  UnseenSchema,
  type AsWritten,
  type Catalog,
  type DistributedMapping,
  type FieldMap,
  type FieldRef,
  type MappingDraft,
  type Message,
  type Schema,
} from '@redress/model';
import { obstacleTo } from '@redress/workflow';
import { repeated } from '../definitions/names.js';
import { about, isWithin, type Finding, type Rules } from '../definitions/rules.js';
import { fieldIdFrom } from '../workflow/written-actions.js';

const within = (name: string, messages: readonly Message[]): Message[] =>
  messages.map((message) => ({ ...message, text: `In the distributed mapping ${quote(name)}: ${message.text}` }));

function mapFrom(
  given: FieldMap<AsWritten>,
  source: Schema,
  targetOf: (ref: FieldRef) => FieldRef,
  problems: Message[],
): FieldMap {
  if (given.kind !== 'custom') return given;
  const rules = given.rules.flatMap(
    ({ target, value }) =>
      collecting(problems, () => ({
        target: targetOf(target),
        value: typeof value === 'string' ? parseExpression(value, { schema: source, use: 'assignment' }) : value,
      })) ?? [],
  );
  return { kind: 'custom', rules };
}

/** Only the peer knows its fields, so any name passes for one of them. */
export const matchOf = ({ matchQualification = '', toSchema }: DistributedMapping, from: Schema) =>
  parseQualification(matchQualification, { schema: new UnseenSchema(toSchema, true), current: from, use: 'search' });

const mapFaults = (map: FieldMap, what: string): Finding[] => [
  map.kind === 'custom' && map.rules.length === 0 && ['badDefinition', `has a custom ${what} without rules`],
  rulesOf(map).some(({ target }) =>
    typeof target === 'number' ? !isWithin(target, 1, ranges.integer.max) : nameFaults(target, '').length > 0,
  ) && ['badDefinition', `has a rule in its ${what} whose target is neither a field's id nor a name`],
];

function fieldFlaws(mapping: DistributedMapping, schema: Schema): Message[] {
  const flaws = rulesOf(mapping.map).flatMap(({ value }) => checkExpression(value, { schema, use: 'assignment' }));
  for (const { target } of rulesOf(mapping.returnMap)) {
    const field = collecting(flaws, () => schema.field(target));
    if (!field || (isStored(field) && !isPassword(field))) continue;
    const reason = isPassword(field) ? 'is a password' : 'stores nothing';
    flaws.push(
      error('badDefinition', `The return map sets ${schema.mention(field)}, which ${reason}.`, schema.subject(field)),
    );
  }
  collecting(flaws, () => matchOf(mapping, schema));
  return flaws;
}

const rivalOf = (mapping: DistributedMapping, catalog: Catalog, formerName: string | undefined) =>
  catalog
    .named('mapping')
    .all()
    .find(
      (other) =>
        other.isDefault &&
        other.name !== mapping.name &&
        other.name !== formerName &&
        other.fromSchema === mapping.fromSchema &&
        serverKey(other.toServer) === serverKey(mapping.toServer),
    );

/** Two defaults for one schema and server. `formerName` is that of a mapping that is being renamed. */
export function rivalFinding(mapping: DistributedMapping, catalog: Catalog, formerName?: string): Finding {
  const rival = mapping.isDefault && rivalOf(mapping, catalog, formerName);
  const route = `schema ${quote(mapping.fromSchema)} and the peer ${quote(mapping.toServer)}`;
  return rival && ['badDefinition', `cannot be the default for ${route}, since ${quote(rival.name)} is`];
}

export const mappingRules: Rules<'mapping', MappingDraft> = {
  kind: 'mapping',
  public: false,
  revise({ draft }, before, described, changes, problems) {
    const base = before ?? mappingDefaults;
    const fromSchema = changes.fromSchema ?? before?.fromSchema ?? '';
    refuseOnError(about('mapping', described, [fromSchema === '' && ['badDefinition', 'needs a schema to send from']]));
    const schema = draft.schema(fromSchema);
    const toServer = changes.toServer ?? before?.toServer ?? '';
    const toSchema = (changes.toSchema ?? before?.toSchema) || fromSchema;
    const { map, returnMap, matchQualification = before?.matchQualification } = changes;

    const unread: Message[] = [];
    const mapping: DistributedMapping = {
      ...described,
      enabled: changes.enabled ?? base.enabled,
      fromSchema,
      toServer: draft.named('peer').find(toServer)?.name ?? toServer,
      toSchema,
      transferMode: changes.transferMode ?? base.transferMode,
      update: changes.update ?? base.update,
      duplicateAction: changes.duplicateAction ?? base.duplicateAction,
      map: map ? mapFrom(map, schema, (ref) => ref, unread) : base.map,
      returnMap: returnMap
        ? mapFrom(returnMap, new UnseenSchema(toSchema), (ref) => fieldIdFrom(ref, schema), unread)
        : base.returnMap,
      isDefault: changes.isDefault ?? base.isDefault,
      retrySeconds: changes.retrySeconds ?? base.retrySeconds,
      enforcePatterns: changes.enforcePatterns ?? base.enforcePatterns,
      enforceRequired: changes.enforceRequired ?? base.enforceRequired,
      matchQualification: matchQualification?.trim() || undefined,
    };
    // With rules missing, further checks would only report what follows from that.
    refuseOnError(within(mapping.name, unread));
    problems.push(...about('mapping', mapping, [rivalFinding(mapping, draft, before?.name)]));
    return mapping;
  },
  faults(mapping) {
    const obstacle = obstacleTo(mapping);
    const own = `the distributed mapping ${quote(mapping.name)}`;
    return [
      ...nameFaults(mapping.toServer, `the peer of ${own}`),
      ...nameFaults(mapping.toSchema, `the schema at the peer of ${own}`),
      ...about('mapping', mapping, [
        obstacle !== undefined && ['badDefinition', `cannot have ${obstacle}`],
        ...mapFaults(mapping.map, 'map'),
        ...mapFaults(mapping.returnMap, 'return map'),
      ]),
    ];
  },
  flaws(mapping, { draft }) {
    const schema = draft.findSchema(mapping.fromSchema);
    const from = `sends from schema ${quote(mapping.fromSchema)}`;
    return [
      ...about('mapping', mapping, [
        schema
          ? !schema.isRegular && ['badDefinition', `${from}, which has no entries of its own`]
          : ['noSuchSchema', `${from}, which does not exist`],
        ...[mapping.map, mapping.returnMap]
          .flatMap((map) => repeated(rulesOf(map).map(({ target }) => target)))
          .map((target): Finding => ['fieldGivenTwice', `has two rules for field ${quote(String(target))}`]),
      ]),
      ...(schema ? within(mapping.name, fieldFlaws(mapping, schema)) : []),
    ];
  },
};
