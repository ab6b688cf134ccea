import { isDeepStrictEqual } from 'node:util';
import { assertAdministers, assertAdministrator } from '@redress/access';
import {
  collecting,
  isBuiltIn,
  isCore,
  newDescribed,
  newSchemaDefinition,
  quote,
  refusal,
  refuseOnError,
  Schema,
  stockCoreFields,
  type CreateSchema,
  type Described,
  type FieldRef,
  type Message,
  type SchemaDefinition,
  type SchemaDraft,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { save, type Kind } from '../definitions/lifecycle.js';
import { forgetSchema, renameEverywhere } from '../definitions/references.js';
import { assertAdministersAll } from '../workflow/workflow.js';
import { renameInJoins, shapeFrom } from './joins.js';
import { Fields } from './fields.js';
import { schemaFaults, schemaFlaws } from './schema-rules.js';
import { renameInTables, stageOf } from './tables.js';

/** One schema during an edit. `revised` has the fields that it is to have. */
class SchemaKind implements Kind<SchemaDefinition, SchemaDraft> {
  readonly noun = 'a schema';
  readonly nameTaken = 'schemaNameTaken';

  constructor(
    private readonly edit: Edit,
    private readonly revised: Schema,
  ) {}

  find(name: string): SchemaDefinition | undefined {
    return this.edit.draft.findSchema(name)?.definition;
  }

  revise(
    _: SchemaDefinition | undefined,
    described: Described,
    changes: SchemaDraft,
    problems: Message[],
  ): SchemaDefinition {
    const base = this.revised.definition;
    const idsOf = (ref: FieldRef) => collecting(problems, () => [this.revised.field(ref).id]) ?? [];
    const withIds = <Part extends { field: FieldRef }>(parts: readonly Part[] | undefined) =>
      parts?.flatMap((part) => idsOf(part.field).map((field) => ({ ...part, field })));
    const indexes = changes.indexes
      ?.map(({ fields, unique }) => ({ fields: fields.flatMap(idsOf), unique }))
      .filter(({ fields }, at) => fields.length === changes.indexes?.[at]?.fields.length);

    return {
      ...base,
      ...described,
      shape: changes.shape ? shapeFrom(changes.shape, this.edit.draft) : base.shape,
      permissions: changes.permissions ?? base.permissions,
      subadministratorGroups: changes.subadministratorGroups ?? base.subadministratorGroups,
      listFields: withIds(changes.listFields) ?? base.listFields,
      sort: withIds(changes.sort) ?? base.sort,
      indexes: indexes ?? base.indexes,
      views: changes.views ?? base.views,
      history: changes.history ?? base.history,
    };
  }

  faults(definition: SchemaDefinition): Message[] {
    return schemaFaults(this.#with(definition));
  }

  flaws(definition: SchemaDefinition, asItWas = false): Message[] {
    const fields = (asItWas ? this.edit.draft.schemas.get(this.revised.id) : undefined)?.fields ?? this.revised.fields;
    return schemaFlaws(new Schema(this.revised.id, definition, fields), this.edit.groups);
  }

  put(definition: SchemaDefinition, before: SchemaDefinition | undefined): void {
    this.edit.draft.putSchema(this.revised.id, this.#with(definition));
    if (!before || before.name === definition.name) return;
    renameEverywhere(this.edit, 'schema', before.name, definition.name);
    renameInJoins(this.edit, before.name, definition.name);
    renameInTables(this.edit, before.name, definition.name);
  }

  #with(definition: SchemaDefinition): Schema {
    return new Schema(this.revised.id, definition, this.revised.fields);
  }
}

export function createSchema(edit: Edit, request: CreateSchema): SchemaDefinition {
  assertAdministrator(edit.principal, 'create a schema');
  const shape = shapeFrom(request.schema.shape ?? { kind: 'regular' }, edit.draft);
  const definition = { ...newSchemaDefinition(newDescribed(request.schema.name ?? '', edit.stamp)), shape };
  // A join starts with its id alone, and a display-only schema with nothing.
  const coreCount = { regular: Infinity, join: 1, displayOnly: 0, system: 0 }[shape.kind];
  const stock = new Schema(edit.draft.newId(), definition, stockCoreFields(edit.stamp).slice(0, coreCount));
  const fields = new Fields(edit, stock);

  const problems: Message[] = [];
  // Those that bring an id go first, and no other field is given theirs.
  for (const { id } of request.fields) if (id) fields.reserve(id);
  const inOrder = request.fields.toSorted((a, b) => stageOf(a.type) - stageOf(b.type) || Number(!a.id) - Number(!b.id));
  for (const field of inOrder) {
    const core = stock.find(field.id ?? 0);
    collecting(problems, () =>
      core && isCore(core) ? fields.set(core, field) : fields.create(field, request.allowReservedIds),
    );
  }
  refuseOnError(problems);
  return save(edit, new SchemaKind(edit, fields.result()), undefined, request.schema);
}

/** `revised` is the schema with the fields that it is to have, if they change too. */
export function setSchema(edit: Edit, name: string, changes: SchemaDraft, revised?: Schema): SchemaDefinition {
  const schema = edit.draft.schema(name);
  const { subadministratorGroups } = schema.definition;
  assertAdministers(edit.principal, schema, 'change it');
  if (schema.isSystem) assertNotBuiltIn(schema, 'changed');
  if (!isDeepStrictEqual(changes.subadministratorGroups ?? subadministratorGroups, subadministratorGroups)) {
    assertAdministrator(edit.principal, 'choose the subadministrators of a schema');
  }
  // A join's condition sees every value of its members.
  if (changes.shape) assertAdministersAll(edit, [name]);
  if ((changes.name ?? name) !== name) assertNotBuiltIn(schema, 'renamed');
  return save(edit, new SchemaKind(edit, revised ?? schema), schema.definition, changes);
}

export function deleteSchema(edit: Edit, name: string): void {
  const schema = edit.draft.schema(name);
  assertAdministers(edit.principal, schema, 'delete it');
  assertNotBuiltIn(schema, 'deleted');
  edit.draft.putSchema(schema.id, null);
  forgetSchema(edit, name);
}

/** Changes a schema's fields. That counts as a change to the schema too. */
export function changeFields<T>(edit: Edit, name: string, change: (fields: Fields, schema: Schema) => T): T {
  const schema = edit.draft.schema(name);
  assertAdministers(edit.principal, schema, 'change its fields');
  if (schema.isSystem) assertNotBuiltIn(schema, 'changed');
  const fields = new Fields(edit, schema);
  const result = change(fields, schema);
  save(edit, new SchemaKind(edit, fields.result()), schema.definition, {});
  return result;
}

function assertNotBuiltIn(schema: Schema, deed: string): void {
  if (!isBuiltIn(schema) && !schema.isSystem) return;
  throw refusal('builtInKept', `Schema ${quote(schema.name)} is built in, and cannot be ${deed}.`, {
    schema: schema.name,
  });
}
