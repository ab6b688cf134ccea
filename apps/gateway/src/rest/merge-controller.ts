import { Controller, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf } from '../http/call-context.js';
import { entryBodyOf, valuesOf } from './entry-body.js';
import { creationOptionsOf } from './entry-query.js';
import { Links } from './links.js';
import { mergeOptionsIn } from './merge-input.js';
import { read } from './reading.js';
import { under } from './routes.js';
import { defaultTimeout } from './timeouts.js';
import { sendWritten } from './written.js';

@Controller(under('mergeEntry'))
export class MergeController {
  constructor(private readonly backends: Backends) {}

  @Post(':schema')
  async merge(
    @Req() request: FastifyRequest<{ Params: { schema: string } }>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { schema } = request.params;
    const { body, ...merge } = await read(this.backends, request, async () => {
      const options = creationOptionsOf(request);
      const body = await entryBodyOf(request, this.backends);
      return { body, schema, values: valuesOf(body, schema, 'bring'), ...options, ...mergeOptionsIn(body.json) };
    });
    const written = await this.backends.calls('EntryService').mergeEntry(contextOf(request, defaultTimeout), merge);

    const messages = [...written.messages, ...body.messages];
    sendWritten(reply, new Links(request, schema), { ...written, messages }, merge.returning);
  }
}
