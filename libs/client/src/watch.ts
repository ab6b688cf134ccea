import { setTimeout as sleep } from 'node:timers/promises';
import {
  messageNumbers,
  Refusal,
  type EntryEvent,
  type Message,
  type Projection,
  type Qualification,
} from '@redress/model';
import { dateOf, plainEntry, type PlainEntry } from './plain-values.js';
import type { ClientCalls } from './session.js';

export interface WatchOptions {
  readonly where?: Qualification | string;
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

const { cannotConnect, timedOut, busy, authenticationFailed } = messageNumbers;
const passing: readonly number[] = [cannotConnect, timedOut, busy];

/** The first batch is empty, and says that the watch is in place. From then on it resumes by itself, with no gap. */
export async function* watchEntries(
  calls: ClientCalls,
  closing: AbortSignal,
  schema: string,
  options: WatchOptions = {},
): AsyncGenerator<PlainBatch> {
  const { where: qualification, fields = 'all', keyById } = options;
  const signal = AbortSignal.any([closing, ...(options.signal ? [options.signal] : [])]);
  const isOver = () => signal.aborted;
  let { cursor } = options;
  let begun = false;

  for (let pause = 0; !isOver(); pause = Math.min(pause * 2 + 100, 5000)) {
    let heard = false;
    try {
      await sleep(pause, undefined, { signal });
      for await (const batch of calls.watchEntries(
        { schema, qualification, projection: { fields, keyById }, cursor },
        { signal },
      )) {
        [begun, heard, pause, cursor] = [true, true, 0, batch.cursor];
        yield {
          ...batch,
          events: batch.events.map((it) => ({ ...it, entry: plainEntry(it.entry), time: dateOf(it.time) })),
        };
      }
    } catch (thrown) {
      if (isOver()) return;
      // A token that expires during the stream is renewed when the next one opens, if the client has the password.
      const resumable =
        thrown instanceof Refusal &&
        (passing.includes(thrown.number) || (heard && thrown.number === authenticationFailed));
      if (!begun || !resumable) throw thrown;
    }
  }
}
