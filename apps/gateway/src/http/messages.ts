import { excerpt, messageNumbers, type Message } from '@redress/model';
import type { FastifyReply } from 'fastify';

/** A message as Remedy's REST API writes it. Some clients fail if a key is missing. */
interface Item {
  readonly messageType: string;
  readonly messageText: string;
  readonly messageAppendedText: string | null;
  readonly messageNumber: number;
}

/** Proxies commonly allow 4 KB for all headers together. */
const headerBytes = 3000;
const noteBytes = 150;

function appendedText({ number, schema, field, value }: Message): string | null {
  if (field === undefined) return value ?? schema ?? null;
  if (number === messageNumbers.requiredMissing) return field;
  const parts = number === messageNumbers.noSuchField ? [schema, `<${field}>`] : [schema, field, value];
  return parts.filter((part) => part !== undefined).join(' : ');
}

const itemOf = (message: Message): Item => ({
  messageType: message.type.toUpperCase(),
  messageText: message.text,
  messageAppendedText: appendedText(message),
  messageNumber: message.number,
});

/** Clients take the missing fields from the first such message alone, as a comma list. */
function withMissingFieldsJoined(messages: readonly Message[]): readonly Message[] {
  const missing = messages.filter(({ number, field }) => number === messageNumbers.requiredMissing && field);
  const [first] = missing;
  if (!first) return messages;
  const joined = {
    ...first,
    text: missing.map(({ text }) => text).join(' '),
    field: missing.map(({ field }) => field).join(', '),
  };
  return messages.flatMap((message) => (message === first ? joined : missing.includes(message) ? [] : message));
}

/** The error array. */
export const messagesBody = (messages: readonly Message[]): string =>
  JSON.stringify(withMissingFieldsJoined(messages).map(itemOf));

const asciiJson = (item: Item) =>
  JSON.stringify(item).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Short enough to fit in the header by itself, even with every character escaped. */
function headerItem(message: Message): string {
  const item = itemOf(message);
  const whole = asciiJson(item);
  if (whole.length <= headerBytes - noteBytes) return whole;
  const messageAppendedText = item.messageAppendedText && excerpt(item.messageAppendedText, 60);
  return asciiJson({ ...item, messageText: excerpt(item.messageText, 300), messageAppendedText });
}

/** Puts the notes and warnings of a success in `X-AR-Messages`: as many as fit, and a note on the rest. */
export function withMessages(reply: FastifyReply, messages: readonly Message[]): FastifyReply {
  if (messages.length === 0) return reply;
  const items: string[] = [];
  let room = headerBytes - noteBytes;
  for (const message of messages) {
    const item = headerItem(message);
    if (item.length > room) break;
    room -= item.length + 1;
    items.push(item);
  }
  const leftOut = messages.length - items.length;
  if (leftOut > 0) {
    const text = leftOut === 1 ? '1 more message was left out.' : `${leftOut} more messages were left out.`;
    items.push(headerItem({ type: 'note', number: messageNumbers.messagesLeftOut, text }));
  }
  return reply.header('x-ar-messages', `[${items.join(',')}]`);
}
