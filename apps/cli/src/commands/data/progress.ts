import type { Output } from '../output/output.js';

/** Tells people how far a long job is: in place on a terminal, and a line now and then in a log. */
export class Progress {
  readonly #started = Date.now();
  #shown = Date.now();

  constructor(
    private readonly output: Output,
    private readonly total?: number,
  ) {}

  show(done: number, remark = ''): void {
    const now = Date.now();
    const { isTTY } = process.stderr;
    if (this.output.json || now - this.#shown < (isTTY ? 250 : 5000)) return;
    this.#shown = now;
    const rate = Math.round((done * 1000) / (now - this.#started));
    const text = `${done}${this.total === undefined ? '' : ` of ${this.total}`} rows, ${rate} a second${remark}`;
    process.stderr.write(isTTY ? `\r${text}\x1b[K` : `${text}\n`);
  }

  /** Makes room for other text. */
  clear(): void {
    if (process.stderr.isTTY && !this.output.json) process.stderr.write('\r\x1b[K');
  }
}
