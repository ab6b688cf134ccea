import { hostname } from 'node:os';
import type { Client, PlainNotification } from '@redress/client';
import { messageNumbers, Refusal } from '@redress/model';
import { signedIn } from './access/sign-in.js';
import type { AccessOptions } from './client-command.js';
import { notificationLines } from './output/notification-lines.js';
import { Output } from './output/output.js';
import { safeJson, safeLine } from './output/safe-text.js';

export interface NotifierOptions extends AccessOptions {
  readonly once?: boolean;
  readonly keep?: boolean;
  readonly connect?: readonly string[];
  readonly debug?: boolean;
}

/** Shows the notifications of one server. */
class Notifier {
  readonly #server: string;
  /** Shown, but not yet acknowledged. */
  #owed: number[] = [];

  constructor(
    private readonly client: Client,
    private readonly options: NotifierOptions,
    private readonly screen: Output,
    private readonly output: Output,
  ) {
    this.#server = client.connection.server;
  }

  async showWaiting(): Promise<void> {
    const waiting = await this.client.notifications.list({ unreadOnly: true });
    if (waiting.length === 0) this.output.remark(`Nothing is waiting at ${this.#server}.`);
    else if (await this.#show(waiting)) await this.#acknowledge();
  }

  async listen(signal: AbortSignal): Promise<void> {
    const batches = this.client.notifications.listen({
      signal,
      place: hostname(),
      onRegistered: () => {
        this.output.remark(`Listening at ${this.#server}.`);
        this.#debug('registered');
        void this.#acknowledge().catch(() => undefined);
      },
      onInterrupted: ({ message }) => this.output.remark(`${message} Reconnecting.`),
    });
    for await (const batch of batches) {
      if (!(await this.#show(batch))) return;
      await this.#acknowledge().catch((thrown: unknown) => {
        const { cannotConnect, timedOut, busy } = messageNumbers;
        // The next registration, or the next batch, makes up for it.
        if (!(thrown instanceof Refusal && [cannotConnect, timedOut, busy].some((it) => it === thrown.number))) {
          throw thrown;
        }
      });
    }
  }

  /** False if the reader has gone, and so has not seen them. */
  async #show(batch: readonly PlainNotification[]): Promise<boolean> {
    const { json, connect = [], keep } = this.options;
    const server = this.#server;
    await this.screen.lines(
      batch.flatMap((it) =>
        json ? safeJson({ ...it, server }) : notificationLines(it, connect.length > 1 ? server : undefined),
      ),
    );
    if (this.screen.closed) return false;
    if (!keep) this.#owed = this.#owed.concat(batch.map(({ id }) => id));
    return true;
  }

  async #acknowledge(): Promise<void> {
    const ids = new Set(this.#owed);
    if (ids.size === 0) return;
    const { unreadCount } = await this.client.notifications.acknowledge([...ids]);
    this.#owed = this.#owed.filter((id) => !ids.has(id));
    this.#debug(`acknowledged ${ids.size}, ${unreadCount} unread`);
  }

  #debug(event: string): void {
    if (this.options.debug) process.stderr.write(`${safeLine(`${this.#server}: ${event}`)}\n`);
  }
}

/** Signs in to the servers one by one, since each can ask for a password, and then listens to all of them. */
export async function runNotifier(options: NotifierOptions, output: Output): Promise<void> {
  // Lines of JSON are printed as lines.
  const screen = options.json ? new Output(false) : output;

  const run = async (servers: readonly (string | undefined)[], notifiers: readonly Notifier[]): Promise<void> => {
    if (servers.length > 0) {
      return signedIn({ ...options, server: servers[0] }, (client) =>
        run(servers.slice(1), [...notifiers, new Notifier(client, options, screen, output)]),
      );
    }
    if (options.once) {
      for (const notifier of notifiers) await notifier.showWaiting();
      return;
    }
    const stop = new AbortController();
    await Promise.all(notifiers.map((notifier) => notifier.listen(stop.signal).finally(() => stop.abort())));
  };
  await run([...new Set(options.connect ?? [options.server])], []);
}
