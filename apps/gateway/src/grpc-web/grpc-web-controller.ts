import { Readable } from 'node:stream';
import { Controller, Post, Req, Res } from '@nestjs/common';
import { grpcWebType } from '@redress/api';
import { error } from '@redress/model';
import { Logger, send, Shutdown } from '@redress/service-kit';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf, headerOf, untilHangUp } from '../http/call-context.js';
import { HttpRefusal, noSuchRoute } from '../http/failures.js';
import { answerTo, framedMethods } from './framed-calls.js';

type RpcRequest = FastifyRequest<{ Params: { service: string; method: string } }>;

const millisecondsIn: Readonly<Record<string, number>> = { H: 3_600_000, M: 60_000, S: 1000, m: 1, u: 1e-3, n: 1e-6 };

function deadlineOf(request: FastifyRequest): { deadline?: number } {
  const [, count, unit = ''] = /^(\d{1,8})(\w)$/.exec(headerOf(request, 'grpc-timeout') ?? '') ?? [];
  const each = millisecondsIn[unit];
  return each ? { deadline: Date.now() + Math.ceil(Number(count) * each) } : {};
}

/** Every public RPC in gRPC-Web, which is what browsers can speak. */
@Controller()
export class GrpcWebController {
  constructor(
    private readonly backends: Backends,
    private readonly logger: Logger,
    private readonly shutdown: Shutdown,
  ) {}

  @Post(':service/:method')
  async call(@Req() request: RpcRequest, @Res() reply: FastifyReply): Promise<void> {
    const { params, body } = request;
    const found = framedMethods.get(`/${params.service}/${params.method}`);
    if (!found) throw noSuchRoute(request);
    if (!(body instanceof Readable)) {
      throw new HttpRefusal(415, error('badRequest', `This route takes only ${grpcWebType}.`));
    }

    const endedBy = found.method.endless ? this.shutdown : undefined;
    const context = () => untilHangUp(reply, { ...contextOf(request), ...deadlineOf(request) }, endedBy);
    const frames = answerTo(
      { ...found, context, body: body.iterator({ destroyOnReturn: false }) },
      this.backends,
      this.logger,
    );
    const response = reply.hijack().raw.writeHead(200, { 'content-type': grpcWebType, 'cache-control': 'no-store' });
    for await (const frame of frames) if (!(await send(response, frame))) break;
    // After an early refusal the rest is thrown away, so that the caller gets to read the answer.
    body.removeAllListeners('readable').resume();
    response.end();
  }
}
