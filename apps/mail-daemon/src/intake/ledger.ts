import { Injectable } from '@nestjs/common';
import { excerpt, quote } from '@redress/model';
import {
  countRecentMail,
  recordActing,
  recordArrival,
  releaseFingerprint,
  Store,
  type LedgerRow,
} from '@redress/store';
import { cameBySmtp, type RawMessage } from '../mailboxes/mailbox.js';
import type { Heading } from '../messages/index.js';
import { Setup } from '../settings.js';
import { ownAddress } from './own-address.js';
import type { Redact } from './redaction.js';
import type { Attempt } from './verdict.js';

const longestThread = 20;

export const senderOf = ({ from, replyAddress }: Heading): string =>
  (from?.address ?? replyAddress ?? '').toLowerCase();

/** The References of an answer: the first names the thread, and the last ones what is answered. */
export function threadOf({ references, messageId }: Heading): string[] {
  const ids = [...references, ...(messageId ? [messageId] : [])];
  return ids.filter((_, at) => at === 0 || at > ids.length - longestThread);
}

/** Opens the record of a message, before anything is done about it. */
@Injectable()
export class Ledger {
  constructor(
    private readonly store: Store,
    private readonly setup: Setup,
  ) {}

  /** Undefined if the message has been seen before, and is safe. */
  open(mailbox: string, raw: RawMessage, heading: Heading, redact: Redact): Promise<LedgerRow | undefined> {
    const { config } = this.setup;
    const { messages, seconds } = config.senderLimit;
    const origin = { mailbox, sender: senderOf(heading), replyAddress: heading.replyAddress?.toLowerCase() };
    const tooMany = `${quote(origin.sender)} is past the Sender-Limit of ${messages} messages in ${seconds} s.`;

    return this.store.database.work(async (work) => {
      // A device can send the same bytes for each alarm, and no server on the way has added to them.
      if (cameBySmtp(raw) && !heading.isIdentified) await releaseFingerprint(work, mailbox, heading.fingerprint);
      const limited = messages > 0 && (await countRecentMail(work, origin, seconds)) >= messages;
      const reasons = [heading.automatic?.reason, limited && tooMany].filter(Boolean);
      return recordArrival(work, {
        ...origin,
        fingerprint: heading.fingerprint,
        size: Math.min(raw.size, 2 ** 31 - 1),
        subject: excerpt(redact(heading.subject), 255),
        recipient: ownAddress(config, heading, raw),
        messageId: heading.messageId,
        thread: threadOf(heading),
        limited,
        silence: reasons.length > 0 ? redact(reasons.join(' ')) : undefined,
      });
    });
  }

  /** Is due before a write, so that the notification server knows what its notifications answer. */
  actingAs({ id, silence }: Attempt, login: string): Promise<void> {
    return this.store.database.work((work) => recordActing(work, id, login, silence));
  }
}
