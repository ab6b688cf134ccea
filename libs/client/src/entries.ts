import {
  numberIn,
  type Expression,
  type FieldChange,
  type FieldPeriod,
  type FieldRef,
  type MergedRow,
  type MergeMode,
  type MergeRules,
  type Message,
  type Outcome,
  type Projection,
  type Qualification,
  type Rehearsable,
  type Revision,
  type Role,
  type SortKey,
  type Statistic,
  type StreamEntries,
  type Traceable,
  type Traced,
  type Written,
} from '@redress/model';
import { allPages, listed, type Listed } from './pages.js';
import {
  dateOf,
  modelValues,
  plainEntry,
  plainValue,
  secondsOf,
  type PlainEntry,
  type PlainInput,
  type PlainInputs,
  type PlainValue,
} from './plain-values.js';
import type { CallOptions, ClientCalls } from './session.js';
import { unlessRefused } from './traces.js';
import { watchEntries, type PlainBatch, type WatchOptions } from './watch.js';

type Fields = Projection['fields'];

/** With `trace`, a call that is refused rejects with a `TracedRefusal`. */
export type TracedOutcome = Outcome & Pick<Traced, 'trace'>;

export interface ReadOptions extends CallOptions {
  /** Unset means all for one entry, and none in a list. */
  readonly fields?: Fields;
  /** Key the values by id, not by name. */
  readonly keyById?: boolean;
}

export interface WriteOptions extends Omit<ReadOptions, 'fields'>, Rehearsable {
  /** The fields to get back, as they were stored. */
  readonly returning?: Fields;
}

export interface CreateOptions extends WriteOptions {
  /** A call that repeats a key gets the first call's answer, and does nothing. */
  readonly idempotencyKey?: string;
}

export interface SetOptions extends CreateOptions {
  /** Refuse with 309 if the entry has another version. */
  readonly version?: number;
  /** Refuse with 309 if the entry was modified after this time. */
  readonly getTime?: Date;
}

type Unchanged = Pick<SetOptions, 'version' | 'getTime'>;

const preconditionOf = ({ version, getTime }: Unchanged) => ({
  version,
  getTime: getTime instanceof Date ? secondsOf(getTime) : getTime,
});

export interface MergeOptions extends CreateOptions {
  /** What to do if the entry's id is taken. Unset means `error`. */
  readonly mode?: MergeMode;
  readonly skipRequired?: boolean;
  readonly skipPatterns?: boolean;
  /** Run no filter. For those who administer the schema. */
  readonly skipFilters?: boolean;
  /** Finds the entry in place of field 1. */
  readonly where?: Qualification | string;
  /** Of several matches take the one with the lowest id, and do not refuse. */
  readonly firstMatch?: boolean;
}

export interface ServiceOptions extends ReadOptions, Rehearsable {
  /** An entry whose values the filters start from. */
  readonly entryId?: string;
}

export interface SearchOptions extends ReadOptions {
  readonly where?: Qualification | string;
  /** LIKE matches a full-text field as a whole, as it does any other. */
  readonly plainLike?: boolean;
  /** A minus before a name sorts from high to low. */
  readonly sort?: readonly (FieldRef | SortKey<FieldRef>)[];
  /** Lists skip the filters on get unless this is set. */
  readonly runFilters?: boolean;
}

export interface ListOptions extends SearchOptions, Traceable {
  readonly pageSize?: number;
  readonly pageToken?: string;
  readonly offset?: number;
  /** Also count all matches, into `total`. */
  readonly count?: boolean;
}

export interface StreamOptions extends SearchOptions {
  readonly onMessage?: (message: Message) => void;
}

export interface StatisticsOptions extends CallOptions {
  readonly statistic: Statistic;
  /** Written as in a qualification: `'Hours' * 'Rate'`. */
  readonly target?: Expression | string;
  readonly where?: Qualification | string;
  /** LIKE matches a full-text field as a whole, as it does any other. */
  readonly plainLike?: boolean;
  readonly groupBy?: readonly FieldRef[];
  /** Times and dates of `groupBy` that are grouped by day, week, month or year. */
  readonly periods?: readonly FieldPeriod[];
}

