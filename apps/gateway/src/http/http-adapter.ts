import { IncomingMessage, STATUS_CODES, type Server } from 'node:http';
import type { Socket } from 'node:net';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { grpcWebType } from '@redress/api';
import { error, limits, refusal } from '@redress/model';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { sendRefusal } from './failures.js';
import { messagesBody } from './messages.js';
import { Multipart } from './multipart/parts.js';

export const ndjson = 'application/x-ndjson';

/** Room for the longest qualification with every byte escaped, and the rest of the headers. */
const headBytes = 3 * limits.qualificationBytes + 64 * 1024;

/** Java's client offers an upgrade to HTTP/2 with every call. Node would hand all of those to the WebSocket listener. */
class HttpRequest extends IncomingMessage {
  get upgrade(): boolean {
    return this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(_offered: boolean) {}
}

export function createHttpAdapter(): AbstractHttpAdapter<Server> {
  const adapter = new FastifyAdapter({
    http: { maxHeaderSize: headBytes, IncomingMessage: HttpRequest },
    bodyLimit: limits.requestBytes,
    // Time enough to upload the largest definition file. Fastify's default is for ever.
    requestTimeout: 30 * 60_000,
    // The forwarded host and protocol go only into the links that the same caller gets back.
    trustProxy: true,
    return503OnClosing: false,
    skipMiddie: true,
    rewriteUrl: originForm,
    // Routes read the query themselves, since this parser has no way to refuse one.
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: headBytes, querystringParser: () => ({}) },
    frameworkErrors: (_error: unknown, _request: unknown, reply: FastifyReply) =>
      sendRefusal(reply, refusal('badRequest', 'The path has a percent-escape that is incomplete or is not UTF-8.')),
    clientErrorHandler: refuseBadHttp,
  });

  const fastify = adapter.getInstance<FastifyInstance>();
  // Clients send any content type with any body, or with none, so each route reads the bytes as it must.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  fastify.addContentTypeParser([ndjson, grpcWebType, 'application/grpc-web'], (_request, stream, done) =>
    done(null, stream),
  );
  fastify.addContentTypeParser('multipart/form-data', (_request, stream, done) => done(null, new Multipart(stream)));
  // While stopping, a kept-alive connection would hold the server open after its last answer.
  fastify.addHook('onResponse', (_request, _reply, done) => {
    if (!fastify.server.listening) setImmediate(() => fastify.server.closeIdleConnections());
    done();
  });
  return adapter;
}

/** Some clients send the scheme and host in the request line, as if to a proxy. */
const originForm = ({ url = '/' }: IncomingMessage): string => url.replace(/^https?:\/\/[^/?]*\/?/i, '/');

const advice = 'In a URL, spaces and all that is not ASCII must be percent-escaped.';

function faultOf(code: string) {
  switch (code) {
    case 'HPE_HEADER_OVERFLOW':
      return [
        431,
        error(
          'pastLimit',
          `The URL and headers can hold ${headBytes} bytes, and a qualification ${limits.qualificationBytes}.`,
        ),
      ] as const;
    case 'ERR_HTTP_REQUEST_TIMEOUT':
      return [408, error('timedOut', 'The request did not arrive in time.')] as const;
    default:
      return [400, error('badRequest', `The request is not valid HTTP/1.1 (${code}). ${advice}`)] as const;
  }
}

const lingering = 2000;

function refuseBadHttp({ code }: { code: string }, socket: Socket): void {
  // Node calls again for each further piece of a request that was refused.
  if (socket.writableEnded) return;
  if (!socket.writable) {
    socket.destroy();
    return;
  }
  const [status, message] = faultOf(code);
  const body = messagesBody([message]);
  const head = [
    `HTTP/1.1 ${status} ${String(STATUS_CODES[status])}`,
    'Connection: close',
    'Content-Type: application/json',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`);
  // Closing on a caller that is still sending would cost it the answer.
  setTimeout(() => socket.destroy(), lingering).unref();
}
