import { quote, refusal, type Message, type Schema } from '@redress/model';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';

export interface IdempotencyKey {
  readonly schema: Schema;
  readonly login: string;
  readonly key: string;
  /** Tells a repeat of a request from another request with the same key. */
  readonly fingerprint: string;
}

export interface KeptAnswer {
  readonly entryId: string;
  readonly version: number;
  readonly created: boolean;
  readonly messages: readonly Message[];
}

/** Returns the answer that the key already has. If it has none, the key is this transaction's, and repeats wait for it. */
export async function claimKey(work: Work, { schema, login, key, fingerprint }: IdempotencyKey) {
  const table = tablesOf(schema.id).idempotencyKeys;
  work.begin();
  const claim = `INSERT INTO ${table} (login, key, fingerprint, time) VALUES ($1, $2, $3, now())
    ON CONFLICT DO NOTHING RETURNING true`;
  if ((await work.query({ text: claim }, [login, key, fingerprint])).length > 0) return undefined;

  const read = `SELECT answer FROM ${table} WHERE login = $1 AND key = $2 AND fingerprint = $3`;
  const [row] = await work.query<[KeptAnswer]>({ text: read }, [login, key, fingerprint]);
  if (row) return row[0];
  throw refusal('idempotencyKeyReused', `The idempotency key ${quote(key)} was already used for a different request.`, {
    schema: schema.name,
  });
}

export async function keepAnswer(work: Work, { schema, login, key }: IdempotencyKey, answer: KeptAnswer) {
  const text = `UPDATE ${tablesOf(schema.id).idempotencyKeys} SET answer = $3 WHERE login = $1 AND key = $2`;
  await work.query({ text }, [login, key, JSON.stringify(answer)]);
}
