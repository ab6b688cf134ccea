import type { Call } from './call.js';

/** The mail of a `failing` mailbox waits. No daemon is reading an `unattended` one. */
export type MailboxState = 'working' | 'failing' | 'unattended';

export interface MailboxStatus {
  /** Its URL, without any secret. */
  readonly name: string;
  readonly state: MailboxState;
  /** Why it is failing. */
  readonly reason?: string;
  /** When it was last read without a failure. */
  readonly readTime?: number;
  /** When its latest message came. */
  readonly mailTime?: number;
  /** The messages on record, and those of them that are kept. */
  readonly mailCount: number;
  readonly keptCount: number;
}

export const mailOutcomes = ['waiting', 'created', 'noted', 'queried', 'ignored', 'kept', 'discarded'] as const;
export type MailOutcome = (typeof mailOutcomes)[number];

/** What became of the daemon's own answer. `withheld` also covers the notifications that the message sets off. */
export type MailReply = 'none' | 'due' | 'sent' | 'withheld' | 'failed';

export interface MailedEntry {
  readonly schema: string;
  readonly entryId: string;
}

/** The record of one incoming message, however often it was seen. */
export interface Mail {
  readonly id: number;
  readonly mailbox: string;
  readonly receiveTime: number;
  /** As the message claims. */
  readonly sender: string;
  readonly subject: string;
  /** In bytes. */
  readonly size: number;
  readonly outcome: MailOutcome;
  /** Why it is kept, waiting or ignored, or what was unusual about it. */
  readonly reason?: string;
  /** Those that it made or added to. */
  readonly entries: readonly MailedEntry[];
  readonly reply: MailReply;
  /** Why the reply is still due, was withheld or failed. */
  readonly replyReason?: string;
}

/** What can be shown of a kept message. */
export interface MailContent {
  /** With passwords removed. */
  readonly text: string;
  readonly attachments: readonly { readonly name: string; readonly size: number }[];
}

/** Some kept messages, or else all. */
export interface MailChoice {
  readonly ids: readonly number[];
  readonly allKept?: boolean;
}

/** For administrators. Without a mail daemon, each is refused with `notConfigured`. */
export interface MailCalls {
  listMailboxes: Call<object, { mailboxes: readonly MailboxStatus[] }>;
  /** Newest first. */
  listMails: Call<
    { outcome?: MailOutcome; mailbox?: string; pageSize?: number; pageToken?: string },
    { mails: readonly Mail[]; nextPageToken?: string }
  >;
  getMail: Call<{ id: number }, { mail: Mail; content?: MailContent }>;
  /** `index` counts the attachments of `content` from 0. */
  getMailAttachment: Call<{ id: number; index: number }, { name: string; content: Uint8Array }>;
  /** The messages are `waiting` until the daemon has worked them again. */
  retryMails: Call<MailChoice, { count: number }>;
  discardMails: Call<MailChoice, { count: number }>;
}
