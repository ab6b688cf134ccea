import { fromHeaders, headerNames } from '@redress/api';
import type { OutgoingContext } from '@redress/client';
import { quote, refusal } from '@redress/model';
import { shuttingDown, type Shutdown } from '@redress/service-kit';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { tokenInCookie } from './session-cookie.js';

/** The server takes a far longer head, for the sake of qualifications in URLs. gRPC would not. */
const longestHeader = 4096;
const longestTimeout = 86_400;

export function headerOf(request: FastifyRequest, name: string): string | undefined {
  const value = request.headers[name]?.toString();
  if (value === undefined || value.length <= longestHeader) return value;
  const number = name === headerNames.authorization ? 'authenticationFailed' : 'pastLimit';
  throw refusal(number, `The ${name} header is longer than ${longestHeader} characters.`);
}

/** Node reads a header's bytes as Latin-1. */
const utf8HeaderOf = (request: FastifyRequest, name: string) => {
  const value = headerOf(request, name);
  return value && /[^ -~]/.test(value) ? Buffer.from(value, 'latin1').toString() : value;
};

function timeoutOf(request: FastifyRequest): number | undefined {
  const given = headerOf(request, 'x-ar-timeout');
  if (given === undefined) return undefined;
  if (Number(given) > 0) return Math.min(Number(given), longestTimeout);
  throw refusal('badRequest', `X-AR-Timeout must be a number of seconds above 0, not ${quote(given)}.`);
}

/** `defaultTimeout` is in seconds. */
export function contextOf(request: FastifyRequest, defaultTimeout?: number): OutgoingContext {
  const seconds = timeoutOf(request) ?? defaultTimeout;
  const header = (name: string) =>
    utf8HeaderOf(request, name) ?? (name === headerNames.requestId ? headerOf(request, 'x-ar-trace-id') : undefined);
  const given = fromHeaders(header);
  const token = given.token ?? (request.headers[headerNames.ownPage] ? tokenInCookie(request.headers) : undefined);
  return { ...given, token, deadline: seconds && Date.now() + Math.ceil(seconds * 1000) };
}

/** For calls that can run long: they are cancelled if the caller hangs up, or when `endedBy` begins. */
export function untilHangUp(reply: FastifyReply, context: OutgoingContext, endedBy?: Shutdown): OutgoingContext {
  const abort = new AbortController();
  const forget = endedBy?.onBegin(() => abort.abort(shuttingDown()));
  reply.raw.once('close', () => {
    forget?.();
    if (!reply.raw.writableFinished) abort.abort();
  });
  return { ...context, signal: abort.signal };
}
