import type { Readable, Writable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

const resetGrace = 100;

/** Writes one message, and waits while the reader is behind. False means that the reader has gone. */
export async function send(stream: Writable, message: Uint8Array | string): Promise<boolean> {
  if (stream.destroyed) return false;
  if (stream.write(message)) return true;
  return new Promise((resume) => {
    const settle = () => {
      stream.off('drain', settle).off('close', settle);
      resume(!stream.destroyed);
    };
    stream.on('drain', settle).on('close', settle);
  });
}

/** The messages of a caller's stream. Throws if the caller broke off, so that half an upload never passes as whole. */
export async function* untilCleanEnd(call: Readable & { cancelled: boolean }): AsyncGenerator<Buffer> {
  yield* call as AsyncIterable<Buffer>;
  // A Node client that cancels sends a proper end first, and the reset in its next packet. The extra turn reads that
  // packet even if this process was busy all through the wait.
  await sleep(resetGrace);
  await nextTurn();
  if (call.cancelled) throw new Error('The caller broke off its stream.');
}
