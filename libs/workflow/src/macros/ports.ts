import type { Report } from '@redress/forms';
import type { EntryCalls, FieldCalls, Message, SchemaCalls, SearchCalls, Schema, SortKey } from '@redress/model';

type Needed = Pick<EntryCalls, 'createEntry' | 'setEntry'> &
  Pick<SearchCalls, 'listEntries'> &
  Pick<SchemaCalls, 'getSchema'> &
  Pick<FieldCalls, 'listFields'>;

/** The calls that macros make, all as the user. The SDK's `client.calls` is one. */
export type MacroServer = {
  readonly [Name in keyof Needed]: (request: Parameters<Needed[Name]>[1]) => ReturnType<Needed[Name]>;
};

export interface QueryResult {
  readonly kind: 'query';
  /** With the parameters filled in. */
  readonly qualification: string;
  readonly columns: readonly number[];
  readonly sort: readonly SortKey[];
  readonly count: number;
  /** The next step works on its matches, so nobody needs to see them. */
  readonly isInterim: boolean;
}

export type StepResult = { readonly schema: Schema; readonly messages: readonly Message[] } & (
  | QueryResult
  | { readonly kind: 'report'; readonly report: Report }
  | { readonly kind: 'submit' | 'modify'; readonly entryId: string }
  /** `count` entries matched, and `entryIds` were modified. They differ only if the step failed. */
  | { readonly kind: 'modifyAll'; readonly entryIds: readonly string[]; readonly count: number }
);

/** Where a run is shown. Steps count from 0. */
export interface MacroScreen {
  /** Told as a step begins, and after each entry of a `modifyAll`. */
  progress?(step: number, entries?: { readonly done: number; readonly of: number }): void;
  /** Told as a step ends. Fetching a list or a report is up to it, and what it throws fails the step. */
  show(result: StepResult, step: number): void | Promise<void>;
}
