import type { FieldRef } from '../definitions/field.js';
import type { Call } from './call.js';

/** While an index is `building` or `off`, its field is searched by plain LIKE. One that is `reindexing` answers. */
export type FullTextIndexState = 'building' | 'reindexing' | 'ready' | 'off';

/** The index of one field. */
export interface FullTextIndex {
  readonly schema: string;
  readonly field: string;
  readonly fieldId: number;
  readonly state: FullTextIndexState;
  /** The entries that the current or latest build has been through. */
  readonly entriesDone: number;
  /** How many it has to go through. It is 0 until the build has begun. */
  readonly entriesTotal: number;
  readonly bytes: number;
  /** When the latest build ended. */
  readonly builtTime?: number;
  /** Entries with a word of more than 128 characters, of which only the start is indexed. */
  readonly entriesWithCutWords: number;
  /** Why the build is held up. It keeps trying. */
  readonly failure?: string;
}

export interface FullTextStatus {
  readonly enabled: boolean;
  readonly language: string;
  /** Committed changes that are not indexed yet. */
  readonly backlog: number;
  /** Since the commit of the oldest. */
  readonly backlogSeconds: number;
  /** Changes that could not be indexed, and are in the list of jobs. */
  readonly parked: number;
  /** By schema name and field id. */
  readonly indexes: readonly FullTextIndex[];
}

export interface FullTextIndexCalls {
  getFullTextStatus: Call<object, FullTextStatus>;
  /** Of all fields, those of a schema, or one. `count` is how many. */
  reindexFullText: Call<{ schema?: string; field?: FieldRef }, { count: number }>;
}
