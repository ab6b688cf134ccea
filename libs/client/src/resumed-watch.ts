import { messageNumbers, Refusal, type WatchBatch, type WatchEntries } from '@redress/model';
import type { ClientCalls } from './session.js';
import { sleep } from './sleep.js';

const { cannotConnect, timedOut, busy, authenticationFailed } = messageNumbers;
const passing: readonly number[] = [cannotConnect, timedOut, busy];

/** The first batch is empty, and says that the watch is in place. From then on it resumes by itself, with no gap. */
export async function* watch(
  calls: ClientCalls,
  request: WatchEntries,
  signal: AbortSignal,
): AsyncGenerator<WatchBatch> {
  const isOver = () => signal.aborted;
  let { cursor } = request;
  let begun = false;

  for (let pause = 0; !isOver(); pause = Math.min(pause * 2 + 100, 5000)) {
    let heard = false;
    try {
      await sleep(pause, signal);
      for await (const batch of calls.watchEntries({ ...request, cursor }, { signal })) {
        [begun, heard, pause, cursor] = [true, true, 0, batch.cursor];
        yield batch;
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
