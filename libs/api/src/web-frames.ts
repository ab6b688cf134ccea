import { refusal } from '@redress/model';

// gRPC-Web: each frame is a flag byte, a 32-bit length and that many bytes. The last frame of an answer holds the trailers.

export const grpcWebType = 'application/grpc-web+proto';

export type Frame =
  | { readonly kind: 'message'; readonly bytes: Uint8Array }
  | { readonly kind: 'trailers'; readonly trailers: ReadonlyMap<string, string> };

const headBytes = 5;
const flags = { message: 0, trailers: 0x80 };

function frame(flag: number, bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const framed = new Uint8Array(headBytes + bytes.length);
  framed[0] = flag;
  new DataView(framed.buffer).setUint32(1, bytes.length);
  framed.set(bytes, headBytes);
  return framed;
}

export const messageFrame = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => frame(flags.message, bytes);

export function trailerFrame(trailers: Readonly<Record<string, string>>): Uint8Array {
  const lines = Object.entries(trailers).map(([name, value]) => `${name}: ${value}\r\n`);
  return frame(flags.trailers, new TextEncoder().encode(lines.join('')));
}

function trailersIn(bytes: Uint8Array): Map<string, string> {
  const lines = new TextDecoder().decode(bytes).matchAll(/^([^:\r\n]+): *(.*)$/gm);
  return new Map(Array.from(lines, ([, name = '', value = '']) => [name.toLowerCase(), value]));
}

/** The frames in bytes that are cut anywhere. */
export async function* framesIn(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  longest = Infinity,
): AsyncGenerator<Frame> {
  let flag: number | undefined;
  let part = new Uint8Array(headBytes);
  let filled = 0;

  for await (let chunk of chunks) {
    while (chunk.length > 0 || filled === part.length) {
      const taken = chunk.subarray(0, part.length - filled);
      part.set(taken, filled);
      filled += taken.length;
      chunk = chunk.subarray(taken.length);
      if (filled < part.length) break;

      if (flag === undefined) {
        const head = new DataView(part.buffer);
        const length = head.getUint32(1);
        flag = head.getUint8(0);
        if (!Object.values(flags).includes(flag)) {
          throw refusal('badRequest', 'The body is not made of uncompressed gRPC-Web frames.');
        }
        if (length > longest) throw refusal('pastLimit', `A request can hold ${longest} bytes, not ${length}.`);
        part = new Uint8Array(length);
      } else {
        yield flag === flags.message
          ? { kind: 'message', bytes: part }
          : { kind: 'trailers', trailers: trailersIn(part) };
        [flag, part] = [undefined, new Uint8Array(headBytes)];
      }
      filled = 0;
    }
  }
  if (flag !== undefined || filled > 0) throw refusal('badRequest', 'The body ends within a gRPC-Web frame.');
}
