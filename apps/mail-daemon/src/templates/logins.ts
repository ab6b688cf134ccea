import { login, type Client } from '@redress/client';
import type { TemplateBlock } from '@redress/formats';
import { quote, refusal } from '@redress/model';
import { callPatience } from '../intake/verdict.js';
import type { Setup } from '../settings.js';

/** The sessions of one message. Each name and password is tried once, however many requests give it. */
export class Logins {
  readonly #clients = new Map<string, Promise<Client>>();

  constructor(
    private readonly setup: Setup,
    private readonly serviceUser: string,
  ) {}

  async for(block: TemplateBlock): Promise<{ user: string; client: Client }> {
    const { config, settings, locale } = this.setup;
    const { login: user = config.defaultUser, password = config.defaultPassword } = block;
    // Its rights are for filing strangers' mail, and stay closed to them even if someone gives it a password.
    if (user === this.serviceUser) throw refusal('mailNotAccepted', `A template cannot act as ${quote(user)}.`);

    const key = JSON.stringify([user, password]);
    const client =
      this.#clients.get(key) ??
      login({ server: settings.REDRESS_SERVER, user, password, locale, timeout: callPatience });
    this.#clients.set(key, client);
    return { user, client: await client };
  }

  async end(): Promise<void> {
    const end = (client: Client) => client.logout({ deadline: Date.now() + 5000 }).finally(() => client.close());
    await Promise.allSettled([...this.#clients.values()].map((client) => client.then(end)));
  }
}
