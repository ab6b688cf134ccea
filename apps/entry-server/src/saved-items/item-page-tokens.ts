import { badPageToken, ranges, savedKinds, textFault } from '@redress/model';
import type { ItemKey } from '@redress/store';
import { z } from 'zod';

const text = z.string().refine((given) => !textFault(given));
const tokenShape = z.tuple([text, z.enum(savedKinds), z.int().min(0).max(ranges.integer.max), text]);

export const tokenAfter = ({ owner, kind, schemaId, name }: ItemKey): string =>
  Buffer.from(JSON.stringify([owner, kind, schemaId, name])).toString('base64url');

export function keyIn(token: string): ItemKey {
  try {
    const [owner, kind, schemaId, name] = tokenShape.parse(JSON.parse(Buffer.from(token, 'base64url').toString()));
    return { owner, kind, schemaId, name };
  } catch {
    throw badPageToken();
  }
}
