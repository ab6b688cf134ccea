/** Where the answer to a template goes. */
export type ReplyRoute =
  { readonly kind: 'sender' } | { readonly kind: 'discard' } | { readonly kind: 'address'; readonly address: string };

export type OAuth2 =
  | { readonly kind: 'token'; readonly accessToken: string }
  | {
      readonly kind: 'endpoint';
      readonly tokenUrl: string;
      readonly clientId: string;
      readonly clientSecret: string | undefined;
      /** Without one, the client's own credentials are the grant. */
      readonly refreshToken: string | undefined;
      readonly scope: string | undefined;
    };

/** What becomes of ordinary mail. A field is given by its name, or by its id in digits. Undefined: the file is silent. */
export interface TicketConfig {
  readonly schema: string | undefined;
  /** The service user. */
  readonly user: string | undefined;
  readonly subjectField: string | undefined;
  readonly bodyField: string | undefined;
  readonly senderAddressField: string | undefined;
  readonly senderNameField: string | undefined;
  readonly diaryField: string | undefined;
  /** Filled in this order. */
  readonly attachmentFields: readonly string[];
  /** Given to every new ticket. */
  readonly values: readonly { readonly field: string; readonly value: string }[];
}

/** The configuration file of `armaild`. It holds secrets, so it must never be logged. */
export interface MailConfig {
  /** A mailbox's name (`ARSystem`), or a whole address. */
  readonly address: string;
  /** Further addresses that are ours. */
  readonly aliases: readonly string[];
  readonly defaultUser: string;
  readonly defaultPassword: string;
  readonly defaultSchema: string | undefined;
  readonly defaultServer: string | undefined;
  readonly requiredSchema: string | undefined;
  readonly requiredServer: string | undefined;
  readonly includeOriginalOnFailure: boolean;
  readonly includeOriginalOnSuccess: boolean;
  /** At least 5 in a file. */
  readonly pollSeconds: number;
  readonly replyFailure: ReplyRoute;
  readonly replySuccess: ReplyRoute;

  /** A URL, which can hold a password. */
  readonly mailbox: string | undefined;
  /** For IMAP, or what the SMTP listener demands, if the URL has none. */
  readonly mailboxUser: string | undefined;
  readonly mailboxPassword: string | undefined;
  readonly oauth2: OAuth2 | undefined;
  readonly ticket: TicketConfig;
  /** How many messages one sender may send in so many seconds. 0 messages: no limit. */
  readonly senderLimit: { readonly messages: number; readonly seconds: number };
  /** Of a whole message, in bytes. */
  readonly sizeLimit: number;
}

/** What holds without a file. */
export const defaultMailConfig: MailConfig = {
  address: 'ARSystem',
  aliases: [],
  defaultUser: 'Mailer daemon',
  defaultPassword: '',
  defaultSchema: undefined,
  defaultServer: undefined,
  requiredSchema: undefined,
  requiredServer: undefined,
  includeOriginalOnFailure: true,
  includeOriginalOnSuccess: true,
  pollSeconds: 300,
  replyFailure: { kind: 'sender' },
  replySuccess: { kind: 'sender' },
  mailbox: undefined,
  mailboxUser: undefined,
  mailboxPassword: undefined,
  oauth2: undefined,
  ticket: {
    schema: undefined,
    user: undefined,
    subjectField: undefined,
    bodyField: undefined,
    senderAddressField: undefined,
    senderNameField: undefined,
    diaryField: undefined,
    attachmentFields: [],
    values: [],
  },
  senderLimit: { messages: 20, seconds: 3600 },
  sizeLimit: 36 * 1024 * 1024,
};
