import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { framesIn, messageFrame, trailerFrame } from './web-frames.js';

async function read(chunks, longest?) {
  const frames = [];
  for await (const frame of framesIn(chunks, longest)) frames.push(frame);
  return frames;
}

describe('gRPC-Web frames', () => {
  it('come back whole wherever the bytes are cut', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.uint8Array()), fc.integer({ min: 1, max: 20 }), async (messages, size) => {
        const all = Buffer.concat([...messages.map(messageFrame), trailerFrame({ 'grpc-status': '0' })]);
        const chunks = Array.from({ length: all.length / size + 1 }, (_, at) =>
          all.subarray(at * size, (at + 1) * size),
        );
        expect(await read(chunks)).toEqual([
          ...messages.map((bytes) => ({ kind: 'message', bytes })),
          { kind: 'trailers', trailers: new Map([['grpc-status', '0']]) },
        ]);
      }),
      { seed: 1 },
    ));

  it('are refused when cut off, compressed or too long', async () => {
    const frame = messageFrame(new Uint8Array(10));
    await expect(read([frame.subarray(0, 8)])).rejects.toThrow('ends within');
    await expect(read([frame.with(0, 1)])).rejects.toThrow('uncompressed');
    await expect(read([frame], 9)).rejects.toThrow('can hold 9 bytes');
  });
});
