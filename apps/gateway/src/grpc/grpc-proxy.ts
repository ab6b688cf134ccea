import { Injectable, type OnModuleInit } from '@nestjs/common';
import { allServices, webAddressTrailer } from '@redress/api';
import { GrpcTransport, Metrics, Shutdown } from '@redress/service-kit';
import { Backends } from '../backends/backends.js';
import { WebAddress } from '../web/web-address.js';
import { forward, type Route } from './forwarding.js';

/** Puts every public RPC on the gateway's own gRPC port. */
@Injectable()
export class GrpcProxy implements OnModuleInit {
  constructor(
    private readonly transport: GrpcTransport,
    private readonly backends: Backends,
    private readonly metrics: Metrics,
    private readonly shutdown: Shutdown,
    private readonly web: WebAddress,
  ) {}

  onModuleInit(): void {
    for (const service of allServices) {
      const handlers = Object.values(service.methods).map(({ name, kind, path, endless }) => {
        const route: Route = {
          path,
          app: service.app,
          endedBy: endless ? this.shutdown : undefined,
          trailers: name === 'verifyUser' ? { [webAddressTrailer]: this.web.text } : undefined,
          client: () => this.backends.for(service).client,
          count: (status, milliseconds) => this.metrics.countCall(path, status, milliseconds),
        };
        return [name, forward(kind, route)] as const;
      });
      this.transport.serve(service, Object.fromEntries(handlers));
    }
  }
}
