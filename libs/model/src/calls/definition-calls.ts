import type { Display, View } from '../definitions/display.js';
import type { Field, FieldDefault, FieldOption, FieldPermission, FieldRef, FieldType } from '../definitions/field.js';
import type {
  Index,
  ListField,
  SchemaDefinition,
  SchemaPermission,
  SchemaShape,
  SortKey,
} from '../definitions/schema.js';
import type { Settings } from '../definitions/settings.js';
import type { Qualification } from '../expressions.js';
import type { SchemaRights } from '../schema-rights.js';
import type { Call } from './call.js';

/** In a draft, what is left out keeps its value, or gets its default in a new definition. `null` clears. */
export interface Draft {
  readonly name?: string;
  readonly helpText?: string;
  /** Empty means the caller. */
  readonly owner?: string;
  /** Added to the change diary. */
  readonly changeNote?: string;
}

export interface SchemaDraft extends Draft {
  /** Regular unless given. Later only a join's qualification and `outer` can change. */
  readonly shape?: SchemaShape<Qualification | string>;
  readonly permissions?: readonly SchemaPermission[];
  readonly subadministratorGroups?: readonly number[];
  readonly listFields?: readonly ListField<FieldRef>[];
  readonly sort?: readonly SortKey<FieldRef>[];
  readonly indexes?: readonly Index<FieldRef>[];
  readonly views?: readonly View[];
  readonly history?: boolean;
}

export interface FieldDraft extends Draft {
  /** Needed for a new field. Later its limits can change, but not its kind. */
  readonly type?: FieldType<Qualification | string>;
  readonly option?: FieldOption;
  readonly createMode?: Field['createMode'];
  readonly default?: FieldDefault | null;
  readonly permissions?: readonly FieldPermission[];
  readonly displays?: readonly Display[];
}

export interface NewField extends FieldDraft {
  /** Unset takes the next free id. */
  readonly id?: number;
  /** In a join. The field then has the type of the member's, and its name and id unless they are given. */
  readonly origin?: Field['origin'];
}

export interface ListDefinitions {
  /** Only those changed in or after this second. */
  readonly changedSince?: number;
  /** Unset means 1,000. */
  readonly pageSize?: number;
  readonly pageToken?: string;
}

interface Paged {
  readonly nextPageToken?: string;
}

export interface CreateSchema {
  readonly schema: SchemaDraft;
  /** Fields to add to the core fields. One with the id of a core field changes that field. */
  readonly fields: readonly NewField[];
  readonly allowReservedIds?: boolean;
}

export interface FieldEdit {
  /** As it is named before the call. */
  readonly field: FieldRef;
  readonly changes: FieldDraft;
}

/** A field can take a name that another gives up in the same call, but not the id of one that is deleted. */
export interface EditSchema {
  readonly name: string;
  /** It names fields as they are after the call. */
  readonly changes: SchemaDraft;
  readonly createFields: readonly NewField[];
  readonly setFields: readonly FieldEdit[];
  readonly deleteFields: readonly FieldRef[];
  readonly deleteData?: boolean;
  readonly allowReservedIds?: boolean;
  /** From `getSchema`, called before the fields were read. Refuses with 309 if the schema has changed since. */
  readonly revision?: string;
}

export interface SchemaCalls {
  createSchema: Call<CreateSchema, { schema: SchemaDefinition }>;
  /** Those who administer it also get a `revision`, which differs after any change to it or its fields. */
  getSchema: Call<{ name: string }, { schema: SchemaDefinition; revision?: string }>;
  setSchema: Call<{ name: string; changes: SchemaDraft }, { schema: SchemaDefinition }>;
  /** Changes a schema and any of its fields, all or nothing, as one version of the definitions. */
  editSchema: Call<EditSchema, { schema: SchemaDefinition }>;
  deleteSchema: Call<{ name: string; deleteEntries?: boolean }>;
  /** Schemas that are hidden from the caller are listed only with `includeHidden`. */
  listSchemas: Call<ListDefinitions & { includeHidden?: boolean }, Paged & { schemas: readonly SchemaDefinition[] }>;
  /** What the caller may do with a schema. Those who administer it can ask the same about the user `login`. */
  getSchemaAccess: Call<{ schema: string; login?: string }, { access: SchemaRights }>;
}

export interface FieldCalls {
  createField: Call<{ schema: string; field: NewField; allowReservedId?: boolean }, { field: Field }>;
  getField: Call<{ schema: string; field: FieldRef }, { field: Field }>;
  setField: Call<{ schema: string; field: FieldRef; changes: FieldDraft }, { field: Field }>;
  deleteField: Call<{ schema: string; field: FieldRef; deleteData?: boolean }>;
  listFields: Call<ListDefinitions & { schema: string }, Paged & { fields: readonly Field[] }>;
}

export interface SettingsCalls {
  getSettings: Call<object, { settings: Settings }>;
  setSettings: Call<{ changes: Partial<Settings> }, { settings: Settings }>;
}
