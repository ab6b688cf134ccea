import { messageNumbers, Refusal, type MailOutcome } from '@redress/model';
import type { TouchedEntry } from '@redress/store';

/** What the daemon has to say to a message. */
export interface Answer {
  readonly succeeded: boolean;
  readonly text: string;
}

/** What has become of a message. */
export interface Verdict {
  readonly outcome: Exclude<MailOutcome, 'waiting' | 'discarded'>;
  readonly reason?: string;
  readonly entries: readonly TouchedEntry[];
  readonly answer?: Answer;
}

/** One try at a message. */
export interface Attempt {
  /** Of the message's record. It makes the idempotency keys, so that no try repeats the writes of another. */
  readonly id: number;
  /** An administrator has asked for it. */
  readonly isRetry: boolean;
  /** Set for a retry of a message that has led to entries: why it was kept nevertheless. */
  readonly shortfall?: string;
  /** Its sender is past the limit. */
  readonly isLimited: boolean;
  /** Why it must not be answered. */
  readonly silence: string | undefined;
}

/** How long the daemon waits for a call, in milliseconds. */
export const callPatience = 120_000;

export const kept = (reason: string, apology?: string): Verdict => ({
  outcome: 'kept',
  reason,
  entries: [],
  answer: apology === undefined ? undefined : { succeeded: false, text: apology },
});

type Name = keyof typeof messageNumbers;

export const isRefusal = (thrown: unknown, ...names: Name[]): thrown is Refusal =>
  thrown instanceof Refusal && names.some((name) => messageNumbers[name] === thrown.number);

/** It says nothing against the message, which waits for as long as it lasts. */
export const isOutage = (thrown: unknown): boolean =>
  isRefusal(thrown, 'cannotConnect', 'timedOut', 'busy', 'uploadQuota', 'changedSinceRead');

/** A refusal of the request itself, which another try would meet again. Anything else is thrown on. */
export function finalRefusal(thrown: unknown): Refusal {
  if (!(thrown instanceof Refusal) || isOutage(thrown)) throw thrown;
  const isFault = [messageNumbers.internalError, messageNumbers.databaseFailed].some((it) => it === thrown.number);
  if (isFault) throw thrown;
  return thrown;
}

export const reasonOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : String(thrown));