export interface WriteResult extends TracedOutcome {
  readonly id: string;
  readonly version: number;
  /** Present if `returning` was given, and in a dry run. */
  readonly values?: PlainEntry['values'];
}

export interface PlainPage extends TracedOutcome {
  readonly entries: PlainEntry[];
  readonly nextPageToken?: string;
  readonly total?: number;
}

export interface PlainRevision extends Omit<Revision, 'time' | 'changes'> {
  readonly time: Date;
  readonly changes: (Omit<FieldChange, 'before' | 'after'> & Record<'before' | 'after', PlainValue>)[];
}

export const plainRevision = (revision: Revision): PlainRevision => ({
  ...revision,
  time: dateOf(revision.time),
  changes: revision.changes.map((change) => ({
    ...change,
    before: plainValue(change.before),
    after: plainValue(change.after),
  })),
});

export function sortKeyOf(key: FieldRef | SortKey<FieldRef>): SortKey<FieldRef> {
  if (typeof key === 'object') return key;
  const descending = typeof key === 'string' && key.startsWith('-');
  return { field: descending ? key.slice(1) : key, descending };
}

const searchOf = (
  schema: string,
  { where, sort = [], fields = [], keyById, runFilters, plainLike }: SearchOptions,
): StreamEntries => ({
  schema,
  qualification: where,
  plainLike,
  sort: [sort].flat().map(sortKeyOf),
  projection: { fields, keyById },
  runFilters,
});

const writeOf = (schema: string, values: PlainInputs, { returning, keyById, trace, dryRun }: WriteOptions) => ({
  schema,
  values: modelValues(schema, values),
  returning: returning || dryRun ? { fields: returning ?? 'all', keyById } : undefined,
  trace,
  dryRun,
});

export const plainWritten = ({ entryId, version, entry, trace, messages }: Written & Outcome): WriteResult => ({
  id: entryId,
  version,
  ...(entry && { values: plainEntry(entry).values }),
  ...(trace && { trace }),
  messages,
});

export class Entries {
  readonly #calls: ClientCalls;
  readonly #closing: AbortSignal;

  constructor(calls: ClientCalls, closing: AbortSignal) {
    this.#closing = closing;
    this.#calls = calls;
  }

