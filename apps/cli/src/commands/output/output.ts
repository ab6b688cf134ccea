import { TracedRefusal, type Message, type Outcome, type Refusal } from '@redress/model';
import { safeJson, safeLine } from './safe-text.js';
import { traceLines } from './trace-tree.js';

const headings = { note: 'Note', warning: 'Warning', error: 'Error' };

export const failureOf = ({ number, message, messages }: Refusal) => ({ error: { number, text: message }, messages });

/**
 * Where a command prints. For people, results go to standard output and messages to standard error. With `--json`,
 * standard output gets exactly one JSON object, whatever happens.
 */
export class Output {
  /** The reader has gone, as `head` does when it has enough. */
  closed = false;
  #list: 'none' | 'empty' | 'filled' = 'none';
  readonly #shown = new Set<string>();

  constructor(readonly json: boolean) {
    process.stdout.on('error', (failure: NodeJS.ErrnoException) => {
      if (this.closed) return;
      this.closed = true;
      if (failure.code === 'EPIPE') return;
      process.stderr.write(`The output cannot be written: ${failure.message}\n`);
      process.exitCode = 1;
    });
    process.stderr.on('error', () => undefined);
  }

  /** Resolves when the text has been taken, so that a slow reader slows the command. */
  #write(text: string): Promise<void> {
    if (this.closed || text === '') return Promise.resolve();
    return new Promise((resolve) => process.stdout.write(text, () => setImmediate(resolve)));
  }

  /** A file's content, exactly. */
  async content(text: string): Promise<void> {
    await this.#write(text);
  }

  /** Lines for people, which must be safe already. */
  async lines(lines: readonly string[]): Promise<void> {
    if (!this.json) await this.#write(lines.map((line) => `${line}\n`).join(''));
  }

  /** A remark for people that is no part of the result. */
  remark(text: string): void {
    if (!this.json) process.stderr.write(`${safeLine(text)}\n`);
  }

  /** Shows each message once. In JSON they are part of the result. */
  messages(messages: readonly Message[]): void {
    for (const { type, number, text } of messages) {
      const line = `${headings[type]} ${number}: ${text}`;
      if (!this.#shown.has(line)) this.remark(line);
      this.#shown.add(line);
    }
  }

  /** Adds to a JSON list under `key` that is too long to hold. `result` adds the other keys. */
  async items(key: string, items: readonly unknown[]): Promise<void> {
    const opening = this.#list === 'none' ? `{${safeJson(key)}:[` : '';
    const comma = this.#list === 'filled' && items.length > 0 ? ',' : '';
    if (this.#list !== 'filled') this.#list = items.length > 0 ? 'filled' : 'empty';
    await this.#write(opening + comma + items.map((item) => `\n${safeJson(item)}`).join(','));
  }

  async result(data: Outcome, lines: readonly string[]): Promise<void> {
    if (this.json) {
      const object = safeJson(data);
      await this.#write(`${this.#list === 'none' ? object : `\n],${object.slice(1)}`}\n`);
    } else {
      await this.lines(lines);
      this.messages(data.messages);
    }
  }

  async failure(refusal: Refusal): Promise<void> {
    process.exitCode = 1;
    const trace = refusal instanceof TracedRefusal ? refusal.trace : undefined;
    const data = { ...failureOf(refusal), trace };
    await this.result(data, traceLines(trace));
  }
}
