import type { Mailbox, MailboxKind, MailboxLog, MailboxStatus, MessageHandler, RawMessage, Round } from './mailbox.js';
import type { Problems } from './problems.js';

/** So much of an oversized message is read, to find its header. */
export const headBytes = 64 * 1024;
const firstRetryMs = 1000;
const longestRetryMs = 60_000;

export function headOf(start: Buffer): Buffer {
  const end = start.toString('latin1', 0, headBytes).search(/\n\r?\n/);
  return Buffer.from(start.subarray(0, end < 0 ? headBytes : end + 1));
}

export interface StoredMessage {
  /** Undefined if it has gone meanwhile. */
  read(): Promise<RawMessage | undefined>;
  /** Deletes it, or moves it away. */
  remove(): Promise<void>;
  /** Moves it to where its `fate` says. */
  setAside(): Promise<void>;
}

/** A place where mail waits. */
export interface Store {
  /** Oldest first. Throws if the mailbox is down, also midway. */
  messages(): AsyncIterable<StoredMessage>;
  /** Called before each round of a started mailbox. `wake` is for when there may be something new. */
  watch(wake: () => void): void;
  close(): Promise<void>;
}

export interface Surroundings {
  readonly handler: MessageHandler;
  readonly log: MailboxLog;
  readonly problems: Problems;
  readonly pollMs: number;
}

export const retryMs = (failures: number, pollMs: number): number =>
  Math.min(firstRetryMs * 2 ** (failures - 1), longestRetryMs, pollMs);

/** Runs the rounds over a store, one at a time. */
export class PolledMailbox implements Mailbox {
  private current: MailboxStatus = { state: 'idle', problem: undefined, checkedAt: undefined, waiting: 0 };
  private latest: Promise<unknown> = Promise.resolve();
  /** A round goes on only as long as nobody has stopped the mailbox since it was asked for. */
  private stops = 0;
  private isStarted = false;
  private timer: NodeJS.Timeout | undefined;
  private isWoken = false;
  private failures = 0;

  constructor(
    readonly kind: MailboxKind,
    readonly name: string,
    private readonly store: Store,
    private readonly around: Surroundings,
  ) {}

  start(): void {
    if (this.isStarted) return;
    this.isStarted = true;
    void this.look();
  }

  poll(): Promise<Round> {
    const { stops } = this;
    return this.inTurn(() => this.round(() => this.stops !== stops));
  }

  status(): MailboxStatus {
    return this.current;
  }

  stop(): Promise<void> {
    this.stops++;
    this.isStarted = false;
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.inTurn(async () => {
      await this.store.close();
      this.current = { ...this.current, state: 'idle', problem: undefined };
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.latest.then(work);
    this.latest = result.catch(() => undefined);
    return result;
  }

  private async look(): Promise<void> {
    const { stops } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isWoken = false;
    const round = await this.inTurn(() => {
      if (this.stops === stops) this.store.watch(() => this.wake());
      return this.round(() => this.stops !== stops);
    }).catch(() => undefined);
    if (this.stops !== stops) return;

    this.failures = round?.failed === 0 ? 0 : this.failures + 1;
    this.timer = setTimeout(() => void this.look(), this.pause());
  }

  private pause(): number {
    if (this.isWoken && this.current.state === 'up') return 0;
    return this.failures > 0 ? retryMs(this.failures, this.around.pollMs) : this.around.pollMs;
  }

  private wake(): void {
    this.isWoken = true;
    if (this.timer && this.current.state === 'up') void this.look();
  }

  private async round(isStopped: () => boolean): Promise<Round> {
    const { handler, log, problems } = this.around;
    const round = { taken: 0, failed: 0 };
    let problem: string | undefined;
    if (isStopped()) return round;
    try {
      for await (const stored of this.store.messages()) {
        if (isStopped()) return round;
        try {
          const message = await stored.read();
          if (!message) continue;
          await handler(message);
          await (message.oversized ? stored.setAside() : stored.remove());
          round.taken++;
        } catch (thrown) {
          round.failed++;
          problem ??= `A message stays for another try: ${problems.describe(thrown)}`;
        }
      }
    } catch (thrown) {
      this.report({ ...this.current, state: 'down', problem: problems.describe(thrown) });
      // eslint-disable-next-line preserve-caught-error -- The cause can hold a secret.
      throw new Error(`${this.name}: ${problems.describe(thrown)}`);
    }
    log.debug(`${this.name}: ${round.taken} taken, ${round.failed} left`);
    this.report({ state: 'up', problem, checkedAt: new Date(), waiting: round.failed });
    return round;
  }

  private report(status: MailboxStatus): void {
    if (status.problem && status.problem !== this.current.problem)
      this.around.log.warn(`${this.name}: ${status.problem}`);
    this.current = status;
  }
}
