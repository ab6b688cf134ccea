import { Controller, Get, Res } from '@nestjs/common';
import { Health } from '@redress/service-kit';
import type { FastifyReply } from 'fastify';
import { Backends } from '../backends/backends.js';

@Controller()
export class ProbesController {
  constructor(
    private readonly health: Health,
    backends: Backends,
  ) {
    health.dependsOn(() => backends.checkHealth());
  }

  @Get('healthz')
  alive(): string {
    return 'ok\n';
  }

  @Get('readyz')
  async ready(@Res() reply: FastifyReply): Promise<void> {
    if (await this.health.checkNow()) reply.send('ok\n');
    else reply.code(503).send('not ready\n');
  }
}
