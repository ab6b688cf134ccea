import { status } from '@grpc/grpc-js';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { statusCodeOf } from '@redress/api';
import { error, excerpt, limits, Refusal, type Message } from '@redress/model';
import { asRefusal, Logger } from '@redress/service-kit';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { messagesBody } from './messages.js';

/** Any other refusal, a filter's too, is the caller's fault: 400. */
const httpStatuses = new Map([
  [status.UNAUTHENTICATED, 401],
  [status.PERMISSION_DENIED, 403],
  [status.NOT_FOUND, 404],
  [status.ABORTED, 412],
  [status.RESOURCE_EXHAUSTED, 429],
  [status.INTERNAL, 500],
  [status.UNAVAILABLE, 503],
  [status.DEADLINE_EXCEEDED, 504],
]);

/** A refusal whose status does not follow from its number. */
export class HttpRefusal extends Refusal {
  constructor(
    readonly httpStatus: number,
    message: Message,
  ) {
    super([message]);
  }
}

export const noSuchRoute = ({ method, url }: FastifyRequest): Refusal =>
  new HttpRefusal(404, error('badRequest', `There is no route ${method} ${excerpt(url.split('?', 1).join(''))}.`));

export const bodyTooLarge = (): Refusal =>
  new HttpRefusal(413, error('pastLimit', `A request can hold ${limits.requestBytes} bytes (16 MB).`));

export function sendRefusal(reply: FastifyReply, refusal: Refusal): void {
  const code = refusal instanceof HttpRefusal ? refusal.httpStatus : httpStatuses.get(statusCodeOf(refusal.number));
  if (code === 401) reply.header('www-authenticate', 'AR-JWT');
  // Fastify would hang up on a body that it has not read, and a caller that is still sending would miss the answer.
  if (code === 413) reply.removeHeader('connection');
  reply
    .code(code ?? 400)
    .type('application/json')
    .send(messagesBody(refusal.messages));
}

/** What Nest and Fastify refuse before a route is reached. */
function frameworkRefusal(thrown: unknown, request: FastifyRequest): Refusal | undefined {
  if (!(thrown instanceof Error)) return undefined;
  const code = thrown instanceof HttpException ? thrown.getStatus() : Number(Reflect.get(thrown, 'statusCode'));
  if (code === 404) return noSuchRoute(request);
  if (code === 413) return bodyTooLarge();
  if (!(code >= 400 && code < 500)) return undefined;
  return new HttpRefusal(code, error('badRequest', `The request cannot be read (${excerpt(thrown.message)}).`));
}

/** Every failure over HTTP leaves as the error array. */
@Catch()
export class FailureFilter implements ExceptionFilter {
  constructor(private readonly logger: Logger) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (request.socket.destroyed) return;
    const call = { call: `${request.method} ${request.routeOptions.url ?? ''}` };
    sendRefusal(reply, frameworkRefusal(thrown, request) ?? asRefusal(thrown, this.logger, call));
  }
}
