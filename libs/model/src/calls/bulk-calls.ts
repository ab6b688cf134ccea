import type { FieldRef } from '../definitions/field.js';
import type { Message } from '../messages.js';
import type { Call } from './call.js';
import type { InputValue, MergeEntry } from './entry-calls.js';

export type MergeRules = Pick<MergeEntry, 'mode' | 'skipRequired' | 'skipPatterns' | 'skipFilters'>;

/** One cell for each of the call's fields. Undefined leaves the field out of that row's merge. */
export type BulkRow = readonly (InputValue | undefined)[];

export interface MergeEntries extends MergeRules {
  readonly schema: string;
  readonly fields: readonly FieldRef[];
  readonly rows: readonly BulkRow[];
}

export interface MergedRow {
  /** Nothing remains of a row that is rejected, and its messages say why. */
  readonly result: 'created' | 'changed' | 'rejected';
  readonly entryId?: string;
  readonly messages: readonly Message[];
}

export interface BulkCalls {
  /** Has the effect of one merge for each row, in their order, and answers for each. */
  mergeEntries: Call<MergeEntries, { rows: readonly MergedRow[] }>;
}
