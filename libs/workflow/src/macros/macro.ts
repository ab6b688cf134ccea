import type { ChartKind, Report } from '@redress/forms';
import type { FieldRef, InputValue, Period, SortKey, Statistic } from '@redress/model';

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
  readonly groupings: readonly { readonly field: string; readonly period?: Period }[];
  /** Empty means the number of entries. */
  readonly measures: readonly { readonly statistic: Statistic; readonly field?: string }[];
  /** Of the first measure. A terminal draws none. */
  readonly chart?: ChartKind;
  /** Whether the entries are listed, or only summed up. */
  readonly detail: boolean;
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
  | { readonly kind: 'report'; readonly schema: string; readonly report: Report }
  /** With the new entry's id, a later change of that entry is recorded as one of `$LASTID$`. */
  | ({ readonly kind: 'submit'; readonly entryId?: string } & Written)
  | ({ readonly kind: 'modify'; readonly entryId: string } & Written)
  | ({ readonly kind: 'modifyAll' } & Searched & Written);

export const writes = ({ kind }: MacroStep): boolean => kind !== 'query' && kind !== 'report';

export function newStep(kind: MacroStep['kind'], schema = ''): MacroStep {
  switch (kind) {
    case 'query':
      return { kind, schema, qualification: '', example: [], columns: [], sort: [] };
    case 'report':
      return { kind, columns: [], sort: [], groupings: [], measures: [], detail: true };
    case 'submit':
      return { kind, schema, values: [] };
    case 'modify':
      return { kind, schema, entryId: '', values: [] };
    case 'modifyAll':
      return { kind, values: [] };
  }
}

/** The schema that a step works on: its own, or else that of the last query before it. */
export function schemaAt(steps: readonly MacroStep[], at: number): string | undefined {
  const step = steps[at];
  if (step && 'schema' in step) return step.schema;
  return steps.slice(0, at).findLast((it) => it.kind === 'query')?.schema;
}
