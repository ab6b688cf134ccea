import { refusal } from '@redress/model';

const carriageReturn = 0x0d;
const lineFeed = 0x0a;

/** Enough to see the end of a delimiter's line. */
const lookAhead = 80;

/** What ended a stretch of the body: the delimiter before a part, the one after the last part, or the body's end. */
export type Stop = 'part' | 'close' | 'end';

/** Reads a multipart body piece by piece, with either kind of line end. It holds one chunk at a time. */
export class Scanner {
  /** What ended the last `untilDelimiter`. */
  stop: Stop = 'end';

  readonly #delimiter: Buffer;
  /** Between stretches it starts with the line feed that was read last, which can belong to a delimiter too. */
  #buffer: Buffer = Buffer.from('\n');
  #ended = false;

  constructor(
    private readonly chunks: AsyncIterator<Buffer>,
    boundary: string,
  ) {
    this.#delimiter = Buffer.from(`\n--${boundary}`, 'latin1');
  }

  /** The bytes up to the next delimiter. Without `crlf`, a carriage return before it is content. */
  async *untilDelimiter(crlf: boolean): AsyncGenerator<Buffer> {
    const { length } = this.#delimiter;
    let [start, from] = [1, 0];
    for (;;) {
      const buffer = this.#buffer;
      const at = buffer.indexOf(this.#delimiter, from);
      if (at >= 0 && (this.#ended || buffer.length >= at + length + lookAhead)) {
        const rest = /^(--)?[ \t]*(\r?\n|$)/.exec(buffer.toString('latin1', at + length, at + length + lookAhead));
        from = at + 1;
        if (!rest) continue;
        const end = crlf && buffer[at - 1] === carriageReturn ? at - 1 : at;
        this.#buffer = buffer.subarray(at + length + rest[0].length - 1);
        this.stop = rest[1] ? 'close' : 'part';
        if (end > start) yield buffer.subarray(start, end);
        return;
      }

      // The tail stays, as it may be the start of a delimiter with its carriage return.
      const sure = this.#ended ? buffer.length : Math.max(0, (at >= 0 ? at : buffer.length - length) - 1);
      if (sure > start) yield buffer.subarray(start, sure);
      this.#buffer = buffer.subarray(sure);
      [start, from] = [Math.max(0, start - sure), 0];
      if (this.#ended) {
        this.stop = 'end';
        return;
      }
      await this.#readMore();
    }
  }

  /** A part's header lines, and the kind of line end after them. Undefined if the body ends first. */
  async head(mostBytes: number): Promise<{ bytes: Buffer; crlf: boolean } | undefined> {
    for (let at = 0; ;) {
      const next = this.#buffer.indexOf(lineFeed, at + 1);
      if ((next < 0 ? this.#buffer.length : next) > mostBytes) {
        throw refusal('pastLimit', `The headers of a part can hold ${mostBytes} bytes.`);
      }
      if (next < 0) {
        if (this.#ended) return undefined;
        await this.#readMore();
        continue;
      }
      const crlf = this.#buffer[next - 1] === carriageReturn;
      if (next - at === (crlf ? 2 : 1)) {
        const bytes = this.#buffer.subarray(1, at + 1);
        this.#buffer = this.#buffer.subarray(next);
        return { bytes, crlf };
      }
      at = next;
    }
  }

  async #readMore(): Promise<void> {
    const next = await this.chunks.next();
    if (next.done) this.#ended = true;
    else this.#buffer = Buffer.concat([this.#buffer, next.value]);
  }
}
