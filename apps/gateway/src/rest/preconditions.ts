import { quote, ranges, refusal, type Precondition } from '@redress/model';
import type { FastifyRequest } from 'fastify';
import { DateTime } from 'luxon';
import { headerOf } from '../http/call-context.js';

export const entityTag = (version: number): string => `"${version}"`;

/** As HTTP has it, `If-Match` wins. A header that cannot be read is refused, since ignoring it could lose a change. */
export function preconditionOf(request: FastifyRequest): Precondition {
  const tag = headerOf(request, 'if-match');
  if (tag !== undefined) return tag === '*' ? {} : { version: versionIn(tag) };

  const date = headerOf(request, 'if-unmodified-since');
  if (date === undefined) return {};
  const time = DateTime.fromHTTP(date);
  // To the server, time 0 means that there is nothing to check.
  if (time.isValid) return { getTime: Math.max(time.toSeconds(), 1) };
  throw refusal(
    'badRequest',
    `If-Unmodified-Since must read like "Mon, 15 Dec 2025 13:00:42 GMT", not ${quote(date)}.`,
  );
}

function versionIn(tag: string): number {
  // A proxy that compresses marks the tag as weak.
  const content = /^(?:W\/)?"([^"]*)"$/.exec(tag)?.[1];
  if (content === undefined)
    throw refusal('badRequest', `If-Match must be one ETag, in its quotes, not ${quote(tag)}.`);
  if (/^[1-9]\d*$/.test(content) && Number(content) <= ranges.integer.max) return Number(content);
  throw refusal('changedSinceRead', `No entry has the ETag ${quote(content)}. Read the entry again.`);
}
