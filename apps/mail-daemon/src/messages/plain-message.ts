export interface Person {
  /** In lower case, and safe in a header. Anyone can claim any address. */
  readonly address: string;
  /** On one line. Can be empty. */
  readonly name: string;
}

export interface MailAttachment {
  /** Never empty, and without folders or control characters. */
  readonly name: string;
  readonly contentType: string;
  readonly content: Buffer;
  /** Shown within the text, as a pasted screenshot or a logo is. The text names it as `[image: NAME]`. */
  readonly isInline: boolean;
}

/** Mail that no person wrote, which must never be answered. */
export interface Automatic {
  /** A `reply` answers our mail (out of office); `generated` mail (monitoring, lists) answers nothing. */
  readonly kind: 'bounce' | 'reply' | 'generated';
  /** A sentence that names the sign, and for a bounce what failed. */
  readonly reason: string;
}

/** No string in a heading or a message holds a NUL or a lone surrogate, so PostgreSQL and protobuf take them all. */
export interface Heading {
  /**
   * SHA-256 in hex. The same whenever this message is seen, by whatever route, and different for another message that
   * has the same Message-ID.
   */
  readonly fingerprint: string;
  /** It has a Message-ID or a Date. Without either, another message can be the same to the last byte. */
  readonly isIdentified: boolean;
  /** With its angle brackets, and safe in a header. */
  readonly messageId: string | undefined;
  /** The ids in In-Reply-To and References, or of the mail that bounced: each once, the oldest first, the parent last. */
  readonly references: readonly string[];
  /** On one line. Can be empty. */
  readonly subject: string;
  readonly from: Person | undefined;
  /** Where an answer goes: Reply-To, else From, else the envelope's sender. */
  readonly replyAddress: string | undefined;
  /** From the envelope, Delivered-To, X-Original-To, To and Cc: each once, with any "+tag", in the case as written. */
  readonly recipients: readonly string[];
  readonly automatic: Automatic | undefined;
}

export interface PlainMessage extends Heading {
  /** All the text, with "\n" between lines, flowed lines joined, HTML converted, and attached messages spelled out. */
  readonly text: string;
  /** `text` without what it quotes of earlier mail. A forwarded message stays. Empty if nothing is new. */
  readonly newText: string;
  /** `text` without attached messages: the place to look for templates. */
  readonly ownText: string;
  /** Those of attached messages too. */
  readonly attachments: readonly MailAttachment[];
}

export type Reading =
  | { readonly kind: 'read'; readonly message: PlainMessage }
  /** Too large, not mail, cut short, encrypted or nested past reason. `heading` has what could be made out. */
  | { readonly kind: 'unreadable'; readonly reason: string; readonly heading: Heading };
