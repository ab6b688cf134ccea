import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Metrics } from '@redress/service-kit';
import type { FastifyInstance } from 'fastify';

@Injectable()
export class RouteMetrics implements OnModuleInit {
  constructor(
    private readonly http: HttpAdapterHost,
    private readonly metrics: Metrics,
  ) {}

  onModuleInit(): void {
    this.http.httpAdapter.getInstance<FastifyInstance>().addHook('onResponse', (request, reply, done) => {
      const route = request.routeOptions.url;
      const call = route === undefined ? 'no route' : `${request.method} ${route}`;
      this.metrics.countCall(call, String(reply.statusCode), reply.elapsedTime);
      done();
    });
  }
}
