import { isDeepStrictEqual } from 'node:util';
import {
  isBuiltIn,
  noSchema,
  Schema,
  type BundledSchema,
  type Field,
  type FieldType,
  type SchemaDefinition,
  type SchemaShape,
} from '@redress/model';
import { asFiled, authorship, unlessUnchanged } from './described.js';
import { documentForm } from './documents.js';
import { Faults, noting, type Fault } from './faults.js';
import { fieldEntries, stockFieldsOf, type FieldEntry } from './field-ids.js';
import { bareField, field as fieldForm, fieldSketch } from './fields.js';
import { writtenPairs } from './forms.js';
import { readLayouts, writeLayouts } from './layouts.js';
import { valueAt, type MappingNode, type Node } from './nodes.js';
import { within, type Authorship, type Place } from './place.js';
import type { Written } from './printing.js';
import { asMapping, record } from './records.js';
import { fieldKeys, fieldNotes, schemaDefinition } from './schemas.js';

type SchemaWithFields = Pick<BundledSchema, 'schema' | 'fields'>;

export const schemaDocument = documentForm<SchemaDefinition>({
  ...schemaDefinition,
  shapes: (name) => ({ ...schemaDefinition.shapes(name), ...fieldKeys.shapes(name) }),
});

/** Stands for a schema in a file, which has no id yet. */
export const schemaOf = (definition: SchemaDefinition, fields: readonly Field[]): Schema =>
  new Schema(-1, definition, fields);

export function textAt(node: Node | undefined, key: string): string {
  const value = valueAt(node, key);
  return value?.kind === 'scalar' ? String(value.value) : '';
}

function shapeOf(node: Node): SchemaShape {
  const join = valueAt(node, 'join');
  if (!join) return { kind: valueAt(node, 'displayOnly') ? 'displayOnly' : 'regular' };
  return { kind: 'join', primary: textAt(join, 'primary'), secondary: textAt(join, 'secondary'), outer: false };
}

/** A schema's document, which is read in two steps because schemas refer to each other's fields, and to their own. */
export class SchemaReading {
  readonly #found: Fault[] = [];
  readonly #outline: SchemaDefinition;
  readonly #before: Schema | undefined;
  readonly #stock: ReadonlyMap<number, Field>;
  readonly #entries: FieldEntry[];
  readonly #inherited: Partial<Authorship>;

  constructor(
    private readonly node: MappingNode,
    private readonly place: Place,
  ) {
    this.#outline = { ...noSchema.definition, name: textAt(node, 'schema'), shape: shapeOf(node) };
    this.#before = place.context.catalog.findSchema(this.name);
    const notes = noting(this.#found, () => fieldNotes.read(node, place, ''));
    this.#inherited = { ...noting([], () => record(authorship).read(node, place, '')), ...notes?.fieldsMade };

    const stock = stockFieldsOf(this.#outline.shape).filter(({ id }) => !notes?.withoutFields.includes(id));
    this.#stock = new Map(stock.map((field) => [field.id, field]));
    const listed = fieldEntries(node, stock, this.#before, place, this.#found);
    // A built-in schema has core fields of its own, which are not the stock ones.
    const implied = this.#before && isBuiltIn(this.#before) ? [] : stock;
    const unlisted = implied.filter(({ id }) => !listed.some((entry) => entry.id === id));
    const empty: Node = { kind: 'scalar', at: node.at, value: null };
    this.#entries = [...listed, ...unlisted.map(({ id, name }) => ({ id, name, node: empty }))];
    this.#entries.sort((a, b) => a.id - b.id);
  }

  get name(): string {
    return this.#outline.name;
  }

  /** The names, ids and types of the fields, whatever faults they have. */
  sketch(): Schema {
    const place = within(this.place, schemaOf(this.#outline, []));
    const typeOf = ({ id, node }: FieldEntry): FieldType | undefined => {
      const layout = textAt(node, 'type');
      if (layout === 'column') return { kind: 'layout', layout };
      if (layout === 'table')
        return { kind: 'layout', layout, table: { schema: textAt(valueAt(node, 'table'), 'schema') } };
      return noting([], () => fieldSketch.read(asMapping(node), { ...place, base: this.#stock.get(id) }, ''))?.type;
    };
    const fields = this.#entries.map((it) => bareField(it.id, it.name, typeOf(it) ?? { kind: 'character' }));
    return this.imported({ schema: this.#outline, fields });
  }

  /** As it will be once it is imported, which keeps the fields that a file lacks. */
  imported({ schema, fields }: SchemaWithFields): Schema {
    const given = new Set(fields.flatMap(({ id, name }) => [id, name]));
    const kept = this.#before?.fields.filter(({ id, name }) => !given.has(id) && !given.has(name)) ?? [];
    return schemaOf(schema, [...kept, ...fields]);
  }

  read(): SchemaWithFields {
    const found = [...this.#found];
    const own = this.sketch();
    const place = within(this.place, own);
    const definition = this.#before?.definition;
    const schema = noting(found, () => schemaDocument.read(this.node, { ...place, before: definition }));
    const placeOf = (id: number): Place => {
      const before = this.#before?.find(id);
      return { ...place, field: own.find(id), base: this.#stock.get(id), before, inherited: this.#inherited };
    };
    const given = this.#entries.flatMap(({ id, node }) => noting(found, () => fieldForm.read(node, placeOf(id))) ?? []);
    if (!schema || found.length > 0) throw new Faults(found);
    const fields = readLayouts(this.node, schemaOf(schema, given), place).map((field) =>
      unlessUnchanged(field, this.#before?.find(field.id), fieldForm, placeOf(field.id)),
    );
    return { schema: unlessUnchanged(schema, definition, schemaDocument, place), fields };
  }
}

const authorshipOf = ({ owner, lastChangedBy, modifiedTime }: Authorship): Authorship => ({
  owner,
  lastChangedBy,
  modifiedTime,
});

/** The keys that come before `fields`. */
const leadingKeys: readonly unknown[] = [
  'schema',
  'help',
  'join',
  'displayOnly',
  'permissions',
  'subadministrators',
  'history',
];

export function writeSchema(given: SchemaWithFields, outer: Place): Written {
  const schema = asFiled(given.schema);
  const own = schemaOf(schema, given.fields.map(asFiled));
  const place = within(outer, own);
  const stock = new Map(stockFieldsOf(schema.shape).map((field) => [field.id, field]));
  const inherited = authorshipOf(own.fields[0] ?? schema);

  const laidOut = writeLayouts(own, place);
  const fields = laidOut.fields.flatMap((field): [Written, Written][] => {
    const base = stock.get(field.id);
    const written = fieldForm.write(field, { ...place, base, inherited });
    const isStock = base?.name === field.name && written instanceof Map && written.size === 1;
    return isStock ? [] : [[field.name, written]];
  });

  const made = outer.context.withoutChanges ? { owner: inherited.owner } : inherited;
  const notes = {
    withoutFields: [...stock.keys()].filter((id) => !own.find(id)),
    fieldsMade: isDeepStrictEqual({ ...authorshipOf(schema), ...made }, authorshipOf(schema)) ? undefined : made,
  };
  const keys = schemaDefinition
    .write(schema, place, '')
    .map(([key, value]): [string, Written] => [key, key === 'views' ? laidOut.views : value]);
  return new Map([
    ...keys.filter(([key]) => leadingKeys.includes(key)),
    ...(fields.length > 0 ? [['fields', writtenPairs(fields)] as const] : []),
    ...keys.filter(([key]) => !leadingKeys.includes(key)),
    ...fieldNotes.write(notes, place, ''),
  ]);
}
