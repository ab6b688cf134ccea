import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Mailer, replySubject, ThreadTokens } from '@redress/mail';
import { excerpt, Refusal, secondsNow } from '@redress/model';
import { dueReplies, finishReply, postponeReply, Store, type DueReply, type PlannedReply } from '@redress/store';
import { threadOf } from '../intake/ledger.js';
import { ownAddress } from '../intake/own-address.js';
import type { Redact } from '../intake/redaction.js';
import { sealedElsewhere, Vault } from '../intake/vault.js';
import { reasonOf, type Attempt, type Verdict } from '../intake/verdict.js';
import { cameBySmtp, type RawMessage } from '../mailboxes/mailbox.js';
import type { Heading } from '../messages/index.js';
import { MailMetrics } from '../operating/mail-metrics.js';
import { Setup } from '../settings.js';

interface Original {
  readonly raw: RawMessage;
  readonly heading: Heading;
  /** Undefined if it cannot be read. */
  readonly text: string | undefined;
  readonly redact: Redact;
}

const atOnce = 10;
/** With pauses that double up to an hour, the tries span about two days. */
const mostTries = 60;
const longestQuote = 200_000;

/** The marks keep a template from being carried out again by whoever gets the answer. */
function quoted(text: string): string {
  const shown = text.length > longestQuote ? `${text.slice(0, longestQuote).toWellFormed()}\n[…]` : text;
  return `Your message:\n\n${shown.trimEnd().replace(/^/gm, '> ')}`;
}

/** The daemon's own answers. Each is stored with the record of its message, and sent from there. */
@Injectable()
export class Replies {
  constructor(
    private readonly store: Store,
    private readonly setup: Setup,
    private readonly mailer: Mailer,
    private readonly tokens: ThreadTokens,
    private readonly vault: Vault,
    private readonly metrics: MailMetrics,
  ) {}

  /** Undefined leaves the record's reply as it is: a retry that fails again has nothing new to say. */
  plan(attempt: Attempt, { outcome, entries, answer }: Verdict, original: Original): PlannedReply | undefined {
    if (attempt.isRetry && outcome === 'kept') return undefined;
    if (attempt.silence !== undefined) return { state: 'withheld', reason: attempt.silence };
    // SMTP's refusal has told the true sender, and the address in the header can be somebody else's.
    const isRefused = original.raw.oversized && cameBySmtp(original.raw);
    if (!answer || isRefused) return { state: 'none' };

    const { config } = this.setup;
    const { raw, heading, text, redact } = original;
    const [route, withOriginal] = answer.succeeded
      ? [config.replySuccess, config.includeOriginalOnSuccess]
      : [config.replyFailure, config.includeOriginalOnFailure];
    if (route.kind === 'discard') return { state: 'none' };
    const to = route.kind === 'address' ? route.address : heading.replyAddress;
    if (to === undefined) return { state: 'failed', reason: 'The message names no address to answer.' };

    const parts = [
      route.kind === 'address' && `This answers mail from ${heading.replyAddress ?? 'an unknown sender'}.`,
      answer.text,
      withOriginal && text !== undefined && quoted(redact(text)),
    ];
    const letter = this.vault.sealLetter(attempt.id, {
      id: `${randomUUID()}.${this.tokens.of(entries.length === 1 ? entries[0] : undefined)}`,
      sender: this.store.settings.mailFrom,
      to,
      replyTo: ownAddress(config, heading, raw),
      subject: replySubject(excerpt(redact(heading.subject), 255)),
      text: `${parts.filter(Boolean).join('\n\n')}\n`,
      time: secondsNow(),
      references: threadOf(heading),
      headers: { 'Auto-Submitted': 'auto-replied' },
    });
    return { state: 'due', letter };
  }

  async sendDue(mailbox: string, signal: AbortSignal): Promise<void> {
    for (let more = true; more && !signal.aborted;) {
      const due = await this.store.database.work((work) => dueReplies(work, mailbox, atOnce));
      await Promise.all(due.map((reply) => this.#send(reply)));
      more = due.length === atOnce;
    }
  }

  async #send(reply: DueReply): Promise<void> {
    const { database } = this.store;
    const letter = this.vault.openLetter(reply.id, reply.letter);
    let failure = letter ? undefined : sealedElsewhere;
    try {
      if (letter) await this.mailer.send(letter);
    } catch (thrown) {
      const reason = reasonOf(thrown);
      if (!(thrown instanceof Refusal) && reply.tries + 1 < mostTries) {
        return database.work((work) => postponeReply(work, reply, reason, Math.min(2 ** reply.tries, 3600)));
      }
      failure = reason;
    }
    await database.work((work) => finishReply(work, reply, failure));
    this.metrics.countReply(failure === undefined ? 'sent' : 'failed');
  }
}
