import { Injectable } from '@nestjs/common';
import { readMailTemplates, type TemplateBlock } from '@redress/formats';
import { ThreadTokens, type ThreadedEntry } from '@redress/mail';
import { entriesByMessageId, Store } from '@redress/store';
import type { PlainMessage, Reading } from '../messages/index.js';
import { Templates } from '../templates/templates.js';
import { Tickets } from '../tickets/tickets.js';
import { senderOf } from './ledger.js';
import type { Redact } from './redaction.js';
import { kept, type Attempt, type Verdict } from './verdict.js';

/** What ties a message to earlier mail. */
interface Ties {
  /** It answers mail of ours, or follows up one that its sender sent us. */
  readonly isFollowUp: boolean;
  /** Those that such mail was about, the nearest first. */
  readonly entries: readonly ThreadedEntry[];
}

/** Decides what a message is, and has it carried out. */
@Injectable()
export class Triage {
  constructor(
    private readonly store: Store,
    private readonly tokens: ThreadTokens,
    private readonly templates: Templates,
    private readonly tickets: Tickets,
  ) {}

  async judge(attempt: Attempt, reading: Reading, redact: Redact): Promise<Verdict> {
    if (reading.kind === 'unreadable') {
      // The reason can say where on the server the message lies.
      return kept(reading.reason, 'Your message could not be read: it is damaged, encrypted or too large.');
    }
    const { message } = reading;
    const ties = await this.#tiesOf(message);
    const blocks = requestsIn(message, ties);
    if (blocks.length > 0) return this.templates.carryOut(attempt, message, blocks, redact);

    if (message.automatic && this.tokens.in(message.messageId ?? '').length > 0) {
      return { outcome: 'ignored', reason: 'This install sent it.', entries: [] };
    }
    // A ticket or a note could set off more mail, to any address.
    if (attempt.isLimited) return kept(attempt.silence ?? '');
    return this.tickets.file(attempt, message, ties.entries, redact);
  }

  /** A Message-ID of the sender's own can be guessed, so it counts only from the address that used it. */
  async #tiesOf(message: PlainMessage): Promise<Ties> {
    const { references, subject, text } = message;
    const own =
      references.length > 0
        ? await this.store.database.work((work) => entriesByMessageId(work, senderOf(message), references))
        : undefined;
    const entries = [
      ...references.toReversed().flatMap((id) => [...this.tokens.in(id), ...(own?.get(id) ?? [])]),
      ...this.tokens.in(subject),
      ...this.tokens.in(text),
    ];
    return { isFollowUp: entries.length > 0 || Boolean(own?.size), entries };
  }
}

/** What a follow-up or a responder quotes has been carried out before. A bounce is nothing but a quote. */
function requestsIn({ automatic, ownText, newText }: PlainMessage, { isFollowUp }: Ties): TemplateBlock[] {
  if (automatic && automatic.kind !== 'generated') return [];
  const blocks = readMailTemplates(ownText);
  if (!isFollowUp && !automatic) return blocks;
  const fresh = isFollowUp ? readMailTemplates(newText).filter(({ isQuoted }) => !isQuoted).length : Infinity;
  return blocks.filter(({ isQuoted }) => !isQuoted).slice(0, fresh);
}
