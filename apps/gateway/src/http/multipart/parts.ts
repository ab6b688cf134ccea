import type { Readable } from 'node:stream';
import { limits, refusal } from '@redress/model';
import { parametersOf, partHeadersIn } from './part-headers.js';
import { Scanner } from './scanner.js';
import { decoded } from './transfer-encodings.js';

// The multipart libraries insist on CRLF and stop at the first closing delimiter. Remedy's clients send bare line feeds,
// and one of them closes the body after each file.

export interface Part {
  readonly name: string;
  readonly fileName: string | undefined;
  /** Must be read to its end before the next part. It throws if the body ends within it. */
  readonly content: AsyncIterable<Buffer>;
}

const headBytes = 16 * 1024;
const fillerBytes = 64 * 1024;
const mostDelimiters = 2 * limits.storedFields + 2;

const cutOff = () => refusal('badRequest', 'The multipart body ends before its closing boundary.');

/** A `multipart/form-data` body that has not been read. */
export class Multipart {
  constructor(private readonly stream: Readable) {}

  /** The part named `selfClosing` shows by its content where it ends, so it needs no delimiter after it. */
  async *parts(contentType: string, selfClosing?: string): AsyncGenerator<Part> {
    const chunks = this.stream.iterator({ destroyOnReturn: false }) as AsyncGenerator<Buffer, undefined>;
    try {
      const boundary = parametersOf(contentType).get('boundary');
      if (!boundary || boundary.length > 200) {
        throw refusal('badRequest', 'The Content-Type of a multipart body needs a boundary of 1 to 200 characters.');
      }
      yield* partsIn(new Scanner(chunks, boundary), selfClosing);
    } finally {
      // After an early refusal the rest is thrown away, so that the caller gets to read the answer.
      const discard = () => this.stream.resume();
      chunks.return(undefined).then(discard, discard);
    }
  }
}

async function* partsIn(scanner: Scanner, selfClosing: string | undefined): AsyncGenerator<Part> {
  async function* contentOf(name: string, crlf: boolean) {
    yield* scanner.untilDelimiter(crlf);
    if (scanner.stop === 'end' && name !== selfClosing) throw cutOff();
  }

  await skipFiller(scanner);
  for (let delimiters = 1; scanner.stop !== 'end'; delimiters++) {
    if (delimiters > mostDelimiters) throw refusal('pastLimit', `A body can have ${mostDelimiters} boundaries.`);
    if (scanner.stop === 'close') {
      await skipFiller(scanner);
      continue;
    }
    const head = await scanner.head(headBytes);
    if (!head) throw cutOff();
    const { name, fileName, encoding } = partHeadersIn(head.bytes);
    yield { name, fileName, content: decoded(contentOf(name, head.crlf), encoding, name) };
  }
}

/** A preamble or an epilogue. */
async function skipFiller(scanner: Scanner): Promise<void> {
  let size = 0;
  for await (const { length } of scanner.untilDelimiter(false)) {
    size += length;
    if (size > fillerBytes) {
      const text = `The body has over ${fillerBytes} bytes outside its parts. Is its boundary the one in Content-Type?`;
      throw refusal('badRequest', text);
    }
  }
}
