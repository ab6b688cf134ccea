import { createInterface, type Completer, type Interface } from 'node:readline';
import { Writable } from 'node:stream';
import { refusal } from '@redress/model';

/** What was typed while the terminal did no editing of its own. */
function withoutErased(typed: string): string {
  const kept: string[] = [];
  for (const key of typed) {
    if (key === '\x7f' || key === '\b') kept.pop();
    else kept.push(key);
  }
  return kept.join('');
}

/** The lines of a terminal or of a script. Prompts go to standard error, so that the answers can be piped. */
export class LineInput {
  readonly isTerminal: boolean = process.stdin.isTTY;
  lineNumber = 0;
  /** A dumb terminal gets no control sequence, and edits lines by itself. */
  readonly #edits = this.isTerminal && process.env.TERM !== 'dumb';
  readonly #readline: Interface;
  readonly #lines: AsyncIterator<string, undefined>;
  #hidden = false;
  #closed = false;

  /** `interrupt` is told of a Ctrl-C, and says whether there was a call to stop. If not, the input ends. */
  constructor(interrupt: () => boolean, completer?: Completer) {
    const echo = new Writable({
      write: (chunk: Buffer, _encoding, done) => {
        if (!this.#hidden) process.stderr.write(chunk);
        done();
      },
    });
    const output = Object.defineProperty(echo, 'columns', { get: () => process.stderr.columns });
    const terminal = this.#edits && { output, terminal: true, completer, historySize: 500 };
    this.#readline = createInterface({ input: process.stdin, crlfDelay: Infinity, ...terminal })
      .on('SIGINT', () => {
        if (!interrupt()) this.close();
      })
      .on('close', () => (this.#closed = true))
      .on('history', (history) => {
        if (this.#hidden) history.shift();
      });
    this.#lines = this.#readline[Symbol.asyncIterator]();
  }

  /** Undefined at the end. */
  async line(prompt: string): Promise<string | undefined> {
    if (this.#edits && !this.#closed) {
      this.#readline.setPrompt(prompt);
      this.#readline.prompt();
    } else if (this.isTerminal && !this.#closed) process.stderr.write(prompt);
    this.lineNumber++;
    return (await this.#lines.next()).value;
  }

  async answer(prompt: string): Promise<string> {
    const line = await this.line(prompt);
    if (line === undefined) throw refusal('badRequest', 'The input ended in the middle of a command.');
    return line;
  }

  async password(prompt = 'Password: '): Promise<string> {
    const echoesItself = this.isTerminal && !this.#edits;
    if (echoesItself) process.stdin.setRawMode(true);
    const line = this.answer(prompt);
    this.#hidden = true;
    try {
      return echoesItself ? withoutErased(await line) : await line;
    } finally {
      this.#hidden = false;
      if (echoesItself && !this.#closed) process.stdin.setRawMode(false);
      if (this.isTerminal) process.stderr.write('\n');
    }
  }

  close(): void {
    this.#readline.close();
    process.stdin.destroy();
  }
}
