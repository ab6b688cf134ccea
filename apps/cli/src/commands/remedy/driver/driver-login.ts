import { callerLocale, connect, login, type Client } from '@redress/client';
import { refusal } from '@redress/model';
import { destinationOf, endLogin } from '../../access/sign-in.js';
import type { AccessOptions } from '../../client-command.js';

/** Who makes the driver's calls. Nobody logs in until the first call, so that help needs no server. */
export class DriverLogin {
  #current?: { readonly client: Client; readonly own: boolean };

  constructor(private readonly options: AccessOptions) {}

  async client(): Promise<Client> {
    if (this.#current) return this.#current.client;
    const { server, saved } = await destinationOf(this.options);
    const { user, password } = this.options;
    if (user && password !== undefined) return this.logIn(user, password);
    if (!saved || (user && user !== saved.user)) {
      throw refusal('authenticationFailed', `A login for ${server} is needed. Use the command "login" first.`);
    }
    this.#current = { client: connect({ server, token: saved.token, locale: callerLocale() }), own: false };
    return this.#current.client;
  }

  /** If it fails, the earlier login stays. */
  async logIn(user: string, password: string, named?: string): Promise<Client> {
    const server = named ?? this.#current?.client.connection.server ?? (await destinationOf(this.options)).server;
    const client = await login({ server, user, password, locale: callerLocale() });
    await this.end();
    this.#current = { client, own: true };
    return client;
  }

  /** A saved login is left for other commands. */
  async end(): Promise<void> {
    if (!this.#current) return;
    const { client, own } = this.#current;
    this.#current = undefined;
    client.close();
    if (own) await endLogin({ server: client.connection.server, token: client.token }).catch(() => undefined);
  }
}
