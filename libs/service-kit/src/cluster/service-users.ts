import type { Provider } from '@nestjs/common';
import { internalServices } from '@redress/api';
import { connect, type Client, type ConnectOptions } from '@redress/client';
import type { ServiceUserCalls } from '@redress/model';
import { z } from 'zod';
import { addressesSetting, addressSetting } from '../settings.js';
import { ClusterKey } from './cluster-key.js';
import { InternalClient } from './internal-client.js';

/** The settings of a daemon that is a client of the install. */
export const serviceUserSettings = z.object({
  /** The gateway, which takes its calls. */
  REDRESS_SERVER: addressSetting,
  /** They give it its sessions. */
  REDRESS_ENTRY_SERVERS: addressesSetting,
});

type ServiceUserSettings = z.output<typeof serviceUserSettings>;

/** Lets a daemon act as a registered user who has no password. That user's groups decide what it can do. */
export class ServiceUsers {
  readonly #sessions: InternalClient<ServiceUserCalls>;
  readonly #clients: Client[] = [];

  constructor(
    private readonly settings: ServiceUserSettings,
    key: ClusterKey,
  ) {
    this.#sessions = new InternalClient(internalServices.ServiceUserService, settings.REDRESS_ENTRY_SERVERS, key);
  }

  /**
   * A client to keep until the daemon stops. It gets a session whenever it needs one, so its calls are refused with
   * `noServiceUser` just while the user is missing or disabled.
   */
  connect(login: string, options: Pick<ConnectOptions, 'locale' | 'timeout'> = {}): Client {
    const newToken = async () => (await this.#sessions.calls.openServiceSession({ login })).token;
    const client = connect({ ...options, server: this.settings.REDRESS_SERVER, newToken });
    this.#clients.push(client);
    return client;
  }

  onApplicationShutdown(): void {
    for (const client of this.#clients) client.close();
    this.#sessions.onApplicationShutdown();
  }
}

export const serviceUsers = (settings: ServiceUserSettings): Provider => ({
  provide: ServiceUsers,
  inject: [ClusterKey],
  useFactory: (key: ClusterKey) => new ServiceUsers(settings, key),
});
