import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { defineService } from '@redress/service-kit';
import { Backends } from './backends/backends.js';
import { BridgeController } from './bridge/bridge-controller.js';
import { GrpcProxy } from './grpc/grpc-proxy.js';
import { GrpcWebController } from './grpc-web/grpc-web-controller.js';
import { StreamSockets } from './grpc-web/stream-sockets.js';
import { FailureFilter } from './http/failures.js';
import { createHttpAdapter } from './http/http-adapter.js';
import { ProbesController } from './http/probes-controller.js';
import { RouteMetrics } from './http/route-metrics.js';
import { OpenApiController } from './openapi/openapi-controller.js';
import { AttachmentController } from './rest/attachment-controller.js';
import { EntryController } from './rest/entry-controller.js';
import { FormController } from './rest/form-controller.js';
import { LoginController } from './rest/login-controller.js';
import { MenuController } from './rest/menu-controller.js';
import { MergeController } from './rest/merge-controller.js';
import { WebhookController } from './rest/webhook-controller.js';
import { gatewaySettings } from './settings.js';
import { PagesController } from './web/pages-controller.js';
import { SessionController } from './web/session-controller.js';
import { WebAddress } from './web/web-address.js';

@Module({
  controllers: [
    ProbesController,
    LoginController,
    EntryController,
    MergeController,
    AttachmentController,
    FormController,
    MenuController,
    WebhookController,
    BridgeController,
    OpenApiController,
    GrpcWebController,
    SessionController,
    PagesController,
  ],
  providers: [GrpcProxy, StreamSockets, RouteMetrics, { provide: APP_FILTER, useClass: FailureFilter }],
})
class GatewayModule {}

export const gateway = defineService({
  name: 'gateway',
  settings: gatewaySettings,
  http: (settings) => ({ adapter: createHttpAdapter(), port: settings.REDRESS_HTTP_PORT }),
  module: (settings) => ({
    module: GatewayModule,
    providers: [
      { provide: Backends, useFactory: () => new Backends(settings) },
      { provide: WebAddress, useValue: new WebAddress(settings) },
    ],
  }),
});
