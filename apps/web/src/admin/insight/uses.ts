import { fieldsInText, operandsOf } from '@redress/language';
import {
  coreFields,
  joinMembers,
  originOf,
  type Action,
  type FieldSource,
  type Menu,
  type Named,
  type Qualification,
  type Schema,
  type WorkflowKind,
} from '@redress/model';
import { actionsOf, fieldReferences, ownSchema } from '@redress/workflow';
import type { ShownKind } from '../kinds.js';

/** In the order in which they are shown. */
export const ways = ['Set by', 'Read by', 'Sets off', 'Look changed by', 'Menus', 'Lists', 'Tables', 'Joins'] as const;

export interface Use {
  readonly fieldId: number;
  readonly way: (typeof ways)[number];
  readonly kind: ShownKind;
  readonly name: string;
  readonly note?: string;
}

const fieldsIn = (qualification: Qualification | undefined, source: FieldSource): number[] =>
  [...operandsOf(qualification)].flatMap((operand) => {
    if (!('source' in operand) || operand.source !== source) return [];
    return operand.kind === 'field' ? operand.fieldId : coreFields.statusHistory;
  });

const each = (ids: readonly (number | undefined)[], use: Omit<Use, 'fieldId'>): Use[] =>
  ids.flatMap((fieldId) => (fieldId === undefined ? [] : { ...use, fieldId }));

function* inWorkflow(schema: Schema, { kind, body }: Named<WorkflowKind>): Iterable<Use> {
  const runsHere = body.schemas.includes(schema.name);
  const notes = [!runsHere && `on ${body.schemas.join(', ')}`, !body.enabled && 'disabled'];
  const by = { kind, name: body.name, note: notes.filter(Boolean).join(', ') || undefined };
  const onValues = (actions: readonly Action[]) => actions.filter((action) => action.kind !== 'changeField');

  for (const reference of fieldReferences({ ...body, actions: onValues(actionsOf(body)), elseActions: [] })) {
    if (reference.schema === ownSchema ? runsHere : reference.schema === schema.name)
      yield { ...by, fieldId: reference.fieldId, way: reference.use === 'set' ? 'Set by' : 'Read by' };
  }
  if (!runsHere || kind !== 'activeLink') return;
  yield* each([body.focusField, body.buttonField], { ...by, way: 'Sets off' });
  for (const action of actionsOf(body)) {
    if (action.kind === 'changeField') yield { ...by, fieldId: action.field, way: 'Look changed by' };
  }
}

function* inMenu(schema: Schema, { name, source }: Menu): Iterable<Use> {
  const by = { kind: 'menu', name, way: 'Menus' } as const;
  const served = schema.fields
    .filter(({ type }) => type.kind === 'character' && type.menu === name)
    .map(({ id }) => id);
  yield* each(served, { ...by, note: 'offers its values' });
  if (served.length > 0 && (source.kind === 'query' || source.kind === 'peerQuery' || source.kind === 'sql')) {
    const read = source.kind === 'sql' ? fieldsInText(source.sql) : fieldsIn(source.qualification, 'current');
    yield* each(read, { ...by, note: 'depends on it' });
  }
  if (source.kind !== 'query' || source.schema !== schema.name) return;
  yield* each([...source.labelFields, source.valueField], { ...by, note: 'lists it' });
  yield* each(fieldsIn(source.qualification, 'entry'), { ...by, note: 'searches it' });
}

function* inLists(schema: Schema): Iterable<Use> {
  const by = { kind: 'schema', name: schema.name, way: 'Lists' } as const;
  const { indexes, listFields, sort } = schema.definition;
  for (const { fields, unique } of indexes) {
    const names = fields.map((id) => schema.find(id)?.name ?? id).join(', ');
    yield* each(fields, { ...by, note: `${unique ? 'unique index' : 'index'} on ${names}` });
  }
  for (const { field } of listFields) yield { ...by, fieldId: field, note: 'list field' };
  for (const { field } of sort) yield { ...by, fieldId: field, note: 'sort order' };
}

function* inTables(schema: Schema, holder: Schema): Iterable<Use> {
  const by = { kind: 'schema', name: holder.name, way: 'Tables' } as const;
  const listsThis = (id: number) => {
    const type = holder.find(id)?.type;
    const listed = type?.kind === 'layout' ? type.table?.schema : undefined;
    return (listed === ownSchema ? holder.name : listed) === schema.name;
  };
  for (const { id, name, type } of holder.fields) {
    if (type.kind !== 'layout') continue;
    const { table, column } = type;
    if (column && listsThis(column.table)) yield { ...by, fieldId: column.field, note: `column ${name}` };
    const inCondition = { ...by, note: `condition of table ${name}` };
    if (listsThis(id)) yield* each(fieldsIn(table?.qualification, 'entry'), inCondition);
    if (holder.name === schema.name) yield* each(fieldsIn(table?.qualification, 'current'), inCondition);
  }
}

function* inJoin(schema: Schema, join: Schema): Iterable<Use> {
  const { shape } = join.definition;
  if (shape.kind !== 'join') return;
  const by = { kind: 'schema', name: join.name, way: 'Joins' } as const;
  for (const member of joinMembers.filter((it) => shape[it] === schema.name)) {
    yield* each(fieldsIn(shape.qualification, member === 'primary' ? 'current' : 'entry'), {
      ...by,
      note: 'condition',
    });
    for (const field of join.fields) {
      const origin = originOf(field);
      if (origin?.member === member) yield { ...by, fieldId: origin.fieldId, note: `as ${field.name}` };
    }
  }
}

interface Definitions {
  readonly rules: readonly Named<WorkflowKind>[];
  readonly menus: readonly Menu[];
  /** Other schemas, for their tables and joins. */
  readonly others: readonly Schema[];
}

/** Every use of a schema's fields, once, by field id. */
export function usesOf(schema: Schema, { rules, menus, others }: Definitions): Map<number, Use[]> {
  const all = [
    ...rules.flatMap((rule) => [...inWorkflow(schema, rule)]),
    ...menus.flatMap((menu) => [...inMenu(schema, menu)]),
    ...inLists(schema),
    ...[schema, ...others].flatMap((holder) => [...inTables(schema, holder), ...inJoin(schema, holder)]),
  ];
  const distinct = new Map(all.map((use) => [[use.fieldId, use.way, use.kind, use.name, use.note].join('\n'), use]));
  const byField = new Map<number, Use[]>(all.map(({ fieldId }) => [fieldId, []]));
  for (const use of distinct.values()) byField.get(use.fieldId)?.push(use);
  return byField;
}
