import type { Qualification } from '../expressions.js';
import { refusal, type Subject } from '../messages.js';
import { excerpt, quote } from '../text.js';
import type { Described } from './described.js';
import type { View } from './display.js';
import { isStored, type Field, type FieldRef } from './field.js';

export interface SchemaPermission {
  readonly group: number;
  /** The group can use the schema, but clients do not offer it in their lists. */
  readonly hidden: boolean;
}

export interface Index<Ref = number> {
  readonly fields: readonly Ref[];
  readonly unique: boolean;
}

/** One part of the line that describes an entry in a list. */
export interface ListField<Ref = number> {
  readonly field: Ref;
  readonly width: number;
  readonly separator: string;
}

export interface SortKey<Ref = number> {
  readonly field: Ref;
  readonly descending: boolean;
}

export type JoinMember = 'primary' | 'secondary';

/** Its entries are pairs of entries of two other schemas, which can be joins themselves. */
export interface Join<Condition = Qualification> {
  readonly kind: 'join';
  readonly primary: string;
  readonly secondary: string;
  /** Also has the primary's entries that match none of the secondary's. */
  readonly outer: boolean;
  /** `$Name$` (source `current`) is a field of the primary, and `'Name'` (source `entry`) one of the secondary. */
  readonly qualification?: Condition;
}

export const systemSources = ['mappings', 'pending'] as const;
export type SystemSource = (typeof systemSources)[number];

/** It shows as entries what the install keeps elsewhere, and can only be read. */
export interface SystemShape {
  readonly kind: 'system';
  readonly source: SystemSource;
}

/** A display-only schema has no entries: a create runs its filters, and stores nothing. */
export type SchemaShape<Condition = Qualification> =
  { readonly kind: 'regular' } | { readonly kind: 'displayOnly' } | SystemShape | Join<Condition>;

/** A schema apart from its fields. */
export interface SchemaDefinition extends Described {
  readonly shape: SchemaShape;
  readonly permissions: readonly SchemaPermission[];
  readonly subadministratorGroups: readonly number[];
  readonly listFields: readonly ListField[];
  /** The order of a list that asks for none. */
  readonly sort: readonly SortKey[];
  readonly indexes: readonly Index[];
  readonly views: readonly View[];
  /** Whether changes to fields are recorded. */
  readonly history: boolean;
  /** Only grows, so that a new field never inherits the references to a deleted one. */
  readonly nextFieldId: number;
}

/** A schema with its fields, as one version of the definitions has it. */
export class Schema {
  /** In order of id. */
  readonly fields: readonly Field[];
  readonly storedFields: readonly Field[];
  readonly #byId: ReadonlyMap<number, Field>;
  readonly #byName: ReadonlyMap<string, Field>;

  constructor(
    /** Names the schema's tables, and is never used again for another schema. */
    readonly id: number,
    readonly definition: SchemaDefinition,
    fields: Iterable<Field>,
    /** A join's members. A catalog fills them in, except in a draft. */
    readonly members?: Readonly<Record<JoinMember, Schema>>,
  ) {
    this.fields = [...fields].sort((a, b) => a.id - b.id);
    this.storedFields = definition.shape.kind === 'displayOnly' ? [] : this.fields.filter(isStored);
    this.#byId = new Map(this.fields.map((field) => [field.id, field]));
    this.#byName = new Map(this.fields.map((field) => [field.name, field]));
  }

  get name(): string {
    return this.definition.name;
  }

  /** Only a regular schema has entries of its own. */
  get isRegular(): boolean {
    return this.definition.shape.kind === 'regular';
  }

  get isSystem(): boolean {
    return this.definition.shape.kind === 'system';
  }

  find(ref: FieldRef): Field | undefined {
    if (typeof ref === 'number') return this.#byId.get(ref);
    return (/^\d+$/.test(ref) ? this.#byId.get(Number(ref)) : undefined) ?? this.#byName.get(ref);
  }

  field(ref: FieldRef): Field {
    const field = this.find(ref);
    if (field) return field;
    throw refusal('noSuchField', `Schema ${quote(this.name)} has no field ${quote(String(ref))}.`, {
      schema: this.name,
      field: excerpt(String(ref)),
    });
  }

  /** How a message names one of the fields. */
  mention(field: Field): string {
    return `field ${quote(field.name)} of schema ${quote(this.name)}`;
  }

  subject(field: Field, value?: string): Subject {
    return { schema: this.name, field: field.name, ...(value !== undefined && { value: excerpt(value) }) };
  }
}
