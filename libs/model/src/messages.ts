import { messageNumbers, type MessageName } from './message-numbers.js';

export type MessageType = 'note' | 'warning' | 'error';

/** What a message is about, for programs; its text says the same for people. */
export interface Subject {
  readonly schema?: string;
  readonly field?: string;
  readonly value?: string;
}

export interface Message extends Subject {
  readonly type: MessageType;
  readonly number: number;
  readonly text: string;
}

const messageOf =
  (type: MessageType) =>
  (name: MessageName, text: string, subject?: Subject): Message => ({
    type,
    number: messageNumbers[name],
    text,
    ...subject,
  });

export const error = messageOf('error');
export const warning = messageOf('warning');

const severities: Record<MessageType, number> = { error: 0, warning: 1, note: 2 };

/** The order of a status list: errors, warnings, notes. Messages of one type keep the order they are given in. */
export const bySeverity = (messages: readonly Message[]): Message[] =>
  messages.toSorted((a, b) => severities[a.type] - severities[b.type]);

/** A call that failed and changed nothing. Its number is that of its first error. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly messages: readonly Message[];
  readonly number: number;

  constructor(messages: readonly Message[], options?: ErrorOptions) {
    const sorted = bySeverity(messages);
    const errors = sorted.filter(({ type }) => type === 'error');
    super(errors.map(({ text }) => text).join(' '), options);
    this.messages = sorted;
    this.number = errors[0]?.number ?? messageNumbers.internalError;
  }
}

export const refusal = (name: MessageName, text: string, subject?: Subject): Refusal =>
  new Refusal([error(name, text, subject)]);

export function refuseOnError(messages: readonly Message[]): void {
  if (messages.some(({ type }) => type === 'error')) throw new Refusal(messages);
}

/** Runs one check among many: a refusal is added to `problems`, so that all faults are reported at once. */
export function collecting<T>(problems: Message[], check: () => T): T | undefined {
  try {
    return check();
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    for (const message of thrown.messages) problems.push(message);
    return undefined;
  }
}
