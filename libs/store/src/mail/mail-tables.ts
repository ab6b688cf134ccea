import { EntitySchema } from 'typeorm';

const schema = 'redress';
const text = { type: 'text' } as const;
const optionalText = { type: 'text', nullable: true } as const;
const optionalTime = { type: 'timestamptz', nullable: true } as const;

// The mail daemon writes these two. The notification server reads them, to keep its mail in threads.

const mailboxes = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'mailboxes',
  columns: {
    name: { ...text, primary: true },
    address: optionalText,
    // The schema whose entries take replies.
    schemaId: { type: 'integer', name: 'schema_id', nullable: true },
    problem: optionalText,
    readTime: { ...optionalTime, name: 'read_time' },
    attendedUntil: { type: 'timestamptz', name: 'attended_until' },
  },
});

/** The ledger: one row for each message, made before any work on it. */
const mails = new EntitySchema<Record<string, unknown>>({
  schema,
  name: 'mails',
  columns: {
    id: { type: 'bigint', primary: true, generated: 'increment' },
    mailbox: text,
    fingerprint: text,
    receiveTime: { type: 'timestamptz', name: 'receive_time' },
    size: { type: 'integer' },
    subject: text,
    sender: text,
    replyAddress: { ...optionalText, name: 'reply_address' },
    // The address of ours that it was sent to.
    recipient: optionalText,
    messageId: { ...optionalText, name: 'message_id' },
    // The References of an answer to it.
    thread: { ...text, array: true },

    outcome: text,
    reason: optionalText,
    failures: { type: 'integer' },
    // It came when its sender was past the limit.
    limited: { type: 'boolean' },
    // Why it must not be answered.
    silence: optionalText,
    // As whom it was worked, between the two times.
    users: { ...text, array: true },
    workTime: { ...optionalTime, name: 'work_time' },
    settleTime: { ...optionalTime, name: 'settle_time' },
    entries: { type: 'jsonb' },
    // Sealed, and there only while the message is kept or being retried.
    original: { type: 'bytea', nullable: true },

    reply: text,
    replyReason: { ...optionalText, name: 'reply_reason' },
    replyTries: { type: 'integer', name: 'reply_tries' },
    replyTime: { ...optionalTime, name: 'reply_time' },
    // Sealed, and there only while the reply is due.
    letter: { type: 'bytea', nullable: true },
  },
  indices: [
    { name: 'mails_fingerprint', columns: ['mailbox', 'fingerprint'], unique: true },
    { name: 'mails_sender', columns: ['sender', 'receiveTime'] },
    { name: 'mails_reply_address', columns: ['replyAddress', 'receiveTime'] },
    { name: 'mails_time', columns: ['receiveTime'] },
    { name: 'mails_outcome', columns: ['outcome', 'id'] },
    { name: 'mails_replies', columns: ['replyTime'], where: 'letter IS NOT NULL' },
  ],
});

export const mailTables = [mailboxes, mails];
