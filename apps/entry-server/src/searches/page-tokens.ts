import { createHash } from 'node:crypto';
import { badPageToken, weightField } from '@redress/model';
import type { EntryQuery, Position } from '@redress/store';
import { z } from 'zod';

/** Where a page starts: after a position, and then some entries on. */
export interface PageStart {
  readonly after?: Position;
  readonly offset: number;
}

const tokenShape = z.tuple([z.string(), z.array(z.string().nullable()).nullable(), z.int().nonnegative()]);
const longestPosition = 1000;

function identityOf({ scope, qualification, sort, indexed }: EntryQuery): string {
  const keys = sort.map(({ field, descending }) => [field.id, descending]);
  // Without the index there are no weights, so a place among them means nothing.
  const isWeighed = indexed !== undefined && sort.some(({ field }) => field === weightField);
  const identity = JSON.stringify([scope.schema.id, qualification, keys, isWeighed]);
  return createHash('sha256').update(identity).digest('base64url').slice(0, 12);
}

/** The token of the page after one that began at `start`, held `length` entries and ended at `position`. */
export function pageToken(query: EntryQuery, start: PageStart, length: number, position: Position): string {
  // Long texts would make the token too long for a URL, so then it counts entries.
  const next = position.join().length <= longestPosition ? [position, 0] : [start.after ?? null, start.offset + length];
  return Buffer.from(JSON.stringify([identityOf(query), ...next])).toString('base64url');
}

export function pageStart(query: EntryQuery, token: string | undefined, skip = 0): PageStart {
  if (!token) return { offset: skip };
  try {
    const [identity, after, offset] = tokenShape.parse(JSON.parse(Buffer.from(token, 'base64url').toString()));
    if (identity === identityOf(query)) return { after: after ?? undefined, offset: offset + skip };
  } catch {
    // Not a token at all, which gets the same answer as one from another list.
  }
  throw badPageToken();
}
