import type { Calls, Method, ResponseOf } from '@redress/api';
import { messageNumbers, Refusal, type Locale, type Login } from '@redress/model';
import { methods, type Connection, type OutgoingContext } from './connection.js';

/** A call's own settings. `deadline` is in milliseconds since 1970. */
export type CallOptions = Pick<OutgoingContext, 'deadline' | 'signal' | 'requestId'>;

export type ClientCalls = {
  readonly [Name in keyof Calls]: (
    request: Parameters<Calls[Name]>[1],
    options?: CallOptions,
  ) => ReturnType<Calls[Name]>;
};

export type LoginResult = ResponseOf<Calls['login']>;

export interface SessionOptions {
  readonly token?: string;
  /** Asked whenever the server does not take the token, or there is none. */
  readonly newToken?: () => Promise<string>;
  /** How the server is to read and write dates in text. Unset means its own zone, and US English. */
  readonly locale?: Partial<Locale>;
  /** Milliseconds that each call can take. Unset means no limit but the server's. */
  readonly timeout?: number;
}

const rejectsLogin = (thrown: unknown) =>
  thrown instanceof Refusal && thrown.number === messageNumbers.authenticationFailed;

/** One user's calls on a connection. If it can, it replaces a token that the server no longer takes. */
export class Session {
  readonly calls: ClientCalls;
  readonly #connection: Connection;
  readonly #options: SessionOptions;
  #token: string | undefined;
  #credentials: Login | undefined;
  #renewal: Promise<unknown> | undefined;

  constructor(connection: Connection, options: SessionOptions) {
    this.#connection = connection;
    this.#options = options;
    this.#token = options.token;

    const bound = methods.map((method) => [
      method.name,
      (request: unknown = {}, callOptions?: CallOptions) => this.#call(method, request, callOptions),
    ]);
    const calls = Object.fromEntries(bound) as ClientCalls;
    this.calls = {
      ...calls,
      // It needs no token, and a wrong password must not be tried twice.
      login: (request, callOptions) => connection.calls.login(this.#context(callOptions), request),
      logout: (_, callOptions) => this.#logOut(callOptions),
      renewSession: async (request, callOptions) => {
        const renewed = await calls.renewSession(request, callOptions);
        this.#token = renewed.token;
        return renewed;
      },
      changePassword: async (request, callOptions) => {
        const outcome = await calls.changePassword(request, callOptions);
        this.#credentials &&= { ...this.#credentials, password: request.newPassword };
        return outcome;
      },
    };
  }

  get token(): string | undefined {
    return this.#token;
  }

  async logIn(credentials: Login): Promise<LoginResult> {
    this.#credentials = credentials;
    try {
      const result = await this.calls.login(credentials);
      this.#token = result.token;
      return result;
    } catch (thrown) {
      // Trying a stale password on every call would get the user throttled.
      if (rejectsLogin(thrown)) this.#credentials = undefined;
      throw thrown;
    }
  }

  async #logOut(options?: CallOptions) {
    const renewable = this.#credentials !== undefined;
    this.#credentials = undefined;
    await this.#renewal?.catch(() => undefined);
    try {
      return await this.#connection.calls.logout(this.#context(options), {});
    } catch (thrown) {
      if (renewable && rejectsLogin(thrown)) return { messages: [] };
      throw thrown;
    }
  }

  #context(options?: CallOptions): OutgoingContext {
    const { locale = {}, timeout } = this.#options;
    return {
      token: this.#token,
      locale,
      deadline: options?.deadline ?? (timeout === undefined ? undefined : Date.now() + timeout),
      signal: options?.signal,
      requestId: options?.requestId,
    };
  }

  get #renewable(): boolean {
    return this.#credentials !== undefined || this.#options.newToken !== undefined;
  }

  async #renew(): Promise<void> {
    if (this.#credentials) await this.logIn(this.#credentials);
    else this.#token = await this.#options.newToken?.();
  }

  /** Rethrows, unless a new token can help. Calls that fail together share one login. */
  async #recover(thrown: unknown, { token }: OutgoingContext): Promise<void> {
    if (!this.#renewable || !rejectsLogin(thrown)) throw thrown;
    if (token !== this.#token) return;
    this.#renewal ??= this.#renew().finally(() => (this.#renewal = undefined));
    await this.#renewal;
  }

  #call(method: Method, request: unknown, options?: CallOptions) {
    switch (method.kind) {
      case 'unary':
        return this.#unary(method, request, options);
      case 'serverStream':
        return this.#serverStream(method, request, options);
      case 'clientStream':
        return this.#clientStream(method, request, options);
    }
  }

  async #unary(method: Method, request: unknown, options?: CallOptions): Promise<unknown> {
    const context = this.#context(options);
    try {
      return await this.#connection.call(method, context, request);
    } catch (thrown) {
      await this.#recover(thrown, context);
      return this.#connection.call(method, this.#context(options), request);
    }
  }

  async *#serverStream(method: Method, request: unknown, options?: CallOptions): AsyncGenerator {
    const open = (context: OutgoingContext) =>
      this.#connection.call(method, context, request) as AsyncIterable<unknown>;
    const context = this.#context(options);
    let begun = false;
    try {
      for await (const response of open(context)) {
        begun = true;
        yield response;
      }
    } catch (thrown) {
      if (begun) throw thrown;
      await this.#recover(thrown, context);
      yield* open(this.#context(options));
    }
  }

  async #clientStream(method: Method, requests: unknown, options?: CallOptions): Promise<unknown> {
    // The requests can be read only once, so the token is tried first.
    if (this.#renewable) await this.calls.verifyUser({}, options);
    return this.#connection.call(method, this.#context(options), requests);
  }
}
