import { mailOutcomes } from '@redress/model';
import fc from 'fast-check';
import { among, answer, name, on, page, paging, shape, size, some, text, time } from './basics.js';

const outcome = among(...mailOutcomes);
const mailbox = shape(
  { name: text, state: among('working', 'failing', 'unattended'), mailCount: size, keptCount: size },
  { reason: name, readTime: time, mailTime: time },
);
const mail = shape(
  {
    id: size,
    mailbox: text,
    receiveTime: time,
    sender: text,
    subject: text,
    size,
    outcome,
    entries: some(shape({ schema: text, entryId: text })),
    reply: among('none', 'due', 'sent', 'withheld', 'failed'),
  },
  { reason: name, replyReason: name },
);
const content = shape({ text, attachments: some(shape({ name: text, size })) });
const onSomeMails = [shape({ ids: some(size) }, { allKept: on }), answer({ count: size })];

export const calls = {
  listMailboxes: [shape({}), answer({ mailboxes: some(mailbox) })],
  listMails: [shape({}, { ...paging, outcome, mailbox: name }), page({ mails: some(mail) })],
  getMail: [shape({ id: size }), answer({ mail }, { content })],
  getMailAttachment: [shape({ id: size, index: size }), answer({ name: text, content: fc.uint8Array() })],
  retryMails: onSomeMails,
  discardMails: onSomeMails,
  openServiceSession: [shape({ login: text }), answer({ token: text, expireTime: time })],
};
