import { quote, Refusal, refusal, type Message } from '@redress/model';
import { LineInput } from '../../../input/line-input.js';
import type { Output } from '../../../output/output.js';
import { safeLine } from '../../../output/safe-text.js';

/** Ends the whole dialogue. It is no `Refusal`, so that nothing on its way takes it for a message. */
export class Leaving extends Error {
  constructor(
    /** Set if the command fails by it. */
    readonly complaint?: string,
  ) {
    super();
  }
}

const headings = { note: 'Note', warning: 'Warning', error: 'Error' };

export const numbered = (labels: readonly string[]): string[] =>
  labels.map((label, at) => `${String(at + 1).padStart(4)}  ${safeLine(label)}`);

/** The item with this number, counted from 1, or with this name: as it is, else in any case. */
export function chosenFrom<Item>(items: readonly Item[], answer: string, namesOf: (item: Item) => readonly string[]) {
  const numberedItem = /^\d+$/.test(answer) ? items[Number(answer) - 1] : undefined;
  return (
    numberedItem ??
    items.find((item) => namesOf(item).includes(answer)) ??
    items.find((item) => namesOf(item).some((name) => name.toLowerCase() === answer.toLowerCase()))
  );
}

/** Lines in and lines out, with nothing that moves the cursor. */
export class Terminal {
  readonly #input = new LineInput(() => false);
  readonly isScript = !this.#input.isTerminal;

  constructor(readonly output: Output) {}

  /** How many entries make a page. */
  get pageSize(): number {
    const rows = (process.stdout.isTTY && process.stdout.rows) || 24;
    return Math.max(5, rows - 4);
  }

  /** Undefined at the end of the input. */
  async command(prompt: string): Promise<string | undefined> {
    return (await this.#input.line(`${safeLine(prompt)}> `))?.trim();
  }

  /** A backslash at the end of a line goes on to the next. */
  async ask(prompt: string): Promise<string> {
    const line = await this.#input.line(safeLine(prompt));
    if (line === undefined) throw new Leaving('The input ended before all was answered. What was open is not saved.');
    return line.endsWith('\\') ? `${line.slice(0, -1)}\n${await this.ask('... ')}` : line;
  }

  askHidden(prompt: string): Promise<string> {
    return this.#input.password(safeLine(prompt));
  }

  /** The position of the choice. An empty answer declines. */
  async choose(question: string, labels: readonly string[]): Promise<number | undefined> {
    await this.print(numbered(labels));
    for (;;) {
      const answer = (await this.ask(`${question} `)).trim();
      const chosen = chosenFrom([...labels.entries()], answer, ([, label]) => [label]);
      if (answer === '' || chosen) return chosen?.[0];
      this.tell(refusal('badRequest', `${quote(answer)} is not one of the choices. Enter alone takes none.`).messages);
    }
  }

  say(text: string): Promise<void> {
    return this.print([safeLine(text)]);
  }

  /** For people only. */
  hint(text: string): void {
    if (!this.isScript) this.output.remark(text);
  }

  /** The lines must be safe already. */
  print(lines: readonly string[]): Promise<void> {
    return this.output.lines(lines);
  }

  /** A script ends at its first error, since its next lines would answer the wrong questions. */
  tell(messages: readonly Message[]): void {
    for (const { type, number, text } of messages) this.output.remark(`${headings[type]} ${number}: ${text}`);
    if (this.isScript && messages.some(({ type }) => type === 'error'))
      throw new Leaving(`Stopped at line ${this.#input.lineNumber} of the input.`);
  }

  /** Shows a refusal, and then gives undefined. */
  async trying<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      this.tell(thrown.messages);
      return undefined;
    }
  }

  close(): void {
    this.#input.close();
  }
}
