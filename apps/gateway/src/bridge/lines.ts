import type { Readable } from 'node:stream';
import { limits } from '@redress/model';
import { bodyTooLarge } from '../http/failures.js';

const lineFeed = 0x0a;

/** The lines of an NDJSON body that are not blank. Each is one request, and has a request's limit. */
export async function* linesOf(body: Readable): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let size = 0;

  function add(piece: Buffer) {
    pieces.push(piece);
    size += piece.length;
    if (size > limits.requestBytes) throw bodyTooLarge();
  }

  function* endLine() {
    const line = Buffer.concat(pieces);
    [pieces, size] = [[], 0];
    if (line.some((byte) => byte > 0x20)) yield line;
  }

  try {
    for await (let chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      for (let end; (end = chunk.indexOf(lineFeed)) >= 0; chunk = chunk.subarray(end + 1)) {
        add(chunk.subarray(0, end));
        yield* endLine();
      }
      add(chunk);
    }
    yield* endLine();
  } finally {
    // After an early refusal the rest is thrown away, so that the caller gets to read the answer.
    body.resume();
  }
}
