import { createHash } from 'node:crypto';
import type { RawMessage } from '../mailboxes/mailbox.js';
import { automaticOf } from './automatic.js';
import { isMessage, readBody } from './body.js';
import { oneLine } from './character-sets.js';
import { isAddress, type Header } from './headers.js';
import { newTextOf } from './new-text.js';
import { Allowance, headerOf, splitMessage, Unreadable, type Part } from './parts.js';
import type { Heading, Reading } from './plain-message.js';

const mostReferences = 100;
const mostRecipients = 200;
/** Those that the sender writes. Servers add others on the way, which differ from one delivery to the next. */
const sendersHeaders = ['message-id', 'date', 'from', 'to', 'cc', 'subject'];

/** Never rejects: whatever goes wrong is the reason why the message cannot be read. */
export async function readMessage(raw: RawMessage): Promise<Reading> {
  const content = normalised(raw.content);
  const header = headerOf(content);
  let root: Part | undefined;
  try {
    assertIsMail(raw, header);
    const allowance = new Allowance();
    root = await splitMessage(content, allowance);
    const { text: ownText, forwards, attachments } = await readBody(root, allowance);
    const heading = headingOf(raw, content, header, root);
    const withForwards = (text: string) => [text, ...forwards].filter(Boolean).join('\n\n');
    const newText = withForwards(newTextOf(ownText, heading.subject));
    return { kind: 'read', message: { ...heading, text: withForwards(ownText), newText, ownText, attachments } };
  } catch (thrown) {
    const reason =
      thrown instanceof Unreadable ? thrown.message : `It could not be parsed (${oneLine(String(thrown))}).`;
    return { kind: 'unreadable', reason, heading: headingOf(raw, content, header, root) };
  }
}

/** Without what editors and delivery programs put before the header. */
function normalised(content: Buffer): Buffer {
  const [lead = ''] = /^(\xef\xbb\xbf)?[\r\n]*/.exec(content.toString('latin1', 0, 100)) ?? [];
  return content.subarray(lead.length);
}

function assertIsMail({ content, size, oversized }: RawMessage, header: Header): void {
  if (oversized) {
    throw new Unreadable(`The message has ${size} bytes, and the limit is ${oversized.limit}. ${oversized.fate}`);
  }
  if (content.length === 0) throw new Unreadable('The message is empty.');
  if (!['from', 'to', 'subject', 'message-id'].some((name) => header.has(name))) {
    throw new Unreadable('This is not a mail message: it has no From, To, Subject or Message-ID header.');
  }
}

function headingOf(raw: RawMessage, content: Buffer, header: Header, root: Part | undefined): Heading {
  const { envelope } = raw;
  const addresses = (name: string) => header.people(name).map(({ address }) => address);
  const [from] = header.people('from');
  const sender = envelope.from !== undefined && isAddress(envelope.from) ? [envelope.from] : addresses('return-path');
  const automatic = automaticOf(header, envelope.from, root);

  const returned =
    automatic?.kind === 'bounce'
      ? root?.children.find((it) => isMessage(it) || it.type.endsWith('headers'))
      : undefined;
  const references = [
    ...header.messageIds('references'),
    ...header.messageIds('in-reply-to'),
    ...(returned ? headerOf(returned.content).messageIds('message-id') : []),
  ];
  const recipients = [
    ...envelope.to.filter(isAddress),
    ...['delivered-to', 'x-original-to', 'to', 'cc'].flatMap(addresses),
  ];
  const distinct = [...new Set(references.reverse())].reverse();

  return {
    fingerprint: fingerprintOf(raw, content, header),
    isIdentified: isIdentified(header),
    messageId: header.messageIds('message-id')[0],
    // The first names the thread, and the last ones what is answered.
    references: distinct.filter((_, at) => at === 0 || at > distinct.length - mostReferences),
    subject: header.text('subject'),
    from: from && { ...from, address: from.address.toLowerCase() },
    replyAddress: addresses('reply-to')[0] ?? from?.address ?? sender[0],
    recipients: [...new Set(recipients)].slice(0, mostRecipients),
    automatic,
  };
}

const isIdentified = (header: Header) => header.has('message-id') || header.has('date');

/** Line ends and the quoting of "From " depend on the mailbox, so they do not count. */
function fingerprintOf({ oversized }: RawMessage, content: Buffer, header: Header): string {
  const text = content.toString('latin1').replaceAll('\r', '');
  // Otherwise, only what servers added tells one message from another with the same words.
  const start = isIdentified(header) ? text.indexOf('\n\n') : 0;
  const body = (oversized && isIdentified(header)) || start < 0 ? '' : text.slice(start);
  return createHash('sha256')
    .update(JSON.stringify(sendersHeaders.map((name) => header.raw(name).map(oneLine))))
    .update(body.replace(/^>+From /gm, 'From ').trimEnd(), 'latin1')
    .digest('hex');
}
