import type { Outcome, Projection, Written } from '@redress/model';
import type { FastifyReply } from 'fastify';
import { withMessages } from '../http/messages.js';
import { entryJson } from './entry-output.js';
import type { Links } from './links.js';
import { entityTag } from './preconditions.js';

/** Answers a create or a merge. */
export function sendWritten(
  reply: FastifyReply,
  links: Links,
  { entryId, version, entry, messages, created }: Written & Outcome & { created: boolean },
  returning: Projection | undefined,
): void {
  // A schema that stores nothing makes no id.
  const stored = entryId !== '';
  withMessages(reply, messages).code(stored && created ? 201 : returning ? 200 : 204);
  if (stored) reply.headers({ location: links.entry(entryId), etag: entityTag(version) });
  if (returning) reply.type('application/json').send(entryJson(entry, links, { self: links.schema }));
  else reply.send();
}
