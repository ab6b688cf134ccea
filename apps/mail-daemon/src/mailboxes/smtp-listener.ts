import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { MailConfig } from '@redress/formats';
import { isSameSecret } from '@redress/service-kit';
import { SMTPServer, type SMTPServerDataStream, type SMTPServerOptions, type SMTPServerSession } from 'smtp-server';
import type { SmtpPlace } from './mailbox-url.js';
import type { Mailbox, MailboxStatus, RawMessage, Round } from './mailbox.js';
import { headBytes, headOf, retryMs, type Surroundings } from './polled-mailbox.js';

const quietMs = 5 * 60_000;
const mostRecipients = 100;

const reply = (responseCode: number, text: string) => Object.assign(new Error(text), { responseCode });

/** One of ours without a domain stands for that name at any domain. */
export function isOurs(recipient: string, ours: readonly string[]): boolean {
  const [name = '', domain] = recipient.toLowerCase().split('@');
  return ours.some((address) => {
    const [ourName = '', ourDomain = domain] = address.toLowerCase().split('@');
    return ourDomain === domain && (name === ourName || name.startsWith(`${ourName}+`));
  });
}

/** Takes mail for our addresses. It has no way to pass mail on. */
export class SmtpListener implements Mailbox {
  readonly kind = 'smtp';
  readonly name: string;
  private current: MailboxStatus = { state: 'idle', problem: undefined, checkedAt: undefined, waiting: 0 };
  private listening: Promise<SMTPServer> | undefined;
  private closing: Promise<void> | undefined;
  private run: { timer?: NodeJS.Timeout } | undefined;
  private readonly inHand = new Set<Promise<void>>();
  private round = { taken: 0, failed: 0 };

  constructor(
    private readonly place: SmtpPlace,
    private readonly config: MailConfig,
    private readonly around: Surroundings,
  ) {
    this.name = place.name;
    around.problems.hide(place.login?.password);
  }

  start(): void {
    if (this.run) return;
    const run: { timer?: NodeJS.Timeout } = (this.run = {});
    const attempt = (failures: number) =>
      this.listen().catch(() => {
        if (this.run !== run) return;
        run.timer = setTimeout(() => void attempt(failures + 1), retryMs(failures + 1, this.around.pollMs));
      });
    void attempt(0);
  }

  /** Counts what has come since the last poll. */
  async poll(): Promise<Round> {
    await this.listen();
    const { round } = this;
    this.round = { taken: 0, failed: 0 };
    return round;
  }

  status(): MailboxStatus {
    return this.current;
  }

  stop(): Promise<void> {
    clearTimeout(this.run?.timer);
    this.run = undefined;
    const { listening, closing: earlier } = this;
    this.listening = undefined;
    return (this.closing = (async () => {
      await earlier;
      const server = await listening?.catch(() => undefined);
      await Promise.all(this.inHand);
      if (server) await new Promise<void>((closed) => server.close(closed));
      this.current = { ...this.current, state: 'idle', problem: undefined };
    })());
  }

  private listen(): Promise<SMTPServer> {
    if (this.listening) return this.listening;
    const listening = this.open(this.closing).catch((thrown: unknown) => {
      const problem = this.around.problems.describe(thrown);
      if (this.listening === listening) this.listening = undefined;
      this.report('down', problem);
      throw new Error(`${this.name}: ${problem}`);
    });
    return (this.listening = listening);
  }

  private async open(after: Promise<void> | undefined): Promise<SMTPServer> {
    await after;
    const { host, port, certificate } = this.place;
    const server = new SMTPServer({
      ...this.rules(),
      ...(certificate && { cert: await readFile(certificate.certFile), key: await readFile(certificate.keyFile) }),
      onData: (stream, session, answer) => this.receive(stream, session, answer),
    });
    // These are the failures of single connections.
    server.on('error', (thrown) => this.around.log.debug(`${this.name}: ${this.around.problems.describe(thrown)}`));
    await once(server.listen(port, host), 'listening');
    this.report('up', undefined);
    return server;
  }

  private rules(): SMTPServerOptions {
    const { tls, login, connections } = this.place;
    const ours = [this.config.address, ...this.config.aliases];
    return {
      secure: tls === 'implicit',
      disabledCommands: [...(tls === 'none' ? ['STARTTLS'] : []), ...(login ? [] : ['AUTH'])],
      allowInsecureAuth: tls === 'none' || tls === 'offered',
      disableReverseLookup: true,
      size: this.config.sizeLimit,
      maxClients: connections,
      maxRecipients: mostRecipients,
      socketTimeout: quietMs,
      closeTimeout: 200,
      onAuth({ username, password }, _session, answer) {
        const [given, wanted] = [JSON.stringify([username, password]), JSON.stringify([login?.user, login?.password])];
        if (isSameSecret(given, wanted)) answer(null, { user: username });
        else answer(reply(535, 'The user or the password is wrong'));
      },
      onMailFrom: (_address, { secure }, answer) =>
        answer(tls === 'required' && !secure ? reply(530, 'Use STARTTLS first') : null),
      onRcptTo: ({ address }, _session, answer) =>
        answer(isOurs(address, ours) ? null : reply(550, 'No such mailbox here, and no relaying')),
    };
  }

  /** If the client goes away midway, the stream never ends, and nothing is handed on. */
  private receive(
    stream: SMTPServerDataStream,
    { envelope }: SMTPServerSession,
    answer: (error?: Error) => void,
  ): void {
    const limit = this.config.sizeLimit;
    const from = envelope.mailFrom ? envelope.mailFrom.address : undefined;
    const to = envelope.rcptTo.map(({ address }) => address);
    let chunks: Buffer[] = [];
    let head: Buffer | undefined;
    let size = 0;

    stream.on('error', () => (chunks = []));
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (head) return;
      chunks.push(chunk);
      if (size <= limit) return;
      head = headOf(Buffer.concat(chunks, Math.min(size, headBytes)));
      chunks = [];
    });
    stream.on('end', () => {
      if (!this.listening) {
        answer(reply(421, 'Shutting down, try again later'));
        return;
      }
      const oversized = head && { limit, fate: 'It was refused, so its sender has been told.' };
      const message = { content: head ?? Buffer.concat(chunks), size, envelope: { from, to }, oversized };
      const handling = this.handle(message).then(answer);
      this.inHand.add(handling);
      void handling.finally(() => this.inHand.delete(handling));
    });
  }

  private async handle(message: RawMessage): Promise<Error | undefined> {
    const tooLarge = message.oversized && reply(552, `The message is larger than ${message.oversized.limit} bytes`);
    try {
      await this.around.handler(message);
      this.round.taken++;
      this.current = { ...this.current, checkedAt: new Date(), problem: undefined };
      return tooLarge;
    } catch (thrown) {
      this.round.failed++;
      this.report('up', `A sender was told to try again: ${this.around.problems.describe(thrown)}`);
      return tooLarge ?? reply(451, 'The message cannot be taken now, try again later');
    }
  }

  private report(state: MailboxStatus['state'], problem: string | undefined): void {
    if (problem && problem !== this.current.problem) this.around.log.warn(`${this.name}: ${problem}`);
    this.current = { ...this.current, state, problem };
  }
}
