import { isIPv6 } from 'node:net';
import { promisify } from 'node:util';
import * as grpc from '@grpc/grpc-js';
import { Server, type CustomTransportStrategy } from '@nestjs/microservices';
import type { Service } from '@redress/api';
import { limits } from '@redress/model';
import type { Health } from '../health.js';
import { addReflection } from './reflection.js';

/**
 * Nest's transport for our services. Calls go from grpc-js straight to their handlers: Nest's own gRPC transport puts
 * each through RxJS, at a cost that shows in the throughput.
 */
export class GrpcTransport extends Server implements CustomTransportStrategy {
  /** Known once it listens. */
  address = '';
  private readonly served = new Map<string, Service>();
  private closing?: Promise<void>;

  private readonly server = new grpc.Server({
    'grpc.max_receive_message_length': limits.requestBytes,
    'grpc.max_send_message_length': -1,
    'grpc.enable_channelz': 0,
  });

  constructor(
    private readonly host: string,
    private readonly port: number,
    private readonly health: Health,
  ) {
    super();
  }

  /** The handlers take and give bytes. Call this while the modules initialise. */
  serve(service: Service, handlers: grpc.UntypedServiceImplementation): void {
    if (this.served.has(service.fullName)) throw new Error(`${service.name} is served by two providers.`);
    this.served.set(service.fullName, service);
    this.server.addService(service.definition, handlers);
  }

  listen(done: (failure?: Error) => void): void {
    this.health.addTo(this.server, [...this.served.keys()]);
    addReflection(
      this.server,
      [...this.served.values()].flatMap(({ internal, fullName }) => (internal ? [] : fullName)),
    );
    const host = isIPv6(this.host) ? `[${this.host}]` : this.host;
    // grpc-js would print what we are about to report.
    if (process.env.GRPC_VERBOSITY === undefined) grpc.setLogVerbosity(grpc.logVerbosity.NONE);
    this.server.bindAsync(`${host}:${this.port}`, grpc.ServerCredentials.createInsecure(), (cause, port) => {
      this.address = `${host}:${port}`;
      done(cause ? new Error(`Cannot listen on ${host}:${this.port}: ${cause.message}`, { cause }) : undefined);
    });
  }

  /** Takes no more calls, and resolves when those in flight are done. */
  close(): Promise<void> {
    return (this.closing ??= promisify(this.server.tryShutdown.bind(this.server))());
  }

  /** Cancels the calls that `close` is waiting for. */
  abort(): void {
    this.server.forceShutdown();
    this.closing = Promise.resolve();
  }

  on(): never {
    throw new Error('The gRPC transport has no events.');
  }

  unwrap(): never {
    throw new Error('Add services with `serve`.');
  }
}
