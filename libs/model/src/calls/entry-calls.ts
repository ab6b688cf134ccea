import type { FieldRef } from '../definitions/field.js';
import type { SortKey } from '../definitions/schema.js';
import type { Origin } from '../definitions/workflow.js';
import type { Expression, Qualification } from '../expressions.js';
import type { Keyword } from '../keywords.js';
import type { Role } from '../schema-rights.js';
import type { TraceStep } from '../trace.js';
import type { Value } from '../values.js';
import type { Call, CallContext, Outcome } from './call.js';
import type { SearchText, TextHits } from './text-search-calls.js';

/** Text sent for a field of another type is read as a person would type it: a label, a number, a date. */
export type InputValue = Value | { readonly type: 'keyword'; readonly keyword: Keyword };

/** By field name or id. */
export type InputValues = ReadonlyMap<string, InputValue>;

/** Which values of an entry to return. */
export interface Projection {
  /** Fields that are missing or unreadable are left out, each with a warning. */
  readonly fields: 'all' | readonly FieldRef[];
  /** Key the values by id, not by name. */
  readonly keyById?: boolean;
}

export interface Entry {
  readonly id: string;
  /** Starts at 1 and grows with each change. */
  readonly version: number;
  readonly values: ReadonlyMap<string, Value>;
  /** In lists only: the schema's list fields as one line. */
  readonly description?: string;
}

export interface EntryAddress {
  readonly schema: string;
  readonly entryId: string;
}

export interface Traceable {
  /**
   * Also return what the workflow did; for administrators. The trace of a refusal matters most, so a traced call that
   * workflow or the checks refuse still answers: `refused` is set, the errors are in its messages, and it has no result.
   */
  readonly trace?: boolean;
}

export interface Rehearsable extends Traceable {
  /** Commit, send and run nothing. The answer has the entry as it would be and, for an administrator, the trace. */
  readonly dryRun?: boolean;
}

export interface Traced {
  readonly trace?: TraceStep;
  readonly refused?: boolean;
}

export interface Written extends Traced {
  readonly entryId: string;
  readonly version: number;
  /** Present if `returning` was given. It holds only what the caller may read, which can be nothing. */
  readonly entry?: Entry;
}

export interface CreateEntry extends Rehearsable {
  readonly schema: string;
  readonly values: InputValues;
  /** A call that repeats a key of the same user on the same schema gets the first call's answer, and does nothing. */
  readonly idempotencyKey?: string;
  readonly returning?: Projection;
}

export interface GetEntry extends EntryAddress, Traceable {
  readonly projection: Projection;
}

export interface Precondition {
  /** Refuse with 309 if the entry was modified after this time. */
  readonly getTime?: number;
  /** Refuse with 309 if the entry has another version. */
  readonly version?: number;
}

export interface SetEntry extends EntryAddress, Precondition, Rehearsable {
  /** Fields that are not named keep their values. */
  readonly values: InputValues;
  /** As for a create. */
  readonly idempotencyKey?: string;
  readonly returning?: Projection;
}

export interface DeleteEntry extends EntryAddress, Precondition, Rehearsable {}

/** Runs a schema's filters on service. They can change other entries, but nothing of this one is stored. */
export interface CallService extends Rehearsable {
  readonly schema: string;
  /** An entry whose values the filters start from. */
  readonly entryId?: string;
  readonly values: InputValues;
  readonly projection: Projection;
}

/** What a merge does when its entry id is taken. `alwaysNewId` ignores the id, taken or not. */
export type MergeMode = 'error' | 'newId' | 'overwrite' | 'update' | 'alwaysNewId';

export interface MergeEntry extends CreateEntry {
  readonly mode: MergeMode;
  readonly skipRequired?: boolean;
  readonly skipPatterns?: boolean;
  /** Run no filter. For those who administer the schema. */
  readonly skipFilters?: boolean;
  /** A search that finds the entry in place of field 1. It takes the same right as naming an id. */
  readonly qualification?: Qualification | string;
  /** Of several matches take the one with the lowest id, and do not refuse. */
  readonly firstMatch?: boolean;
}

