import type { ServerUnaryCall } from '@grpc/grpc-js';
import { fromMetadata } from '@redress/api';
import type { CallContext } from '@redress/model';

export type GrpcCall = Pick<ServerUnaryCall<Buffer, Buffer>, 'metadata' | 'cancelled' | 'getDeadline'> & {
  once(event: 'cancelled', listener: () => void): unknown;
};

export class GrpcCallContext implements CallContext {
  readonly token;
  readonly locale;
  readonly deadline;
  // Private to JavaScript too, so that a context in a log does not bring the call's headers along.
  readonly #call: GrpcCall;
  #abort?: AbortController;
  #answered = false;

  constructor(call: GrpcCall) {
    ({ token: this.token, locale: this.locale } = fromMetadata(call.metadata));
    const deadline = Number(call.getDeadline());
    this.deadline = Number.isFinite(deadline) ? deadline : undefined;
    this.#call = call;
  }

  /** Made on demand, as most calls never ask. A copy made by spreading does not have it. */
  get signal(): AbortSignal {
    if (!this.#abort) {
      const abort = (this.#abort = new AbortController());
      const cancel = () => {
        if (!this.#answered) abort.abort();
      };
      if (this.#call.cancelled) cancel();
      else this.#call.once('cancelled', cancel);
    }
    return this.#abort.signal;
  }

  /** Tells the call's work to end, though the caller is still there. */
  abort(): void {
    (this.#abort ??= new AbortController()).abort();
  }

  /** grpc-js also says "cancelled" at the end of every call that went well. */
  markAnswered(): void {
    this.#answered = true;
  }
}
