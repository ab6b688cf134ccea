import type { CallContext, Outcome } from './call.js';
import type { Entry, Projection, Search } from './entry-calls.js';

export interface WatchEntries extends Search {
  readonly projection: Projection;
  /** From an earlier batch of a watch on the same schema. Unset starts now. */
  readonly cursor?: string;
}

/** One committed write, as it bears on the entries that match and that the caller may read. */
export interface EntryEvent {
  /** `entered` and `left` are changes after which the entry is among them and was not before, or the other way round. */
  readonly kind: 'created' | 'changed' | 'entered' | 'left' | 'deleted';
  /** As the write left it; a diary holds the items that the write added. No values if the caller can no longer see it. */
  readonly entry: Entry;
  /** The names of the fields that the write changed, of those that the caller may read. */
  readonly changedFields: readonly string[];
  /** Empty unless the caller may read Last Modified By. */
  readonly user: string;
  readonly time: number;
}

export interface WatchBatch extends Outcome {
  readonly events: readonly EntryEvent[];
  /** Resumes after this batch. */
  readonly cursor: string;
}

export interface WatchCalls {
  /** The first batch comes at once and is empty, and so are those that keep an idle watch's cursor fresh. */
  watchEntries(context: CallContext, request: WatchEntries): AsyncIterable<WatchBatch>;
}
