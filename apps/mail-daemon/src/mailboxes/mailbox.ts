export interface Envelope {
  /** SMTP's MAIL FROM, or the address in an mbox's "From " line. Empty for the null sender of a bounce. */
  readonly from: string | undefined;
  /** SMTP's RCPT TO, with any "+tag". Other sources know none. */
  readonly to: readonly string[];
}

export interface RawMessage {
  /** The message as it came or, if it is `oversized`, no more than its header. */
  readonly content: Buffer;
  /** Of the whole message, in bytes. */
  readonly size: number;
  readonly envelope: Envelope;
  /** Set past the size limit. Such a message is never deleted: `fate` is a sentence that says where it is to be found. */
  readonly oversized?: { readonly limit: number; readonly fate: string };
}

export const cameBySmtp = ({ envelope }: RawMessage): boolean => envelope.to.length > 0;

/**
 * Resolves once the message is safe elsewhere; only then is it removed or acknowledged. If it rejects, the message
 * stays and comes again later, and the others go on. After a kill a message can come again although this had resolved.
 *
 * Stored messages come one at a time, oldest first. Over SMTP, several can come at once.
 */
export type MessageHandler = (message: RawMessage) => Promise<void>;

export interface Round {
  readonly taken: number;
  /** Those that the handler rejected. */
  readonly failed: number;
}

export type MailboxKind = 'imap' | 'maildir' | 'mbox' | 'smtp';

export interface MailboxStatus {
  /** `idle` before the first look and after `stop`; `down` while the mailbox cannot be reached or read. */
  readonly state: 'idle' | 'up' | 'down';
  /** Why it is down, or why a message had to stay in the latest round. Holds no secret. */
  readonly problem: string | undefined;
  /** When it was last read to its end, or SMTP last had a message. */
  readonly checkedAt: Date | undefined;
  /** How many messages the latest round left behind. */
  readonly waiting: number;
}

export interface Mailbox {
  readonly kind: MailboxKind;
  /** Its URL without secrets or options: fit for a log, and the same on every replica. */
  readonly name: string;
  /** Takes mail until `stop`: at once, when told of new mail, and at each interval. Failures are retried, never thrown. */
  start(): void;
  /**
   * Takes what is there now, after any round under way, and needs no `start`. For SMTP, it begins to listen.
   * Rejects, with no secret in the error, if the mailbox is down.
   */
  poll(): Promise<Round>;
  status(): MailboxStatus;
  /** Waits for the messages in hand, and lets go of connections, ports and locks. It can be started again. */
  stop(): Promise<void>;
}

/** Pino's loggers fit. */
export interface MailboxLog {
  debug(text: string): void;
  warn(text: string): void;
}
