import { Injectable, type OnModuleInit, type Provider, type Type } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import type { MethodsOf, Service } from '@redress/api';
import { ClusterKey } from '../cluster/cluster-key.js';
import { CallHandlers, type Implementation } from './call-handlers.js';
import { GrpcTransport } from './grpc-transport.js';

/** By class, or by the object that `serving` made. */
const servicesByClass = new WeakMap<object, Service[]>();

/**
 * Serves a provider's methods as the RPCs of a service: `@Serves(services.EntryService)`. They take and return the
 * model's types, and throw `Refusal`s. It makes the class injectable, and can be repeated. Calls to an internal
 * service reach it only if they come with the cluster's key.
 */
export function Serves<Calls>(service: Service<MethodsOf<Calls>>) {
  return (provider: new (...dependencies: never[]) => Calls): void => {
    Injectable()(provider);
    servicesByClass.set(provider, [...(servicesByClass.get(provider) ?? []), service]);
  };
}

/** A provider that serves calls which are put together from another provider, and have no class of their own. */
export function serving<Calls extends object, Source>(
  service: Service<MethodsOf<Calls>>,
  source: Type<Source>,
  callsFrom: (source: Source) => NoInfer<Calls>,
): Provider {
  const useFactory = (instance: Source) => {
    const calls = callsFrom(instance);
    servicesByClass.set(calls, [service]);
    return calls;
  };
  return { provide: service.fullName, inject: [source], useFactory };
}

/** Finds the providers that `Serves` marks, and puts them on the transport. */
@Injectable()
export class ServedProviders implements OnModuleInit {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly transport: GrpcTransport,
    private readonly handlers: CallHandlers,
    private readonly clusterKey: ClusterKey,
  ) {}

  onModuleInit(): void {
    const providers = new Set(this.discovery.getProviders().map(({ instance }): unknown => instance));
    for (const provider of providers) {
      if (typeof provider !== 'object' || provider === null) continue;
      for (const service of servicesByClass.get(provider) ?? servicesByClass.get(provider.constructor) ?? [])
        this.serve(service, provider);
    }
  }

  private serve(service: Service, provider: object): void {
    const handlers = Object.values(service.methods).map((method) => {
      const found: unknown = Reflect.get(provider, method.name);
      if (typeof found !== 'function') {
        throw new Error(`${provider.constructor.name} serves ${service.name}, but has no method ${method.name}.`);
      }
      const own = (found as Implementation).bind(provider);
      return [
        method.name,
        this.handlers.handlerFor(service, method, service.internal ? this.guarded(own) : own),
      ] as const;
    });
    this.transport.serve(service, Object.fromEntries(handlers));
  }

  private guarded(implementation: Implementation): Implementation {
    return (context, request) => {
      this.clusterKey.assertIs(context.token);
      return implementation(context, request);
    };
  }
}
