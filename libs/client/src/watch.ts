import type { EntryEvent, Message, Projection, Qualification } from '@redress/model';
import { dateOf, plainEntry, type PlainEntry } from './plain-values.js';
import { watch } from './resumed-watch.js';
import type { ClientCalls } from './session.js';

export interface WatchOptions {
  readonly where?: Qualification | string;
  /** LIKE matches a full-text field as a whole, as it does any other. */
  readonly plainLike?: boolean;
  /** Unset means all. */
  readonly fields?: Projection['fields'];
  readonly keyById?: boolean;
  /** From an earlier batch. Unset starts now. */
  readonly cursor?: string;
  /** Ends the watch, as does closing the client. */
  readonly signal?: AbortSignal;
}

export interface PlainEvent extends Omit<EntryEvent, 'entry' | 'time'> {
  readonly entry: PlainEntry;
  readonly time: Date;
}

export interface PlainBatch {
  readonly events: PlainEvent[];
  /** Resumes after these events. */
  readonly cursor: string;
  readonly messages: readonly Message[];
}

export async function* watchEntries(
  calls: ClientCalls,
  closing: AbortSignal,
  schema: string,
  options: WatchOptions = {},
): AsyncGenerator<PlainBatch> {
  const { where: qualification, fields = 'all', keyById, cursor, plainLike } = options;
  const signal = AbortSignal.any([closing, ...(options.signal ? [options.signal] : [])]);
  const request = { schema, qualification, plainLike, projection: { fields, keyById }, cursor };
  for await (const batch of watch(calls, request, signal)) {
    yield {
      ...batch,
      events: batch.events.map((it) => ({ ...it, entry: plainEntry(it.entry), time: dateOf(it.time) })),
    };
  }
}
