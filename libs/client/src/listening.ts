import { heartbeatSeconds, messageNumbers, refusal, Refusal, type Listening, type Notification } from '@redress/model';
import { sleep } from './sleep.js';
import type { ClientCalls } from './session.js';

export interface ListenOptions extends Listening {
  /** Ends the listening. */
  readonly signal?: AbortSignal;
  /** Called at each registration: the first, and each one after an interruption. */
  readonly onRegistered?: () => void;
  /** Called when a registration is lost, before the attempts to get it back. */
  readonly onInterrupted?: (cause: Refusal) => void;
}

const { authenticationFailed, busy, cannotConnect, internalError, timedOut } = messageNumbers;
// A connection that breaks in the middle of a message is reported as an internal error.
const passing: readonly number[] = [cannotConnect, timedOut, busy, internalError];

const silenceSeconds = 3 * heartbeatSeconds;
const longestPause = 3000;

/** One registration. It fails if the server falls silent, as it does behind a link that has died unnoticed. */
async function* register(calls: ClientCalls, request: Listening, signal: AbortSignal) {
  const silence = new AbortController();
  const giveUp = () => silence.abort(refusal('timedOut', `The server has been silent for ${silenceSeconds} seconds.`));
  const stream = calls.receiveNotifications(request, { signal: AbortSignal.any([signal, silence.signal]) });
  let timer = setTimeout(giveUp, silenceSeconds * 1000);
  try {
    for await (const { notifications } of stream) {
      clearTimeout(timer);
      yield notifications;
      timer = setTimeout(giveUp, silenceSeconds * 1000);
    }
  } finally {
    clearTimeout(timer);
  }
}

/** One registration after another, each from where the last one ended. Only the first must succeed at once. */
export async function* listen(
  calls: ClientCalls,
  options: ListenOptions & { readonly signal: AbortSignal },
): AsyncGenerator<readonly Notification[]> {
  const { place, signal, onRegistered, onInterrupted } = options;
  let { afterId } = options;
  let begun = false;

  for (let pause = 0; ; pause = Math.min(pause * 2 + 100, longestPause)) {
    let registered = false;
    try {
      // At random, so that the listeners of a server that restarts do not all come back at once.
      await sleep(pause * (0.5 + Math.random() / 2), signal);
      for await (const batch of register(calls, { afterId, place }, signal)) {
        if (!registered) onRegistered?.();
        [begun, registered, pause] = [true, true, 0];
        afterId = batch.at(-1)?.id ?? afterId;
        if (batch.length > 0) yield batch;
      }
    } catch (thrown) {
      if (signal.aborted) return;
      if (!begun || !(thrown instanceof Refusal)) throw thrown;
      // A token that ends during a stream is replaced when the next one opens, if the client has the password.
      if (!passing.includes(thrown.number) && !(registered && thrown.number === authenticationFailed)) throw thrown;
      if (registered) onInterrupted?.(thrown);
    }
  }
}
