import type { Provider } from '@nestjs/common';
import type { Method, MethodsOf, Service } from '@redress/api';
import type { CallContext } from '@redress/model';
import { ClusterKey } from './cluster-key.js';
import { Pool } from './pool.js';

type Options = Partial<Pick<CallContext, 'deadline' | 'signal'>>;

type Outgoing<Calls> = {
  readonly [Name in keyof Calls]: Calls[Name] extends (context: CallContext, request: infer Request) => infer Response
    ? (request: Request, options?: Options) => Response
    : never;
};

/** So that a server that hangs cannot hold its caller for ever. */
const usualPatience = 60_000;

/**
 * Calls an internal service on its replicas in turn, skipping those that are down. Calls reject with a `Refusal`:
 * `cannotConnect` if no replica answers, and `timedOut` after a minute unless they are given a deadline.
 */
export class InternalClient<Calls> {
  readonly calls: Outgoing<Calls>;
  readonly #pool: Pool;

  constructor(service: Service<MethodsOf<Calls>>, addresses: readonly string[], { token }: ClusterKey) {
    this.#pool = new Pool(addresses);
    const calls = Object.values<Method>(service.methods).map((method) => {
      const call = (request: unknown, { signal, deadline }: Options = {}) => {
        deadline ??= method.endless ? undefined : Date.now() + usualPatience;
        return this.#pool.next().connection.call(method, { token, locale: {}, signal, deadline }, request);
      };
      return [method.name, call];
    });
    this.calls = Object.fromEntries(calls) as Outgoing<Calls>;
  }

  onApplicationShutdown(): void {
    this.#pool.close();
  }
}

/**
 * A provider of a client, under a class of its own so that constructors can ask for it:
 *
 *     class EntryServers extends InternalClient<SomeCalls> {}
 *     internalClient(EntryServers, internalServices.SomeService, settings.REDRESS_ENTRY_SERVERS)
 */
export const internalClient = <Calls>(
  Client: new (...parameters: ConstructorParameters<typeof InternalClient<Calls>>) => InternalClient<Calls>,
  service: Service<MethodsOf<NoInfer<Calls>>>,
  addresses: readonly string[],
): Provider => ({
  provide: Client,
  inject: [ClusterKey],
  useFactory: (key: ClusterKey) => new Client(service, addresses, key),
});
