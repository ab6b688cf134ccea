import type { Locale } from '../locale.js';
import type { Message } from '../messages.js';

/** What comes with every call, whatever carried it. */
export interface CallContext {
  readonly token: string | undefined;
  readonly locale: Partial<Locale>;
  /** When the caller stops waiting, in milliseconds since 1970. */
  readonly deadline: number | undefined;
  /** Aborted if the caller goes away before the answer. */
  readonly signal: AbortSignal;
}

/** A success, with its notes and warnings. A failure is a `Refusal`. */
export interface Outcome {
  readonly messages: readonly Message[];
}

export type Call<Request, Response = object> = (context: CallContext, request: Request) => Promise<Response & Outcome>;
