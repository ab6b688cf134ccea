import type { NetworkEvent, Qualification, Value } from '@redress/model';

/** Values by field id. */
export type FieldValues = readonly (readonly [fieldId: number, value: Value])[];

/** An event, with all that its translation made of it when it came. Later changes to the translation leave it alone. */
export interface Translated {
  readonly event: NetworkEvent;
  readonly time: number;
  readonly translation: string;
  readonly action: 'create' | 'clear';
  readonly schemaId: number;
  readonly values: FieldValues;
  readonly repeatValues: FieldValues;
  readonly countField?: number;
  readonly openQualification?: Qualification;
  readonly adjustments: readonly string[];
}

/** Events of one key and one translation that came one after the other, and make one write. */
export interface Step {
  readonly id: string;
  /** A digest of the schema's id and the translation's key. */
  readonly key: string;
  readonly translationId: number;
  readonly count: number;
  readonly first: Translated;
  readonly last: Translated;
}

/** A write that is noted before it is sent, so that whoever misses its answer can find out whether it happened. */
export type Attempt =
  | { readonly kind: 'create'; readonly values: FieldValues }
  | { readonly kind: 'set'; readonly version: number; readonly count?: number };
