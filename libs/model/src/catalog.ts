import type { Field } from './definitions/field.js';
import type { AdminExtension } from './definitions/admin-extension.js';
import type { Calendar } from './definitions/calendar.js';
import type { KeptObject } from './definitions/described.js';
import { serverKey, type DistributedMapping, type Peer } from './definitions/distribution.js';
import type { Menu } from './definitions/menu.js';
import type { ActiveLink, Escalation, Filter, Guide } from './definitions/workflow.js';
import { linked } from './definitions/joins.js';
import { Schema, type SchemaDefinition } from './definitions/schema.js';
import { defaultSettings, type Settings } from './definitions/settings.js';
import { MappingSchema, systemSchemaNames } from './definitions/system-schemas.js';
import type { Translation } from './definitions/translation.js';
import { refusal } from './messages.js';
import { excerpt, quote } from './text.js';

/** The kinds of definition that stand alone under a name of their own. */
export interface NamedKinds {
  filter: Filter;
  escalation: Escalation;
  activeLink: ActiveLink;
  guide: Guide;
  menu: Menu;
  adminExtension: AdminExtension;
  calendar: Calendar;
  peer: Peer;
  mapping: DistributedMapping;
  translation: Translation;
  kept: KeptObject;
}
export type NamedKind = keyof NamedKinds;

/** The kinds that have calls to create, get, set and list them. */
export type EditableKind = Exclude<NamedKind, 'kept'>;

/** A definition together with its kind. */
export type Named<Kind extends NamedKind = NamedKind> = {
  [Each in Kind]: { readonly kind: Each; readonly body: NamedKinds[Each] };
}[Kind];

/** What people call each kind. */
export const nouns: Record<NamedKind, string> = {
  filter: 'filter',
  escalation: 'escalation',
  activeLink: 'active link',
  guide: 'guide',
  menu: 'menu',
  adminExtension: 'admin extension',
  calendar: 'calendar',
  peer: 'peer',
  mapping: 'distributed mapping',
  translation: 'translation',
  kept: 'kept object',
};

interface Bodies extends NamedKinds {
  schema: SchemaDefinition;
  field: Field;
  settings: Settings;
}

/** One stored definition; a null body means that it is gone. `fieldId` is 0 except for fields, whose `id` is their schema's. */
export type DefinitionRecord = {
  [Kind in keyof Bodies]: {
    readonly kind: Kind;
    readonly id: number;
    readonly fieldId: number;
    readonly body: Bodies[Kind] | null;
  };
}[keyof Bodies];

/** Definitions of one kind. They are stored under ids, so that their history survives a rename. */
export class Shelf<Item extends { readonly name: string }> {
  readonly #byId: Map<number, Item>;
  readonly #ids: Map<string, number>;
  readonly #keyOf: (name: string) => string;

  /** Names that have the same key are the same name. */
  constructor(from?: Shelf<Item>, keyOf = (name: string) => name) {
    this.#keyOf = keyOf;
    this.#byId = new Map(from ? from.#byId : []);
    this.#ids = new Map(from ? from.#ids : []);
  }

  get(id: number): Item | undefined {
    return this.#byId.get(id);
  }

  idOf(name: string): number | undefined {
    return this.#ids.get(this.#keyOf(name));
  }

  find(name: string): Item | undefined {
    const id = this.idOf(name);
    return id === undefined ? undefined : this.#byId.get(id);
  }

  /** In the order of their making, also after a rollback has brought one back. */
  all(): Item[] {
    return [...this.#byId].sort(([a], [b]) => a - b).map(([, item]) => item);
  }

  put(id: number, item: Item | null): void {
    const before = this.#byId.get(id);
    if (before && this.idOf(before.name) === id) this.#ids.delete(this.#keyOf(before.name));
    if (item) {
      this.#byId.set(id, item);
      this.#ids.set(this.#keyOf(item.name), id);
    } else {
      this.#byId.delete(id);
    }
  }
}

export type ReadonlyShelf<Item extends { readonly name: string }> = Omit<Shelf<Item>, 'put'>;

/** All definitions, as of one version. Only a `CatalogDraft` ever changes. */
export class Catalog {
  protected readonly schemaShelf: Shelf<Schema>;
  protected readonly shelves: { readonly [Kind in NamedKind]: Shelf<NamedKinds[Kind]> };
  protected currentSettings: Settings;

