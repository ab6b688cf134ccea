import { Metadata, status, type StatusObject } from '@grpc/grpc-js';
import { error, excerpt, limits, messageNumbers, Refusal, type Message } from '@redress/model';
import { messages as messageList } from './areas/messages.js';
import { detailsKey, listType, messagesInDetails } from './failure-details.js';
import { Failure, StatusList } from './generated/index.redress.v1.js';
import { statusCodeOf } from './status-codes.js';

// Most clients drop a call whose trailers pass 8 KB. The summary travels twice, once percent-encoded, and the details
// grow by a third in base64: 1,200 + (400 + 4,400) * 4 / 3, and some 400 for names and framing.
const summaryBytes = 400;
const listBytes = 4400;
const noteBytes = 80;
const textBytes = 2000;

function cut(text: string, bytes: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(bytes));
  if (read === text.length) return text;
  return `${text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes - 3)).read)}…`;
}

function shortened({ type, number, text, schema, field, value }: Message): Message {
  const part = (subject: string | undefined, bytes: number) => subject && cut(subject, bytes);
  return {
    type,
    number,
    text: cut(text, textBytes),
    schema: part(schema, 800),
    field: part(field, 800),
    value: part(value, 400),
  };
}

const encodeList = (messages: readonly Message[]) =>
  StatusList.encode({ messages: messageList.toWire(messages) }).finish();

/** As many as fit. A list that was cut once fits whole, so it passes a proxy unchanged. */
function fitting(messages: readonly Message[]): Message[] {
  const kept: Message[] = [];
  let size = 0;
  let keptWithNote = 0;
  for (const message of messages) {
    const short = shortened(message);
    size += encodeList([short]).length;
    if (size > listBytes) {
      const leftOut = messages.length - keptWithNote;
      const text = leftOut === 1 ? '1 more message was left out.' : `${leftOut} more messages were left out.`;
      return [...kept.slice(0, keptWithNote), { type: 'note', number: messageNumbers.messagesLeftOut, text }];
    }
    kept.push(short);
    if (size <= listBytes - noteBytes) keptWithNote = kept.length;
  }
  return kept;
}

/** What a grpc-js handler fails with. */
export function toGrpcError(refusal: Refusal): Error & StatusObject {
  const code = statusCodeOf(refusal.number);
  const details = cut(refusal.message, summaryBytes).toWellFormed();
  const list = { typeUrl: listType, value: encodeList(fitting(refusal.messages)) };
  const metadata = new Metadata();
  metadata.set(detailsKey, Buffer.from(Failure.encode({ code, message: details, details: [list] }).finish()));
  return Object.assign(new Error(details), { code, details, metadata });
}

function messagesIn(metadata: Metadata | undefined): readonly Message[] {
  const [bytes] = metadata?.get(detailsKey) ?? [];
  return bytes instanceof Uint8Array ? messagesInDetails(bytes) : [];
}

/** grpc-js wraps the reason for a failed connection in words about its own workings. */
const causeIn = (details: string) =>
  /\bE[A-Z_]{4,}\b/.exec(details)?.[0] ?? /Last error: ([^(.]*[^(. ])/.exec(details)?.[1] ?? details;

function transportMessage({ code, details = '' }: Partial<StatusObject>, server: string | undefined): Message {
  const who = server === undefined ? 'The server' : `The server at ${server}`;
  const reason = excerpt(details);
  switch (code) {
    case status.UNAVAILABLE:
    case status.CANCELLED:
      return error('cannotConnect', `${who} cannot be reached (${excerpt(causeIn(details))}).`);
    case status.DEADLINE_EXCEEDED:
      return error('timedOut', `${who} did not answer in time.`);
    case status.RESOURCE_EXHAUSTED:
      return error(
        'pastLimit',
        `The call is past a limit; a request can hold ${limits.requestBytes} bytes (${reason}).`,
      );
    case status.UNAUTHENTICATED:
      return error('authenticationFailed', `${who} did not accept the login (${reason}).`);
    case status.UNIMPLEMENTED:
      return error('unsupported', `${who} does not offer this call (${reason}).`);
    default:
      return error('internalError', `${who} failed (${reason}).`);
  }
}

/** The refusal that a failed call carries. A failure of the transport becomes one too, and names `server`. */
export function fromGrpcError(failure: Partial<StatusObject>, server?: string): Refusal {
  const messages = messagesIn(failure.metadata);
  return messages.length > 0
    ? new Refusal(messages)
    : new Refusal([transportMessage(failure, server)], { cause: failure });
}
