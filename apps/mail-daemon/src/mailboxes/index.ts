export { mailboxUrlOf } from './mailbox-url.js';
export type * from './mailbox.js';
export { openMailbox, type MailboxRequest } from './open-mailbox.js';