export interface Search {
  readonly schema: string;
  readonly qualification?: Qualification | string;
  /** LIKE matches a full-text field as it does any other: as a whole, and as it is at this moment. */
  readonly plainLike?: boolean;
}

export interface StreamEntries extends Search {
  /** Empty means the schema's own order. Entry id breaks ties. */
  readonly sort: readonly SortKey<FieldRef>[];
  readonly projection: Projection;
  /** Lists skip the filters on get unless this is set. */
  readonly runFilters?: boolean;
}

export interface ListEntries extends StreamEntries, Traceable {
  /** Unset means 100. */
  readonly pageSize?: number;
  readonly pageToken?: string;
  /** Entries to skip, after the page token if there is one. */
  readonly offset?: number;
  /** Also count all matches. */
  readonly count?: boolean;
}

export interface EntryPage extends Traced {
  readonly entries: readonly Entry[];
  readonly nextPageToken?: string;
  readonly total?: number;
}

export type Statistic = 'count' | 'sum' | 'average' | 'minimum' | 'maximum';

/** A week begins on Monday. */
export const periods = ['day', 'week', 'month', 'year'] as const;
export type Period = (typeof periods)[number];

export interface FieldPeriod {
  readonly field: FieldRef;
  readonly period: Period;
}

export interface GetStatistics extends Search {
  readonly statistic: Statistic;
  /** A field, or arithmetic on fields, written as in a qualification. A count needs none. */
  readonly target?: Expression | string;
  readonly groupBy: readonly FieldRef[];
  /** Times and dates of `groupBy` that are grouped by period, in the caller's zone. A group is its first day, as a date. */
  readonly periods?: readonly FieldPeriod[];
}

export interface StatisticRow {
  /** One value for each field of `groupBy`. */
  readonly group: readonly Value[];
  /** An integer here can exceed 32 bits. */
  readonly result: Value;
}

export interface GetHistory extends EntryAddress {
  /** Empty means all that the caller may read. */
  readonly fields: readonly FieldRef[];
  readonly pageSize?: number;
  readonly pageToken?: string;
}

export interface FieldChange {
  readonly fieldId: number;
  readonly field: string;
  readonly before: Value;
  readonly after: Value;
  /** The workflow that set the value, unless the user did. Shown to those who administer the schema. */
  readonly setBy?: Origin;
}

/** One write to an entry. */
export interface Revision {
  readonly version: number;
  readonly time: number;
  readonly user: string;
  readonly operation: 'create' | 'set' | 'merge';
  readonly changes: readonly FieldChange[];
}

export interface ParseQualification {
  readonly schema: string;
  readonly qualification: Qualification | string;
  /** The view whose labels may stand for field names. Unset means each field's first display. */
  readonly view?: string;
}

export interface EntryCalls {
  createEntry: Call<CreateEntry, Written>;
  /** `roles` are the caller's on the entry, less any whose field they cannot read and on which no right depends. */
  getEntry: Call<GetEntry, { entry: Entry; roles: readonly Role[] } & Traced>;
  setEntry: Call<SetEntry, Written>;
  deleteEntry: Call<DeleteEntry, Traced>;
  callService: Call<CallService, { entry: Entry } & Traced>;
  /** `created` is false if an existing entry was overwritten or updated. */
  mergeEntry: Call<MergeEntry, Written & { created: boolean }>;
  /** Oldest first. */
  getEntryHistory: Call<GetHistory, { revisions: readonly Revision[]; nextPageToken?: string }>;
}

export interface SearchCalls {
  listEntries: Call<ListEntries, EntryPage>;
  /** All matches as of one moment, in batches. */
  streamEntries(context: CallContext, request: StreamEntries): AsyncIterable<{ entries: readonly Entry[] } & Outcome>;
  getStatistics: Call<GetStatistics, { rows: readonly StatisticRow[] }>;
  /** One page of the entries, of any schema, that have some words in their full-text fields. */
  searchText: Call<SearchText, TextHits>;
  /** Checks a qualification, and returns it both as a tree and as text. */
  parseQualification: Call<ParseQualification, { tree?: Qualification; text: string }>;
}
