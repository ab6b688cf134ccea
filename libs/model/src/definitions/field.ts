import type { Expression, Qualification } from '../expressions.js';
import type { CurrencyValue, ScalarValue, ValueType } from '../values.js';
import { coreFields, reservedFields } from '../well-known-ids.js';
import type { Described } from './described.js';
import type { Display } from './display.js';
import type { JoinMember } from './schema.js';

export interface Choice {
  readonly value: number;
  readonly label: string;
}

export interface CharacterType {
  readonly kind: 'character';
  /** Unset means any length. */
  readonly maxLength?: number;
  /** Unset means characters. */
  readonly lengthUnit?: 'characters' | 'bytes';
  /** A LIKE pattern, or one of `$DIGIT$`, `$ALPHA$`, `$ALNUM$`, `$PRINT$`, `$UPPER$`, `$LOWER$` and `$MENU$`. */
  readonly pattern?: string;
  readonly menu?: string;
  readonly menuStyle?: 'append' | 'overwrite';
  readonly queryMatch?: 'anywhere' | 'leading' | 'equal';
  readonly fullText?: boolean;
}

export const layoutKinds = [
  ...['trim', 'control', 'table', 'column', 'page', 'pageHolder', 'attachmentPool', 'view', 'display'],
] as const;
export type LayoutKind = (typeof layoutKinds)[number];

export interface Currency {
  /** ISO 4217, such as `EUR`. */
  readonly code: string;
  readonly precision: number;
}

export interface CurrencyType {
  readonly kind: 'currency';
  readonly min?: string;
  readonly max?: string;
  /** For a currency that names none. 2 if unset. */
  readonly precision?: number;
  /** Unset or empty allows any. */
  readonly allowed?: readonly Currency[];
  /** Those in which values are also kept. */
  readonly functional?: readonly Currency[];
}

/** Pages, buttons and trim have all their particulars in their displays. */
export interface LayoutType<Condition = Qualification> {
  readonly kind: 'layout';
  readonly layout: LayoutKind;
  /** For a table: the entries that it lists. In the qualification, `$Name$` is a field of the table's own schema. */
  readonly table?: { readonly schema: string; readonly qualification?: Condition; readonly maxRows?: number };
  /** For a column: the id of its table, and that of the field in the table's schema that it shows. */
  readonly column?: { readonly table: number; readonly field: number; readonly length?: number };
}

/** A field's data type, with the limits that it can have. */
export type FieldType<Condition = Qualification> =
  | { readonly kind: 'integer'; readonly min?: number; readonly max?: number }
  /** The precision of a real is for display only. */
  | { readonly kind: 'real'; readonly min?: number; readonly max?: number; readonly precision?: number }
  /** A decimal is rounded to its precision, which is 2 if unset. */
  | { readonly kind: 'decimal'; readonly min?: string; readonly max?: string; readonly precision?: number }
  | CharacterType
  | { readonly kind: 'diary'; readonly fullText?: boolean }
  | { readonly kind: 'selection'; readonly choices: readonly Choice[] }
  | { readonly kind: 'time' }
  | { readonly kind: 'date' }
  | { readonly kind: 'timeOfDay' }
  | { readonly kind: 'attachment'; readonly maxBytes?: number }
  | CurrencyType
  | LayoutType<Condition>;

/** A display-only field carries a value to filters and is never stored. */
export type FieldOption = 'required' | 'optional' | 'system' | 'displayOnly';

export type FieldDefault =
  | { readonly kind: 'value'; readonly value: ScalarValue | CurrencyValue | null }
  | Extract<Expression, { kind: 'keyword' }>;

export interface FieldPermission {
  readonly group: number;
  readonly access: 'view' | 'change';
}

export interface Field extends Described {
  readonly id: number;
  readonly type: FieldType;
  readonly option: FieldOption;
  /** Anyone who may use the schema can give an open field a value in a new entry. */
  readonly createMode: 'open' | 'protected';
  readonly default?: FieldDefault;
  readonly permissions: readonly FieldPermission[];
  readonly displays: readonly Display[];
  /** In a join, the member's field that this one stands for. Field 1 and display-only fields have none. */
  readonly origin?: { readonly member: JoinMember; readonly fieldId: number };
}

/** A field's name or id. Text made of digits is an id if the schema has such a field. */
export type FieldRef = string | number;

/** The type of the values that a field holds, or undefined if it holds none. */
export function valueTypeOf({ id, type }: Field): ValueType | undefined {
  if (id === coreFields.statusHistory) return 'statusHistory';
  return type.kind === 'layout' ? undefined : type.kind;
}

export const isStored = (field: Field): boolean => field.option !== 'displayOnly' && valueTypeOf(field) !== undefined;

export const isPassword = (field: Field): boolean => field.id === reservedFields.password;

export const isCore = (field: Field): boolean => Object.values<number>(coreFields).includes(field.id);

export const choicesOf = (field: Field | undefined): readonly Choice[] =>
  field?.type.kind === 'selection' ? field.type.choices : [];

export const labelOf = (field: Field | undefined, value: number): string | undefined =>
  choicesOf(field).find((choice) => choice.value === value)?.label;
