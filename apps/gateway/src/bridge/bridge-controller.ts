import { Readable } from 'node:stream';
import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { asRefusal, Logger, send, Shutdown } from '@redress/service-kit';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf, untilHangUp } from '../http/call-context.js';
import { noSuchRoute } from '../http/failures.js';
import { ndjson } from '../http/http-adapter.js';
import { bodyOf } from '../http/json.js';
import { messagesBody } from '../http/messages.js';
import { jsonMethods, type JsonMethod } from './json-methods.js';
import { linesOf } from './lines.js';

type BridgeRequest = FastifyRequest<{ Params: { service: string; method: string } }>;

/** Every public RPC as JSON over HTTP. */
@Controller('api/v1')
export class BridgeController {
  /** Built on first use, to keep it out of the start. */
  private methods?: ReadonlyMap<string, JsonMethod>;

  constructor(
    private readonly backends: Backends,
    private readonly logger: Logger,
    private readonly shutdown: Shutdown,
  ) {}

  @Post(':service/:method')
  @HttpCode(200)
  async call(@Req() request: BridgeRequest, @Res() reply: FastifyReply): Promise<void> {
    const found = (this.methods ??= jsonMethods()).get(`${request.params.service}/${request.params.method}`);
    if (!found) throw noSuchRoute(request);
    const { service, method } = found;

    const input = method.kind === 'clientStream' ? requestsOf(request) : bodyOf(request);
    const context = untilHangUp(reply, contextOf(request), method.endless ? this.shutdown : undefined);
    const output = this.backends.for(service).connection.call(method, context, input);
    if (Symbol.asyncIterator in output) {
      await this.stream(output, reply, method.path);
    } else {
      const json = await output;
      reply.type('application/json').send(json);
    }
  }

  /** A failure before the first line is an ordinary refusal. After it, the status has gone, so it is the last line. */
  private async stream(responses: AsyncIterable<unknown>, reply: FastifyReply, call: string): Promise<void> {
    const response = reply.raw;
    const begun = () =>
      response.headersSent ? response : reply.hijack().raw.writeHead(200, { 'content-type': ndjson });
    try {
      for await (const json of responses) if (!(await send(begun(), `${String(json)}\n`))) return;
      begun().end();
    } catch (thrown) {
      if (!response.headersSent) throw thrown;
      if (response.destroyed) return;
      response.end(`{"error":${messagesBody(asRefusal(thrown, this.logger, { call }).messages)}}\n`);
    }
  }
}

const requestsOf = (request: FastifyRequest): AsyncIterable<unknown> =>
  request.body instanceof Readable ? linesOf(request.body) : Readable.from([bodyOf(request)]);
