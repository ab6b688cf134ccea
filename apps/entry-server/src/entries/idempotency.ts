import { createHash } from 'node:crypto';
import { characterCount, isPassword, limits, refusal, type CreateEntry, type Schema } from '@redress/model';
import { claimKey, keepAnswer, type KeptAnswer } from '@redress/store';
import type { EntryCall } from './entry-call.js';

/** Does `write` unless the request's key has been seen, in which case the first answer is given again. */
export async function once<Answer extends KeptAnswer>(
  { caller, work, dryRun }: EntryCall,
  schema: Schema,
  request: CreateEntry,
  write: () => Promise<Answer>,
): Promise<Answer | KeptAnswer> {
  const { idempotencyKey, returning, schema: schemaName, values, trace, dryRun: asked, ...options } = request;
  if (!idempotencyKey || dryRun) return write();
  if (characterCount(idempotencyKey) > limits.nameLength) {
    throw refusal('pastLimit', `An idempotency key has at most ${limits.nameLength} characters.`);
  }

  // A quick hash of a password could be guessed at, so passwords stay out of it.
  const content = [...values].flatMap(([name, value]) => {
    const field = schema.find(name);
    // A repeated REST request uploads its files again, under new ids.
    const lasting = value?.type === 'attachment' ? [value.name, value.bytes] : value;
    return field && isPassword(field) ? [] : JSON.stringify([field?.id ?? name, lasting]);
  });
  const fingerprint = createHash('sha256')
    .update(JSON.stringify([options, content.sort()]))
    .digest('base64');
  const key = { schema, login: caller.principal.login, key: idempotencyKey, fingerprint };

  const kept = await claimKey(work, key);
  if (kept) return kept;
  const answer = await write();
  const { entryId, version, created, messages } = answer;
  await keepAnswer(work, key, { entryId, version, created, messages });
  return answer;
}
