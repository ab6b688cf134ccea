import { Buffer } from 'buffer';
import { error, limits, type InputValue, type MergedRow } from '@redress/model';
import type { ImportRow } from './data-import.js';

export interface Answered {
  readonly row: ImportRow['row'];
  readonly answer: MergedRow;
}

const mostRows = 2000;
const mostBytes = 2 * 1024 * 1024;
/** A call takes about this long, however slow the filters, so that progress shows and an interruption costs little. */
const callMs = 1000;

/** Close to what a value takes on the wire. */
function bytesOf(value: InputValue | undefined): number {
  if (value?.type === 'character') return Buffer.byteLength(value.value) + 10;
  return value && !('value' in value) ? Buffer.byteLength(JSON.stringify(value)) : 16;
}

const tooLarge = error('pastLimit', `The row is larger than the ${limits.requestBytes / 2 ** 20} MB of a request.`);

/**
 * Sends rows in batches, one call at a time so that they keep their order, and reads the next batch meanwhile. Rows
 * that have faults already are not sent, but keep their places among the answers. At a `drain`, all rows so far
 * are answered before another is read.
 */
export async function mergeInBatches(
  rows: AsyncIterable<readonly ImportRow[] | 'drain'>,
  send: (rows: readonly ImportRow[]) => Promise<readonly MergedRow[]>,
  take: (answers: readonly Answered[]) => Promise<void>,
): Promise<void> {
  let size = 100;
  let batch: ImportRow[] = [];
  let bytes = 0;
  let underWay = Promise.resolve();

  async function merge(all: readonly ImportRow[]): Promise<void> {
    const started = Date.now();
    const sound = all.filter(({ faults }) => faults.length === 0);
    const answers = (sound.length > 0 ? await send(sound) : []).values();
    size = Math.min(mostRows, size * 4, Math.ceil((all.length * callMs) / (Date.now() - started + 1)));
    await take(
      all.map(({ row, faults }) => {
        const answer = faults.length === 0 ? answers.next().value : undefined;
        return { row, answer: answer ?? { result: 'rejected', messages: faults } };
      }),
    );
  }

  async function flush(): Promise<void> {
    await underWay;
    underWay = merge(batch);
    // Its failure is met at the next wait.
    underWay.catch(() => undefined);
    [batch, bytes] = [[], 0];
  }

  try {
    for await (const some of rows) {
      if (some === 'drain') {
        if (batch.length > 0) await flush();
        await underWay;
        continue;
      }
      for (const row of some) {
        const own = row.values.reduce((sum, value) => sum + bytesOf(value), 0);
        if (batch.length >= size || (batch.length > 0 && bytes + own > mostBytes)) await flush();
        batch.push(own > limits.requestBytes - 64 * 1024 ? { ...row, faults: [tooLarge] } : row);
        bytes += own;
      }
    }
    if (batch.length > 0) await flush();
  } finally {
    await underWay;
  }
}
