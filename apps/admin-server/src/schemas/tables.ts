import { requireAccess } from '@redress/access';
import { checkQualification, operandsOf, parseQualification } from '@redress/language';
import {
  error,
  quote,
  Schema,
  valueTypeOf,
  type Catalog,
  type Field,
  type FieldType,
  type LayoutType,
  type Message,
  type MessageName,
  type Qualification,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { describedAfter } from '../definitions/lifecycle.js';

// Table fields, which list the entries of a schema on a view, and their columns.

const tableOf = (field: Field | undefined): LayoutType['table'] =>
  field?.type.kind === 'layout' ? field.type.table : undefined;

const columnOf = ({ type }: Field): LayoutType['column'] => (type.kind === 'layout' ? type.column : undefined);

/** A table needs the fields that its qualification names, and a column its table. So they are made in this order. */
export const stageOf = (type: FieldType<unknown> | undefined): number =>
  type?.kind === 'layout' ? Number(!!type.table) + 2 * Number(!!type.column) : 0;

/** `own` can be newer than the catalog, or not in it yet. */
const listedBy = (own: Schema, name: string, catalog: Catalog) => (name === own.name ? own : catalog.findSchema(name));

/** A type with its table's qualification as a tree. */
export function resolvedType(type: FieldType<Qualification | string>, own: () => Schema, edit: Edit): FieldType {
  if (type.kind !== 'layout') return type;
  const { table, ...rest } = type;
  if (!table) return rest;

  const current = own();
  const { qualification: given, ...particulars } = table;
  const schema = listedBy(current, table.schema, edit.draft);
  // The checks would tell a subadministrator the names of its fields.
  if (schema && schema !== current) requireAccess(edit.principal, schema);
  const qualification =
    typeof given === 'string'
      ? parseQualification(given, { schema: schema ?? edit.draft.schema(table.schema), current, use: 'search' })
      : given;
  return { ...rest, table: qualification ? { ...particulars, qualification } : particulars };
}

/** What a table or a column refers to, and does not find. */
export function tableFlaws(own: Schema, field: Field, catalog: Catalog): Message[] {
  const flaw = (name: MessageName, text: string) => [
    error(name, `The ${own.mention(field)} ${text}.`, own.subject(field)),
  ];
  const table = tableOf(field);
  if (table) {
    const schema = listedBy(own, table.schema, catalog);
    if (!schema) return flaw('noSuchSchema', `lists the schema ${quote(table.schema)}, which does not exist`);
    return checkQualification(table.qualification, { schema, current: own, use: 'search' }).map((it) => ({
      ...it,
      text: `In the qualification of ${own.mention(field)}: ${it.text}`,
    }));
  }

  const column = columnOf(field);
  if (!column) return [];
  const parent = own.find(column.table);
  if (parent?.type.kind !== 'layout' || parent.type.layout !== 'table') {
    return flaw(
      'noSuchField',
      `is a column of field ${column.table}, which ${parent ? 'is no table' : 'does not exist'}`,
    );
  }
  const schema = parent.type.table && listedBy(own, parent.type.table.schema, catalog);
  // Remedy's columns can also stand for a display-only field of their own schema.
  if (!schema || own.find(column.field)?.option === 'displayOnly') return [];
  const shown = schema.find(column.field);
  if (shown && valueTypeOf(shown)) return [];
  const fault = shown ? 'holds no value' : 'does not exist';
  return flaw('noSuchField', `shows field ${column.field} of schema ${quote(schema.name)}, which ${fault}`);
}

export function renameInTables(edit: Edit, from: string, to: string): void {
  for (const { id, definition, fields } of edit.draft.schemas.all()) {
    if (!fields.some((field) => tableOf(field)?.schema === from)) continue;
    const revised = fields.map((field): Field => {
      const { type } = field;
      if (type.kind !== 'layout' || type.table?.schema !== from) return field;
      return { ...field, ...describedAfter(edit, field, {}), type: { ...type, table: { ...type.table, schema: to } } };
    });
    edit.draft.putSchema(id, new Schema(id, { ...definition, ...describedAfter(edit, definition, {}) }, revised));
  }
}

const mentionAll = (catalog: Catalog, matches: (own: Schema, field: Field) => boolean): string[] =>
  catalog.schemas.all().flatMap((own) => own.fields.filter((it) => matches(own, it)).map((it) => own.mention(it)));

export const tablesListing = (catalog: Catalog, schema: string): string[] =>
  mentionAll(catalog, (_, field) => tableOf(field)?.schema === schema);

/** The tables whose qualification has a field, and the columns that show it or belong to it. */
export const tablesUsing = (catalog: Catalog, schema: Schema, { id }: Field): string[] =>
  mentionAll(catalog, (own, field) => {
    const column = columnOf(field);
    if (column) {
      const isShown = column.field === id && tableOf(own.find(column.table))?.schema === schema.name;
      return isShown || (own.id === schema.id && column.table === id);
    }
    const table = tableOf(field);
    return [...operandsOf(table?.qualification)].some(
      (it) =>
        it.kind === 'field' &&
        it.fieldId === id &&
        (it.source === 'current' ? own.name : table?.schema) === schema.name,
    );
  });
