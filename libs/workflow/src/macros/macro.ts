import type { FieldRef, InputValue, SortKey } from '@redress/model';

export interface MacroParameter {
  readonly name: string;
  /** What the user is asked. Unset means the name. */
  readonly prompt?: string;
  readonly default?: string;
}

/** `field` is a name or an id. `text` is a template: `$name$` is a parameter or a keyword, and `$$` a dollar. */
export interface FieldText {
  readonly field: string;
  readonly text: string;
}

interface Listing {
  /** Empty means the schema's list fields. */
  readonly columns: readonly string[];
  /** Empty means the schema's own order. */
  readonly sort: readonly SortKey<string>[];
}

export interface QueryStep extends Listing {
  readonly kind: 'query';
  readonly schema: string;
  /** Empty matches every entry. `$name$` stands for a parameter's value. */
  readonly qualification: string;
  /** As typed into a query by example. Entries must match these too. */
  readonly example: readonly FieldText[];
}

/** Of the last query's matches. */
export interface ReportStep extends Listing {
  readonly kind: 'report';
  readonly title: string;
  readonly groupBy: readonly string[];
}

export type MacroStep =
  | QueryStep
  | ReportStep
  | { readonly kind: 'submit'; readonly schema: string; readonly values: readonly FieldText[] }
  /** `entryId` is a template. */
  | {
      readonly kind: 'modify';
      readonly schema: string;
      readonly entryId: string;
      readonly values: readonly FieldText[];
    }
  /** Modifies the last query's matches. */
  | { readonly kind: 'modifyAll'; readonly values: readonly FieldText[] };

export interface Macro {
  readonly description: string;
  readonly parameters: readonly MacroParameter[];
  readonly steps: readonly MacroStep[];
}

export const emptyMacro: Macro = { description: '', parameters: [], steps: [] };

interface Searched {
  readonly schema: string;
  readonly qualification?: string;
}

interface Listed extends Searched {
  readonly columns?: readonly FieldRef[];
  readonly sort?: readonly SortKey<FieldRef>[];
}

interface Written {
  readonly schema: string;
  /** Only those that the user gave or changed. */
  readonly values: ReadonlyMap<FieldRef, InputValue>;
}

/** Something that a user has just done, as a client tells it to a recording. */
export type RecordedStep =
  | ({ readonly kind: 'query' } & Listed)
  | ({ readonly kind: 'report'; readonly title?: string; readonly groupBy?: readonly FieldRef[] } & Listed)
  /** With the new entry's id, a later change of that entry is recorded as one of `$LASTID$`. */
  | ({ readonly kind: 'submit'; readonly entryId?: string } & Written)
  | ({ readonly kind: 'modify'; readonly entryId: string } & Written)
  | ({ readonly kind: 'modifyAll' } & Searched & Written);

export const writes = ({ kind }: MacroStep): boolean => kind !== 'query' && kind !== 'report';
