import { messageNumbers, type Message, type Outcome } from '@redress/model';
import { messagesOf } from '../../ui/messages.js';
import { createStore } from '../../ui/store.js';

export interface RefusedEntry {
  readonly id: string;
  readonly messages: readonly Message[];
}

export interface Progress {
  readonly running: boolean;
  readonly done: number;
  /** Not tried yet. */
  readonly left: number;
  readonly refused: readonly RefusedEntry[];
  /** The distinct notes and warnings of the writes that succeeded. */
  readonly remarks: readonly Message[];
}

export const isUnanswered = ({ messages }: RefusedEntry): boolean =>
  messages.some(({ number }) => number === messageNumbers.cannotConnect);

const atOnce = 3;
const mostRemarks = 5;
const reportEvery = 100;

/** Does one thing to each of some entries, once, and can be stopped and taken up again. */
export class BulkRun {
  readonly progress;
  readonly total: number;
  /** The next is at the end. */
  #waiting: string[];
  #refused: RefusedEntry[] = [];
  readonly #remarks = new Map<string, Message>();
  #done = 0;
  #running = false;
  #stopped = false;

  constructor(
    ids: readonly string[],
    private readonly act: (entryId: string) => Promise<Outcome>,
  ) {
    this.total = ids.length;
    this.#waiting = ids.toReversed();
    this.progress = createStore(this.#report());
  }

  /** Resolves when all have been tried, or the run is stopped and the writes under way have ended. */
  async start(): Promise<void> {
    if (this.#running) return;
    [this.#running, this.#stopped] = [true, false];
    const report = () => this.progress.set(this.#report());
    const reporting = setInterval(report, reportEvery);
    report();
    await Promise.all(Array.from({ length: atOnce }, () => this.#work()));
    clearInterval(reporting);
    this.#running = false;
    report();
  }

  stop(): void {
    this.#stopped = true;
  }

  retry(): Promise<void> {
    this.#waiting = this.#waiting.concat(this.#refused.map(({ id }) => id).reverse());
    this.#refused = [];
    return this.start();
  }

  async #work(): Promise<void> {
    while (!this.#stopped) {
      const id = this.#waiting.pop();
      if (id === undefined) return;
      try {
        const { messages } = await this.act(id);
        this.#done++;
        for (const message of messages) if (this.#remarks.size < mostRemarks) this.#remarks.set(message.text, message);
      } catch (thrown) {
        const refused = { id, messages: messagesOf(thrown) };
        this.#refused.push(refused);
        // All the rest would fail in the same way.
        if (isUnanswered(refused)) this.stop();
      }
    }
  }

  #report(): Progress {
    const [running, done, refused] = [this.#running, this.#done, [...this.#refused]];
    return { running, done, refused, left: this.total - done - refused.length, remarks: [...this.#remarks.values()] };
  }
}
