import { Injectable } from '@nestjs/common';
import { excerpt } from '@redress/model';
import { Logger } from '@redress/service-kit';
import { nextRetry, recordSetback, settleMail, Store, type DueRetry } from '@redress/store';
import type { RawMessage } from '../mailboxes/mailbox.js';
import { readMessage, type Heading, type Reading } from '../messages/index.js';
import { MailMetrics } from '../operating/mail-metrics.js';
import { Replies } from '../replies/replies.js';
import { Ledger, senderOf } from './ledger.js';
import { redactionFor, type Redact } from './redaction.js';
import { Triage } from './triage.js';
import { sealedElsewhere, Vault } from './vault.js';
import { isOutage, kept, reasonOf, type Attempt, type Verdict } from './verdict.js';

/** After so many failures that nothing explains, a message is kept. */
const mostFailures = 3;
const longestReason = 2000;

const headingOf = (reading: Reading): Heading => (reading.kind === 'read' ? reading.message : reading.heading);

/** Takes a message from its arrival to its record. Each step can be repeated after a crash, and has its effect once. */
@Injectable()
export class Intake {
  /** By sender, the end of the work on their latest message. */
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(
    private readonly store: Store,
    private readonly ledger: Ledger,
    private readonly triage: Triage,
    private readonly replies: Replies,
    private readonly vault: Vault,
    private readonly metrics: MailMetrics,
    private readonly logger: Logger,
  ) {}

  /** Resolves once the mailbox can let go of the message. */
  async take(mailbox: string, raw: RawMessage): Promise<void> {
    const reading = await readMessage(raw);
    const heading = headingOf(reading);
    const redact = redactionFor(reading);

    await this.#inTurn(senderOf(heading), async () => {
      const row = await this.ledger.open(mailbox, raw, heading, redact);
      const attempt = row && { id: row.id, isRetry: false, isLimited: row.limited, silence: row.silence };
      if (attempt) await this.#work(attempt, raw, reading, redact);
      else this.metrics.countMessage('repeated');
    });
  }

  /** Works the kept messages that an administrator has asked for. One that fails holds up no other. */
  async retryAll(mailbox: string, signal: AbortSignal): Promise<void> {
    const failures: unknown[] = [];
    for (let after = 0; !signal.aborted;) {
      const next = await this.store.database.work((work) => nextRetry(work, mailbox, after));
      if (!next) break;
      after = next.id;
      await this.#retry(next).catch((thrown: unknown) => failures.push(thrown));
    }
    if (failures.length > 0) throw failures[0];
  }

  async #retry({ id, original, shortfall }: DueRetry): Promise<void> {
    const raw = this.vault.openOriginal(id, original);
    if (!raw) {
      const settlement = { outcome: 'kept', reason: sealedElsewhere, entries: [], original } as const;
      return this.store.database.work((work) => settleMail(work, id, settlement));
    }
    const reading = await readMessage(raw);
    const redact = redactionFor(reading);
    const { automatic } = headingOf(reading);
    const attempt = { id, isRetry: true, shortfall, isLimited: false, silence: automatic && redact(automatic.reason) };
    await this.#work(attempt, raw, reading, redact);
  }

  async #work(attempt: Attempt, raw: RawMessage, reading: Reading, redact: Redact): Promise<void> {
    const { id } = attempt;
    const shown = (reason: string) => excerpt(redact(reason).replace(/\s*\n\s*/g, ' '), longestReason);
    this.logger.debug({ mail: id }, 'Working a message');

    const verdict = await this.triage
      .judge(attempt, reading, redact)
      .catch(async (thrown: unknown): Promise<Verdict> => {
        const reason = shown(reasonOf(thrown));
        const failures = await this.store.database.work((work) => recordSetback(work, id, reason, isOutage(thrown)));
        if (failures >= mostFailures) return kept(reason);
        this.metrics.countMessage('waiting');
        // Without its cause, which can hold text of the message.
        throw new Error(`Message ${id} has to wait: ${reason}`);
      });

    const { outcome, entries } = verdict;
    const reason = verdict.reason === undefined ? undefined : shown(verdict.reason);
    const original = outcome === 'kept' ? this.vault.sealOriginal(id, raw) : undefined;
    const text = reading.kind === 'read' ? reading.message.text : undefined;
    const reply = this.replies.plan(attempt, verdict, { raw, heading: headingOf(reading), text, redact });
    await this.store.database.work((work) => settleMail(work, id, { outcome, reason, entries, original, reply }));

    this.metrics.countMessage(outcome);
    if (reply?.state === 'withheld') this.metrics.countReply('withheld');
    const facts = { mail: id, outcome, reason, entries: entries.map(({ entryId }) => entryId) };
    this.logger[outcome === 'kept' ? 'warn' : 'info'](facts, 'Worked a message');
  }

  /** One sender's messages go one by one, so that their order and their limit hold over SMTP too. */
  async #inTurn(sender: string, work: () => Promise<void>): Promise<void> {
    const turn = (this.#turns.get(sender) ?? Promise.resolve()).then(work, work);
    this.#turns.set(sender, turn);
    try {
      await turn;
    } finally {
      if (this.#turns.get(sender) === turn) this.#turns.delete(sender);
    }
  }
}
