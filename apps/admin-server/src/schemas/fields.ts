import { assertAdministrator } from '@redress/access';
import { convertDefault } from '@redress/language';
import {
  collecting,
  coreFields,
  error,
  fieldIds,
  isCore,
  newField,
  overridesMapping,
  quote,
  refusal,
  Schema,
  valueTypeOf,
  warning,
  type Described,
  type Field,
  type FieldDraft,
  type Message,
  type NewField,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { save, type Kind } from '../definitions/lifecycle.js';
import { renameFieldEverywhere } from '../definitions/references.js';
import { assertAdministersAll } from '../workflow/workflow.js';
import { likeOrigin } from './joins.js';
import { builtInField, fieldFaults, fieldFlaws } from './field-rules.js';
import { resolvedType, stageOf } from './tables.js';

const menuPatternOf = (field: Field | undefined) =>
  field?.type.kind === 'character' && field.type.pattern === '$MENU$' ? field.type.menu : undefined;

/** The fields of one schema during an edit. */
export class Fields implements Kind<Field, NewField> {
  readonly noun: string;
  readonly nameTaken = 'fieldNameTaken';
  readonly #byId: Map<number, Field>;
  readonly #byName: Map<string, Field>;
  readonly #reserved = new Set<number>();
  #nextId: number;

  constructor(
    private readonly edit: Edit,
    private readonly schema: Schema,
  ) {
    this.noun = `a field of schema ${quote(schema.name)}`;
    this.#byId = new Map(schema.fields.map((field) => [field.id, field]));
    this.#byName = new Map(schema.fields.map((field) => [field.name, field]));
    this.#nextId = schema.definition.nextFieldId;
  }

  /** The schema with its fields as they are now, and without references to those that are gone. */
  result(): Schema {
    const { id, definition } = this.schema;
    const exists = (fieldId: number) => this.#byId.has(fieldId);
    const revised = {
      ...definition,
      nextFieldId: this.#nextId,
      indexes: definition.indexes.filter(({ fields }) => fields.every(exists)),
      listFields: definition.listFields.filter(({ field }) => exists(field)),
      sort: definition.sort.filter(({ field }) => exists(field)),
    };
    return new Schema(id, revised, this.#byId.values());
  }

  create(given: NewField, allowReservedId = false): Field {
    const draft = likeOrigin(given, this.schema, this.edit.draft, (id) => !this.#byId.has(id));
    const inherited = draft.id === draft.origin?.fieldId && draft.origin !== undefined;
    const id = draft.id || this.#freeId();
    const refuse = (name: Parameters<typeof refusal>[0], text: string) =>
      refusal(name, `The new field ${quote(draft.name ?? '')} of schema ${quote(this.schema.name)} ${text}.`, {
        schema: this.schema.name,
        field: draft.name?.slice(0, 260),
      });

    if (id <= fieldIds.lastCore && !inherited)
      throw refuse('idInCoreRange', `cannot have the id ${id}: ids up to ${fieldIds.lastCore} are for core fields`);
    if (id <= fieldIds.lastReserved && !allowReservedId && !inherited) {
      throw refuse('idInReservedRange', `has the id ${id}, which is in the reserved range; the call must allow that`);
    }
    if (overridesMapping(id) && this.schema.isRegular)
      assertAdministrator(this.edit.principal, `add field ${id}, which overrides a distributed mapping`);
    if (this.#byId.has(id)) throw refuse('fieldIdTaken', `cannot have the id ${id}, which is taken`);
    if (!draft.type) throw refuse('badDefinition', 'needs a type');
    return this.#warnIfClosed(save(this.edit, this, undefined, { ...draft, id }));
  }

  /** Keeps an id for a field that is yet to come. */
  reserve(id: number): void {
    this.#reserved.add(id);
  }

  set(before: Field, changes: FieldDraft): Field {
    const field = save(this.edit, this, before, changes);
    if (field.name !== before.name) renameFieldEverywhere(this.edit, this.schema, before.name, field.name);
    return changes.permissions ? this.#warnIfClosed(field) : field;
  }

  delete(field: Field): void {
    const { schema } = this;
    const isNeeded = schema.isRegular
      ? isCore(field)
      : schema.definition.shape.kind === 'join' && field.id === coreFields.entryId;
    if (isNeeded || builtInField(schema, field.id)) {
      const text = `The ${schema.mention(field)} is ${isCore(field) ? 'a core field' : 'built in'}, and cannot be deleted.`;
      throw refusal('coreFieldKept', text, schema.subject(field));
    }
    if (schema.definition.indexes.some(({ fields }) => fields.length > 1 && fields.includes(field.id))) {
      const text = `The indexes that ${schema.mention(field)} shared with other fields are dropped with it.`;
      this.edit.warnings.push(warning('stillReferenced', text, schema.subject(field)));
    }
    this.#byId.delete(field.id);
    this.#byName.delete(field.name);
  }

  find(name: string): Field | undefined {
    return this.#byName.get(name);
  }

  revise(before: Field | undefined, described: Described, changes: NewField, problems: Message[]): Field {
    const type = changes.type && resolvedType(changes.type, () => this.result(), this.edit);
    const base = before ?? newField(changes.id ?? 0, described, type ?? { kind: 'character' });
    const field: Field = {
      ...base,
      ...described,
      type: type ?? base.type,
      option: changes.option ?? (this.schema.definition.shape.kind === 'displayOnly' ? 'displayOnly' : base.option),
      origin: before ? before.origin : changes.origin,
      createMode: changes.createMode ?? base.createMode,
      permissions: changes.permissions ?? base.permissions,
      displays: changes.displays ?? base.displays,
    };
    if (menuPatternOf(field) !== menuPatternOf(before)) this.#assertMayCheckAgainst(menuPatternOf(field));
    const preset = changes.default;
    if (preset === undefined) return field;
    if (preset === null || (preset.kind === 'value' && preset.value === null)) return { ...field, default: undefined };
    if (!valueTypeOf(field) || field.id === coreFields.statusHistory) {
      problems.push(
        error('wrongType', `The ${this.schema.mention(field)} cannot have a default.`, this.schema.subject(field)),
      );
      return field;
    }
    const converted = collecting(problems, () => convertDefault(preset, this.schema, field, this.edit.locale));
    return { ...field, default: converted ?? base.default };
  }

  faults(field: Field, before: Field | undefined): Message[] {
    return fieldFaults(this.schema, field, before);
  }

  flaws(field: Field): Message[] {
    return fieldFlaws(stageOf(field.type) > 0 ? this.result() : this.schema, field, this.edit);
  }

  put(field: Field, before: Field | undefined): void {
    if (before && this.#byName.get(before.name) === before) this.#byName.delete(before.name);
    this.#byId.set(field.id, field);
    this.#byName.set(field.name, field);
    // An id far ahead is somebody's own numbering, which the next free id need not follow.
    if (field.id >= this.#nextId && field.id < this.#nextId + 1_000_000) this.#nextId = field.id + 1;
  }

  /** The pattern is checked with every right, so it would tell a subadministrator what another schema holds. */
  #assertMayCheckAgainst(menu: string | undefined): void {
    const { draft, principal } = this.edit;
    const source = menu === undefined ? undefined : draft.named('menu').find(menu)?.source;
    if (source?.kind === 'query') assertAdministersAll(this.edit, [source.schema]);
    if (source?.kind === 'peerQuery') assertAdministrator(principal, "have a field checked against a peer's entries");
    if (source?.kind === 'sql') assertAdministrator(principal, 'have a field checked against an SQL menu');
  }

  #freeId(): number {
    let id = this.#nextId;
    while (this.#byId.has(id) || this.#reserved.has(id)) id++;
    return id;
  }

  #warnIfClosed(field: Field): Field {
    if (field.permissions.length === 0) {
      const text = `The ${this.schema.mention(field)} has no permissions, so only administrators can use it.`;
      this.edit.warnings.push(warning('administratorsOnlyField', text, this.schema.subject(field)));
    }
    return field;
  }
}
