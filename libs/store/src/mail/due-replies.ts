import type { Work } from '../connections/work.js';

export interface DueReply {
  readonly id: number;
  /** Sealed. */
  readonly letter: Buffer;
  readonly tries: number;
}

export async function dueReplies(work: Work, mailbox: string, most: number): Promise<DueReply[]> {
  const text = `SELECT id::float8, letter, reply_tries FROM redress.mails
    WHERE letter IS NOT NULL AND reply_time <= now() AND mailbox = $1 ORDER BY reply_time LIMIT $2`;
  const rows = await work.query<[number, Buffer, number]>({ text }, [mailbox, most]);
  return rows.map(([id, letter, tries]) => ({ id, letter, tries }));
}

/** With a reason, the reply has failed for good. One that a retry has put in its place meanwhile stays due. */
export async function finishReply(work: Work, { id, letter }: DueReply, reason?: string): Promise<void> {
  const text = 'UPDATE redress.mails SET reply = $3, reply_reason = $4, letter = NULL WHERE id = $1 AND letter = $2';
  await work.query({ text }, [id, letter, reason === undefined ? 'sent' : 'failed', reason]);
}

export async function postponeReply(work: Work, { id }: DueReply, reason: string, seconds: number): Promise<void> {
  const text = `UPDATE redress.mails SET reply_reason = $2, reply_tries = reply_tries + 1,
    reply_time = now() + make_interval(secs => $3) WHERE id = $1 AND letter IS NOT NULL`;
  await work.query({ text }, [id, reason, seconds]);
}
