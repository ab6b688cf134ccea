import type { Mail, MailboxStatus, MailCalls, MailChoice, MailContent, MailedEntry } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';

const mailbox = map.message<MailboxStatus, wire.MailboxStatus>({
  name: map.text,
  state: map.enumeration(wire.MailboxState),
  reason: map.nonEmptyText,
  readTime: map.optional(map.timestamp),
  mailTime: map.optional(map.timestamp),
  mailCount: map.count,
  keptCount: map.count,
});

const outcome = map.enumeration(wire.MailOutcome);

const mail = map.message<Mail, wire.Mail>({
  id: map.count64,
  mailbox: map.text,
  receiveTime: map.timestamp,
  sender: map.text,
  subject: map.text,
  size: map.count,
  outcome,
  reason: map.nonEmptyText,
  entries: map.list(map.message<MailedEntry, wire.MailedEntry>({ schema: map.text, entryId: map.text })),
  reply: map.enumeration(wire.MailReply),
  replyReason: map.nonEmptyText,
});

const content = map.message<MailContent, wire.MailContent>({
  text: map.prose,
  attachments: map.list(
    map.message<MailContent['attachments'][number], wire.MailAttachment>({ name: map.text, size: map.count }),
  ),
});

const choice = map.message<MailChoice, wire.RetryMailsRequest>({ ids: map.list(map.count64), allKept: map.option });
const counted = { count: map.count, messages };

export const mailService = service<MailCalls, wire.MailServiceDefinition>(wire.MailServiceDefinition, 'mail-daemon', {
  listMailboxes: { request: map.message({}), response: map.message({ mailboxes: map.list(mailbox), messages }) },
  listMails: {
    request: map.message({ outcome: map.optionalEnum(outcome), mailbox: map.nonEmptyText, ...pageRequest }),
    response: map.message({ mails: map.list(mail), ...pageResponse }),
  },
  getMail: {
    request: map.message({ id: map.count64 }),
    response: map.message({ mail, content: map.optional(content), messages }),
  },
  getMailAttachment: {
    request: map.message({ id: map.count64, index: map.count }),
    response: map.message({ name: map.text, content: map.bytes, messages }),
  },
  retryMails: { request: choice, response: map.message(counted) },
  discardMails: { request: choice, response: map.message(counted) },
});