  constructor(
    readonly version = 0,
    from?: Catalog,
  ) {
    this.schemaShelf = new Shelf(from?.schemaShelf);
    const shelves = from?.shelves;
    this.shelves = {
      filter: new Shelf(shelves?.filter),
      escalation: new Shelf(shelves?.escalation),
      activeLink: new Shelf(shelves?.activeLink),
      guide: new Shelf(shelves?.guide),
      menu: new Shelf(shelves?.menu),
      adminExtension: new Shelf(shelves?.adminExtension),
      calendar: new Shelf(shelves?.calendar),
      peer: new Shelf(shelves?.peer, serverKey),
      mapping: new Shelf(shelves?.mapping),
      translation: new Shelf(shelves?.translation),
      kept: new Shelf(shelves?.kept),
    };
    this.currentSettings = from?.settings ?? defaultSettings;
  }

  get schemas(): ReadonlyShelf<Schema> {
    return this.schemaShelf;
  }

  get settings(): Settings {
    return this.currentSettings;
  }

  named<Kind extends NamedKind>(kind: Kind): ReadonlyShelf<NamedKinds[Kind]> {
    return this.shelves[kind];
  }

  /** The definitions of all kinds but schemas. */
  allNamed(): Named[] {
    const entries = Object.entries(this.shelves);
    return entries.flatMap(([kind, shelf]) => shelf.all().map((body) => ({ kind, body }) as Named));
  }

  readonly findSchema = (name: string): Schema | undefined => this.schemaShelf.find(name);

  schema(name: string): Schema {
    const schema = this.findSchema(name);
    if (!schema) throw refusal('noSuchSchema', `There is no schema ${quote(name)}.`, { schema: excerpt(name) });
    return schema;
  }

  /** The next catalog. What the records do not touch keeps its identity, and so whatever was cached for it. */
  with(version: number, records: readonly DefinitionRecord[]): Catalog {
    const next = new Catalog(version, this);
    const touched = new Map<number, { definition?: SchemaDefinition | null; fields: Map<number, Field> }>();
    const partsOf = (id: number) => {
      const schema = this.schemas.get(id);
      const parts = touched.get(id) ?? {
        definition: schema?.definition,
        fields: new Map(schema?.fields.map((field) => [field.id, field])),
      };
      touched.set(id, parts);
      return parts;
    };

    for (const record of records) {
      switch (record.kind) {
        case 'schema':
          partsOf(record.id).definition = record.body;
          break;
        case 'field':
          if (record.body) partsOf(record.id).fields.set(record.fieldId, record.body);
          else partsOf(record.id).fields.delete(record.fieldId);
          break;
        case 'settings':
          next.currentSettings = { ...defaultSettings, ...record.body };
          break;
        default:
          next.putNamed(record.kind, record.id, record.body);
      }
    }
    for (const [id, { definition, fields }] of touched) {
      next.schemaShelf.put(id, definition ? new Schema(id, definition, fields.values()) : null);
    }
    if (touched.size > 0) for (const schema of next.schemas.all()) next.#link(schema);
    next.#linkMappings();
    return next;
  }

  #linkMappings(): void {
    const schema = this.findSchema(systemSchemaNames.mappings);
    if (!schema?.isSystem) return;
    const mappings = this.shelves.mapping
      .all()
      .map((mapping) => ({ mapping, from: this.findSchema(mapping.fromSchema) }));
    this.schemaShelf.put(schema.id, new MappingSchema(schema, mappings));
  }

  #link(schema: Schema): Schema {
    const { shape } = schema.definition;
    if (shape.kind !== 'join') return schema;
    const memberNamed = (name: string) => this.#link(this.schema(name));
    const join = linked(this.schema(schema.name), {
      primary: memberNamed(shape.primary),
      secondary: memberNamed(shape.secondary),
    });
    this.schemaShelf.put(schema.id, join);
    return join;
  }

  protected putNamed<Kind extends NamedKind>(kind: Kind, id: number, body: NamedKinds[Kind] | null): void {
    this.shelves[kind].put(id, body);
  }
}
