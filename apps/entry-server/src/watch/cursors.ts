import { quote, refusal, type Schema } from '@redress/model';
import { feedRetentionSeconds, type Snapshot } from '@redress/store';
import { z } from 'zod';

/** A watch has had all that `done` sees and, of what `to` sees besides, the rows before `first`. `last` is the window's last. */
export interface Cursor {
  readonly done: Snapshot;
  readonly partly?: { readonly to: Snapshot; readonly first: number; readonly last: number };
}

const idsOf = (snapshot: string) => snapshot.split(/[:,]/).filter(Boolean).map(Number);

function isSnapshot(text: string): boolean {
  if (!/^\d{1,15}:\d{1,15}:(\d{1,15}(,\d{1,15})*)?$/.test(text)) return false;
  const [xmin = 0, xmax = 0, ...running] = idsOf(text);
  return xmin > 2 && xmin <= xmax && running.every((id, at) => id >= (running[at - 1] ?? xmin) && id < xmax);
}

const snapshot = z.object({ text: z.string().refine(isSnapshot), time: z.int() });
const shape = z.object({
  schema: z.int(),
  done: snapshot,
  partly: z.object({ to: snapshot, first: z.int(), last: z.int() }).optional(),
});

export const cursorText = (schema: Schema, cursor: Cursor): string =>
  Buffer.from(JSON.stringify({ schema: schema.id, ...cursor })).toString('base64url');

function parsed(text: string) {
  try {
    return shape.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    return undefined;
  }
}

export function cursorFrom(text: string, schema: Schema, now: Snapshot): Cursor {
  const cursor = parsed(text);
  const subject = { schema: schema.name };
  const newestIn = ({ text: it }: Snapshot) => idsOf(it)[1] ?? 0;
  // One from the future comes from another database, or from this one before it was restored.
  if (cursor?.schema !== schema.id || newestIn(cursor.partly?.to ?? cursor.done) > newestIn(now)) {
    throw refusal('badRequest', `The cursor does not come from a watch on schema ${quote(schema.name)}.`, subject);
  }
  if (cursor.done.time < now.time - feedRetentionSeconds) {
    const hours = feedRetentionSeconds / 3600;
    throw refusal(
      'cursorExpired',
      `Changes are kept for ${hours} hours, and the cursor is older. Watch from now, and list again.`,
      subject,
    );
  }
  return { done: cursor.done, partly: cursor.partly };
}
