import type { FormRights } from '@redress/access';
import { accessOf, isHidden, labelOf } from '@redress/forms';
import { convertForField, formatValue, sameValue } from '@redress/language';
import {
  character,
  collecting,
  isBlank,
  isStored,
  valueTypeOf,
  type Entry,
  type Field,
  type InputValues,
  type Locale,
  type Role,
  type Schema,
  type Value,
  type Values,
} from '@redress/model';
import type { FieldAdjustment, WindowMode } from '@redress/workflow';

export interface StoredEntry {
  /** Keyed by id. */
  readonly entry: Entry;
  readonly roles: readonly Role[];
}

/** What a form holds, and what the user may do with it. */
export class FormState {
  stored: StoredEntry | undefined;
  /** What the user and the links have put over the stored values, or over the defaults. A diary's is its new note. */
  readonly edits = new Map<number, Value>();
  /** What is typed into a query by example, which can be more than a value. */
  readonly examples = new Map<number, string>();
  readonly adjustments = new Map<number, FieldAdjustment>();
  isChanged = false;
  readonly #defaults = new Map<number, Value>();

  constructor(
    readonly rights: FormRights,
    readonly mode: WindowMode,
    readonly viewId: number | undefined,
    private readonly locale: Locale,
  ) {}

  get schema(): Schema {
    return this.rights.schema;
  }

  /** Only to be shown and tested: the server fills in the defaults itself. */
  takeDefaults(defaultOf: (field: Field) => Value): void {
    for (const field of this.schema.fields) {
      if (field.default && field.option !== 'system') this.#defaults.set(field.id, defaultOf(field));
    }
  }

  storedValue(fieldId: number): Value {
    return this.stored?.entry.values.get(String(fieldId)) ?? null;
  }

  #before(fieldId: number): Value {
    const value = this.stored ? this.storedValue(fieldId) : (this.#defaults.get(fieldId) ?? null);
    return value?.type === 'diary' ? null : value;
  }

  value(fieldId: number): Value {
    return this.edits.has(fieldId) ? (this.edits.get(fieldId) ?? null) : this.#before(fieldId);
  }

  get values(): Values {
    return new Map(this.schema.fields.filter(valueTypeOf).map(({ id }) => [id, this.value(id)]));
  }

  set(field: Field, value: Value): void {
    this.edits.set(field.id, value);
    if (this.mode === 'search') this.examples.set(field.id, formatValue(value, field, this.locale));
    else if (isStored(field)) this.isChanged = true;
  }

  /** Refuses text that the field cannot hold, except in a query by example. */
  type(field: Field, text: string): void {
    const read = () => convertForField(text === '' ? null : character(text), this.schema, field, this.locale);
    if (this.mode !== 'search') {
      this.set(field, read());
      return;
    }
    this.edits.set(field.id, collecting([], read) ?? null);
    this.examples.set(field.id, text);
  }

  /** The fields that a save sends. A link can fill in a display-only field just to show it. */
  get changed(): Field[] {
    const { rights, stored, values } = this;
    const mayGive = (field: Field) =>
      stored ? rights.canChange(field, stored.roles) : rights.canGiveAtCreate(field, values);
    return this.schema.fields.filter((field) => {
      const { id, option } = field;
      if (option === 'displayOnly' && !mayGive(field)) return false;
      const [now, before] = [this.value(id), this.#before(id)];
      return option !== 'system' && !(isBlank(now) && isBlank(before)) && !sameValue(now, before);
    });
  }

  get changes(): InputValues {
    return new Map(this.changed.map(({ id }) => [String(id), this.value(id)]));
  }

  label(field: Field): string {
    return this.adjustments.get(field.id)?.label ?? labelOf(field, this.viewId);
  }

  isEnabled(field: Field): boolean {
    return (this.adjustments.get(field.id)?.access ?? accessOf(field, this.viewId)) === 'readWrite';
  }

  canEdit(field: Field): boolean {
    const { rights, stored, mode } = this;
    const type = valueTypeOf(field);
    if (type === undefined || type === 'statusHistory') return false;
    if (mode === 'search') return rights.canSearch(field);
    if (mode === 'display' || field.option === 'system' || !this.isEnabled(field)) return false;
    if (stored) return rights.canChange(field, stored.roles);
    return mode === 'dialog' || rights.canGiveAtCreate(field, this.values);
  }

  isShown(field: Field): boolean {
    const { rights, stored, mode } = this;
    if (this.adjustments.get(field.id)?.hidden ?? isHidden(field, this.viewId)) return false;
    if (mode === 'search') return rights.canSearch(field);
    if (stored) return rights.canView(field, stored.roles) || this.canEdit(field);
    return field.option !== 'system' && (rights.canSearch(field) || this.canEdit(field));
  }
}
