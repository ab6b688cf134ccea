import type { IncomingHttpHeaders } from 'node:http';
import { parse, serialize } from 'cookie';
import type { FastifyReply } from 'fastify';

/** Browsers share cookies among the ports of a host, and installs can share a host. */
const nameFor = ({ host = '' }: IncomingHttpHeaders) =>
  `redress-session${/:\d+$/.exec(host)?.[0].replace(':', '-') ?? ''}`;

export const tokenInCookie = (headers: IncomingHttpHeaders): string | undefined =>
  headers.cookie && parse(headers.cookie)[nameFor(headers)];

/** Without a token it takes the cookie away. Else the cookie lasts until the browser is closed. */
export function withSessionCookie(reply: FastifyReply, token: string | undefined): FastifyReply {
  const { headers, protocol } = reply.request;
  const cookie = serialize(nameFor(headers), token ?? '', {
    path: '/',
    httpOnly: true,
    sameSite: 'strict',
    secure: protocol === 'https',
    ...(token === undefined && { maxAge: 0 }),
  });
  return reply.header('set-cookie', cookie).header('cache-control', 'no-store');
}
