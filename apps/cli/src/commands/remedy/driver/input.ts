import { createInterface, type Interface } from 'node:readline';
import { Writable } from 'node:stream';
import { ScalarType, type DescField, type DescMessage, type JsonValue } from '@bufbuild/protobuf';
import { refusal } from '@redress/model';
import { completions, typeOf } from './help.js';

/** How many more brackets a line of JSON opens than it closes. */
function opened(line: string): number {
  let depth = 0;
  let quoted = false;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    if (character === '"') quoted = !quoted;
    else if (quoted) at += Number(character === '\\');
    else depth += Number('{['.includes(character)) - Number('}]'.includes(character));
  }
  return depth;
}

const takesPlainText = (field: DescField) =>
  field.fieldKind === 'enum' || (field.fieldKind === 'scalar' && field.scalar === ScalarType.STRING);

/** The lines of a terminal or of a script. Prompts go to standard error, so that the answers can be piped. */
export class Input {
  readonly isTerminal: boolean = process.stdin.isTTY;
  lineNumber = 0;
  readonly #readline: Interface;
  readonly #lines: AsyncIterator<string, undefined>;
  #hidden = false;
  #closed = false;

  /** `interrupt` is told of a Ctrl-C, and says whether there was a call to stop. If not, the input ends. */
  constructor(interrupt: () => boolean) {
    const echo = new Writable({
      write: (chunk: Buffer, _encoding, done) => {
        if (!this.#hidden) process.stderr.write(chunk);
        done();
      },
    });
    const output = Object.defineProperty(echo, 'columns', { get: () => process.stderr.columns });
    const terminal = this.isTerminal && { output, terminal: true, completer: completions, historySize: 500 };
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
    if (this.isTerminal && !this.#closed) {
      this.#readline.setPrompt(prompt);
      this.#readline.prompt();
    }
    this.lineNumber++;
    return (await this.#lines.next()).value;
  }

  async answer(prompt: string): Promise<string> {
    const line = await this.line(prompt);
    if (line === undefined) throw refusal('badRequest', 'The input ended in the middle of a command.');
    return line;
  }

  async password(): Promise<string> {
    const line = this.answer('Password: ');
    this.#hidden = true;
    return line.finally(() => {
      this.#hidden = false;
      if (this.isTerminal) process.stderr.write('\n');
    });
  }

  /** JSON that begins with `start`, and goes on for as many lines as its brackets are open. */
  async json(start: string): Promise<JsonValue> {
    const lines = [start];
    for (let depth = opened(start); depth > 0;) {
      const line = await this.answer('… ');
      lines.push(line);
      depth += opened(line);
    }
    try {
      return JSON.parse(lines.join('\n')) as JsonValue;
    } catch (thrown) {
      throw refusal('badRequest', `That is not JSON: ${thrown instanceof Error ? thrown.message : String(thrown)}.`);
    }
  }

  /** Asks for each parameter of a request. An empty answer leaves it out. */
  async parameters({ fields }: DescMessage): Promise<JsonValue> {
    const request: Record<string, JsonValue> = {};
    for (const field of fields) {
      const text = await this.answer(`  ${field.jsonName} (${typeOf(field)}): `);
      if (text.trim() !== '') request[field.jsonName] = takesPlainText(field) ? text : await this.json(text);
    }
    return request;
  }

  close(): void {
    this.#readline.close();
    process.stdin.destroy();
  }
}
