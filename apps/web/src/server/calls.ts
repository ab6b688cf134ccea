import { allServices, type Method } from '@redress/api/web';
import type { CallOptions, ClientCalls } from '@redress/client/web';
import { messageNumbers, Refusal } from '@redress/model';
import { bodyOf, responsesTo, unreachable } from './transport.js';

export const isLoggedOut = (thrown: unknown): boolean =>
  thrown instanceof Refusal && thrown.number === messageNumbers.authenticationFailed;

interface LoginKeeper {
  /** Is told that a call has found the login expired. */
  expire(): void;
  /** Resolves once the user is logged in. */
  whenValid(): Promise<void>;
}

let keeper: LoginKeeper | undefined;

/** From then on, calls wait while the login is expired, and one that has found it so is sent again. */
export function keepLoginWith(given: LoginKeeper): void {
  keeper = given;
}

const isStream = (given: unknown): given is AsyncIterable<unknown> =>
  typeof given === 'object' && given !== null && Symbol.asyncIterator in given;

export interface SendingOptions extends CallOptions {
  /** Is told how much of the request has been sent, from 0 to 1. */
  readonly onSent?: (share: number) => void;
}

async function* stream(method: Method, request: unknown, { signal, onSent }: SendingOptions): AsyncGenerator {
  const body = await bodyOf(method, isStream(request) ? request : [request]);
  for (let begun = false; ;) {
    // By now the cookie can be that of someone who has logged in from another tab.
    await keeper?.whenValid();
    try {
      for await (const response of responsesTo(method, body, signal, onSent)) {
        begun = true;
        yield response;
      }
      return;
    } catch (thrown) {
      if (begun || !keeper || !isLoggedOut(thrown)) throw thrown;
      keeper.expire();
    }
  }
}

async function single(method: Method, request: unknown, options: CallOptions): Promise<unknown> {
  let answer: unknown;
  for await (answer of stream(method, request, options));
  if (answer === undefined) throw unreachable();
  return answer;
}

const bound = allServices
  .flatMap((service) => Object.values(service.methods))
  .map((method) => [
    method.name,
    (request: unknown, options: CallOptions = {}) =>
      (method.kind === 'serverStream' ? stream : single)(method, request, options),
  ]);

/** Every public call, in the model's types, as the user who is logged in. */
export const calls = Object.fromEntries(bound) as ClientCalls;
