import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { fromHeaders, headerNames } from '@redress/api';
import { limits } from '@redress/model';
import { Logger, Shutdown, shuttingDown } from '@redress/service-kit';
import { WebSocketServer, type WebSocket } from 'ws';
import { Backends } from '../backends/backends.js';
import { tokenInCookie } from '../http/session-cookie.js';
import { answerTo, framedMethods, type FramedMethod } from './framed-calls.js';

const requestPatience = 10_000;

/** Any site's page can open a WebSocket here, but its browser says which site that is. */
function isFromOwnPage({ headers }: IncomingMessage): boolean {
  const { origin = '', host, 'x-forwarded-host': forwarded } = headers;
  return URL.canParse(origin) && [host, forwarded].includes(new URL(origin).host);
}

/** Behind a proxy that hides our own host, the app thus falls back on plain requests, and does not ask for a login. */
const isFromOtherPage = (request: IncomingMessage): boolean =>
  request.headers.origin !== undefined && !request.headers.authorization && !isFromOwnPage(request);

function turnAway(socket: Duplex, status: string): void {
  socket.on('error', () => undefined).end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
}

/**
 * The endless streams over WebSockets, one for each, in the frames of gRPC-Web. A browser has six HTTP/1.1 connections
 * to a host for all its tabs, which a few live pages would use up.
 */
@Injectable()
export class StreamSockets implements OnModuleInit {
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: 2 * limits.qualificationBytes });

  constructor(
    private readonly http: HttpAdapterHost,
    private readonly backends: Backends,
    private readonly logger: Logger,
    private readonly shutdown: Shutdown,
  ) {}

  onModuleInit(): void {
    const server = this.http.httpAdapter.getHttpServer() as Server;
    server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
      const [path = '', query] = (request.url ?? '').split('?', 2);
      const found = framedMethods.get(path);
      const parameters = new URLSearchParams(query);
      if (!found?.method.endless) turnAway(socket, '404 Not Found');
      else if (isFromOtherPage(request)) turnAway(socket, '403 Forbidden');
      else
        this.sockets.handleUpgrade(request, socket, head, (opened) => this.serve(opened, found, request, parameters));
    });
  }

  private serve(socket: WebSocket, found: FramedMethod, request: IncomingMessage, parameters: URLSearchParams): void {
    const abort = new AbortController();
    const unheard = setTimeout(() => socket.terminate(), requestPatience);
    const forget = this.shutdown.onBegin(() => {
      abort.abort(shuttingDown());
      socket.terminate();
    });
    socket.on('error', () => socket.terminate());
    socket.once('close', () => {
      clearTimeout(unheard);
      forget();
      abort.abort();
    });

    // A page cannot give a WebSocket headers, so the query stands in for them. A token never does belong in a URL.
    const header = (name: string) =>
      (name === headerNames.authorization ? undefined : parameters.get(name)) ?? request.headers[name]?.toString();
    const context = () => {
      const given = fromHeaders(header);
      const token = given.token ?? (isFromOwnPage(request) ? tokenInCookie(request.headers) : undefined);
      return { ...given, token, signal: abort.signal };
    };
    const answer = async (message: Buffer) => {
      for await (const frame of answerTo({ ...found, context, body: [message] }, this.backends, this.logger)) {
        if (await new Promise((sent) => socket.send(frame, sent))) break;
      }
      socket.close();
    };
    socket.once('message', (message: Buffer) => {
      clearTimeout(unheard);
      void answer(message);
    });
  }
}
