import type { Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Module, type DynamicModule, type INestApplicationContext } from '@nestjs/common';
import { DiscoveryModule, NestFactory, type AbstractHttpAdapter } from '@nestjs/core';
import type { z } from 'zod';
import { ClusterKey } from './cluster/cluster-key.js';
import { CallHandlers } from './grpc/call-handlers.js';
import { GrpcTransport } from './grpc/grpc-transport.js';
import { ServedProviders } from './grpc/serves.js';
import { Health } from './health.js';
import { Catalogues } from './languages/catalogues.js';
import { createLogger, forNest, Logger } from './logger.js';
import { Metrics } from './metrics.js';
import { Edge } from './monitoring/edge.js';
import { readSettings, type CommonSettings } from './settings.js';
import { Shutdown } from './shutdown.js';

export interface ServiceDefinition<Own> {
  readonly name: string;
  /** Its own environment variables, beside the common ones. */
  readonly settings: z.ZodType<Own>;
  /**
   * Its providers can ask for `Logger`, `Metrics`, `Health`, `Shutdown` and `ClusterKey`. Their shutdown hooks run
   * after the last call.
   */
  readonly module: (settings: CommonSettings & Own) => DynamicModule;
  /** For a service that also has controllers. */
  readonly http?: (settings: CommonSettings & Own) => HttpServer;
}

interface HttpServer {
  readonly adapter: AbstractHttpAdapter<Server>;
  readonly port: number;
}

export interface Service {
  readonly name: string;
  /** Resolves when it serves. It touches nothing of the process, so several can share one. */
  start(environment: NodeJS.ProcessEnv): Promise<RunningService>;
}

export interface RunningService {
  /** `host:port` of gRPC. */
  readonly address: string;
  /** Finishes the calls in flight first, for up to ten seconds. */
  stop(): Promise<void>;
}

const drainPatience = 10_000;

@Module({ imports: [DiscoveryModule], providers: [CallHandlers, ServedProviders] })
class ServiceModule {}

export const defineService = <Own>(definition: ServiceDefinition<Own>): Service => ({
  name: definition.name,
  async start(environment) {
    const settings = readSettings(definition.settings, environment);
    const instance = new Instance(definition.name, settings, definition.http?.(settings));
    try {
      await instance.start(definition.module(settings));
      return instance;
    } catch (thrown) {
      // Hooks of providers that never got to start can fail, and must not hide why.
      await instance.stop().catch(() => undefined);
      throw thrown;
    }
  },
});

class Instance implements RunningService {
  private readonly health = new Health();
  private readonly shutdown = new Shutdown();
  private readonly catalogues = new Catalogues();
  private readonly logger: Logger;
  private readonly edge: Edge;
  private readonly metrics: Metrics;
  private readonly transport: GrpcTransport;
  private app?: INestApplicationContext;
  private stopping?: Promise<void>;

  constructor(
    name: string,
    private readonly settings: CommonSettings,
    private readonly http: HttpServer | undefined,
  ) {
    this.logger = createLogger(name, settings.REDRESS_LOG_LEVEL);
    this.edge = new Edge(name, settings.REDRESS_LOG_DIR, this.catalogues, this.logger);
    this.metrics = new Metrics(name);
    this.transport = new GrpcTransport(settings.REDRESS_HOST, settings.REDRESS_GRPC_PORT, this.health);
  }

  get address(): string {
    return this.transport.address;
  }

  async start(own: DynamicModule): Promise<void> {
    const { REDRESS_HOST: host, REDRESS_METRICS_PORT: metricsPort, REDRESS_MESSAGE_DIR: messageFolder } = this.settings;
    const options = { strategy: this.transport, logger: forNest(this.logger), abortOnError: false, bodyParser: false };
    if (messageFolder !== undefined) await this.catalogues.load(messageFolder);
    if (metricsPort !== undefined) await this.metrics.listen(host, metricsPort);

    if (this.http) {
      const app = await NestFactory.create(this.around(own), this.http.adapter, options);
      this.app = app;
      app.connectMicroservice(options);
      await app.init();
      await app.startAllMicroservices();
      await app.listen(this.http.port, host);
    } else {
      const app = await NestFactory.createMicroservice(this.around(own), options);
      this.app = app;
      await app.listen();
    }
    this.logger.info({ address: this.address }, 'Serving');
  }

  stop(): Promise<void> {
    return (this.stopping ??= this.drain()
      .then(() => this.app?.close())
      .finally(() => this.edge.logs.flush()));
  }

  private around(own: DynamicModule): DynamicModule {
    const providers = [
      { provide: Logger, useValue: this.logger },
      { provide: Metrics, useValue: this.metrics },
      { provide: Edge, useValue: this.edge },
      { provide: Health, useValue: this.health },
      { provide: Shutdown, useValue: this.shutdown },
      { provide: ClusterKey, useValue: new ClusterKey(this.settings.REDRESS_CLUSTER_SECRET) },
      { provide: GrpcTransport, useValue: this.transport },
    ];
    return { module: ServiceModule, global: true, imports: [own], providers, exports: providers };
  }

  private async drain(): Promise<void> {
    this.health.close();
    this.shutdown.begin();
    const drained = Promise.allSettled([this.transport.close(), this.http?.adapter.close()]);
    if (!(await Promise.race([drained, sleep(drainPatience, undefined, { ref: false })]))) {
      this.logger.warn('Cancelling the calls that are still running');
      this.transport.abort();
      this.http?.adapter.getHttpServer().closeAllConnections();
    }
    this.metrics.close();
  }
}