  async create(schema: string, values: PlainInputs, options: CreateOptions = {}): Promise<WriteResult> {
    const request = { ...writeOf(schema, values, options), idempotencyKey: options.idempotencyKey };
    return plainWritten(await unlessRefused(this.#calls.createEntry(request, options)));
  }

  async get(
    schema: string,
    id: string,
    options: ReadOptions & Traceable = {},
  ): Promise<PlainEntry & TracedOutcome & { roles: readonly Role[] }> {
    const projection = { fields: options.fields ?? 'all', keyById: options.keyById };
    const request = { schema, entryId: id, projection, trace: options.trace };
    const { entry, ...outcome } = await unlessRefused(this.#calls.getEntry(request, options));
    return { ...plainEntry(entry), ...outcome };
  }

  /** Fields that are not named keep their values. Text for a diary is added to it. */
  async set(schema: string, id: string, values: PlainInputs, options: SetOptions = {}): Promise<WriteResult> {
    const request = {
      ...writeOf(schema, values, options),
      entryId: id,
      idempotencyKey: options.idempotencyKey,
      ...preconditionOf(options),
    };
    return plainWritten(await unlessRefused(this.#calls.setEntry(request, options)));
  }

  delete(schema: string, id: string, options: CallOptions & Rehearsable & Unchanged = {}): Promise<TracedOutcome> {
    const { trace, dryRun } = options;
    const request = { schema, entryId: id, trace, dryRun, ...preconditionOf(options) };
    return unlessRefused(this.#calls.deleteEntry(request, options));
  }

  /** Runs the schema's filters on service, and returns the values as they left them. Those are not stored. */
  async service(
    schema: string,
    values: PlainInputs,
    options: ServiceOptions = {},
  ): Promise<PlainEntry & TracedOutcome> {
    const { entryId, fields = 'all', keyById, trace, dryRun } = options;
    const request = {
      schema,
      entryId,
      values: modelValues(schema, values),
      projection: { fields, keyById },
      trace,
      dryRun,
    };
    const { entry, ...outcome } = await unlessRefused(this.#calls.callService(request, options));
    return { ...plainEntry(entry), ...outcome };
  }

  /** Writes an entry that comes from elsewhere, with its id (field 1), dates, diaries and status history. */
  async merge(
    schema: string,
    values: PlainInputs,
    options: MergeOptions = {},
  ): Promise<WriteResult & { created: boolean }> {
    const { mode = 'error', idempotencyKey, skipRequired, skipPatterns, skipFilters, where, firstMatch } = options;
    const how = { mode, skipRequired, skipPatterns, skipFilters, qualification: where, firstMatch };
    const request = { ...writeOf(schema, values, options), idempotencyKey, ...how };
    const merged = await unlessRefused(this.#calls.mergeEntry(request, options));
    return { ...plainWritten(merged), created: merged.created };
  }

  /** Has the effect of one merge for each row, in their order, and answers for each. A row has a cell for each field. */
  mergeMany(
    schema: string,
    fields: readonly FieldRef[],
    rows: readonly (readonly PlainInput[])[],
    options: Partial<MergeRules> & CallOptions = {},
  ): Promise<{ rows: readonly MergedRow[] } & Outcome> {
    const { mode = 'error', skipRequired, skipPatterns, skipFilters } = options;
    const keys = fields.map(String);
    const cells = rows.map((row) => {
      const named = row.map((cell, at) => [keys[at] ?? `#${at + 1}`, cell] as const);
      const values = modelValues(schema, new Map(named));
      return named.map(([key]) => values.get(key));
    });
    return this.#calls.mergeEntries(
      { schema, fields, rows: cells, mode, skipRequired, skipPatterns, skipFilters },
      options,
    );
  }

  /** One page. */
  async list(schema: string, options: ListOptions = {}): Promise<PlainPage> {
    const { pageSize, pageToken, offset, count, trace } = options;
    const request = { ...searchOf(schema, options), pageSize, pageToken, offset, count, trace };
    const page = await unlessRefused(this.#calls.listEntries(request, options));
    return { ...page, entries: page.entries.map(plainEntry) };
  }

  /** All matches as of one moment. Leaving the loop early cancels the search. */
  async *stream(schema: string, options: StreamOptions = {}): AsyncGenerator<PlainEntry> {
    for await (const { entries, messages } of this.#calls.streamEntries(searchOf(schema, options), options)) {
      for (const message of messages) options.onMessage?.(message);
      for (const entry of entries) yield plainEntry(entry);
    }
  }

  /** Committed changes to the matches, in batches, until the loop is left or the signal aborted. */
  watch(schema: string, options?: WatchOptions): AsyncGenerator<PlainBatch> {
    return watchEntries(this.#calls, this.#closing, schema, options);
  }

  async count(
    schema: string,
    where?: Qualification | string,
    options: CallOptions & Pick<SearchOptions, 'plainLike'> = {},
  ): Promise<number> {
    const request = {
      schema,
      qualification: where,
      plainLike: options.plainLike,
      statistic: 'count',
      groupBy: [],
    } as const;
    const { rows } = await this.#calls.getStatistics(request, options);
    return numberIn(rows[0]?.result) ?? 0;
  }

  /** One row for each group, or a single row with no `groupBy`. */
  async statistics(
    schema: string,
    options: StatisticsOptions,
  ): Promise<Listed<{ group: PlainValue[]; result: PlainValue }>> {
    const { statistic, target, where, plainLike, groupBy = [], periods } = options;
    const request = { schema, qualification: where, plainLike, statistic, target, groupBy, periods };
    const { rows, messages } = await this.#calls.getStatistics(request, options);
    return listed(
      rows.map(({ group, result }) => ({ group: group.map(plainValue), result: plainValue(result) })),
      messages,
    );
  }

  /** Every write to the entry, oldest first. */
  history(
    schema: string,
    id: string,
    options: CallOptions & { fields?: readonly FieldRef[] } = {},
  ): Promise<Listed<PlainRevision>> {
    const { fields = [] } = options;
    return allPages(
      (pageToken) => this.#calls.getEntryHistory({ schema, entryId: id, fields, pageToken }, options),
      (page) => page.revisions.map(plainRevision),
    );
  }
}
