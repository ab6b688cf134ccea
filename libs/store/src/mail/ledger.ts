import type { MailedEntry, MailOutcome, MailReply } from '@redress/model';
import type { Work } from '../connections/work.js';

export interface Arrival {
  readonly mailbox: string;
  readonly fingerprint: string;
  readonly size: number;
  readonly subject: string;
  /** In lower case, as is `replyAddress`. Empty if there is none. */
  readonly sender: string;
  readonly replyAddress: string | undefined;
  /** The address of ours that it was sent to. */
  readonly recipient: string | undefined;
  readonly messageId: string | undefined;
  /** The References of an answer to it. */
  readonly thread: readonly string[];
  /** It came when its sender was past the limit. */
  readonly limited: boolean;
  /** Why it must not be answered. */
  readonly silence: string | undefined;
}

export interface LedgerRow {
  readonly id: number;
  readonly limited: boolean;
  readonly silence: string | undefined;
}

export interface TouchedEntry extends MailedEntry {
  readonly schemaId: number;
  readonly created: boolean;
}

export interface PlannedReply {
  readonly state: MailReply;
  readonly reason?: string;
  /** Sealed. */
  readonly letter?: Buffer;
}

export interface Settlement {
  readonly outcome: MailOutcome;
  readonly reason: string | undefined;
  readonly entries: readonly TouchedEntry[];
  /** Sealed. */
  readonly original: Buffer | undefined;
  /** Unset leaves the reply as it is. */
  readonly reply?: PlannedReply;
}

/** The message's row, new or from an earlier try. Undefined if the message is safe already. */
export async function recordArrival(work: Work, it: Arrival): Promise<LedgerRow | undefined> {
  const text = `
    INSERT INTO redress.mails AS m (mailbox, fingerprint, size, subject, sender, reply_address, recipient, message_id,
      thread, limited, silence, receive_time, outcome, failures, users, entries, reply, reply_tries)
    VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, now(), 'waiting', 0, '{}', '[]', 'none', 0)
    ON CONFLICT (mailbox, fingerprint) DO UPDATE SET size = m.size WHERE m.settle_time IS NULL
    RETURNING id::float8, limited, silence`;
  const [row] = await work.query<[number, boolean, string | null]>({ text }, [
    ...[it.mailbox, it.fingerprint, it.size, it.subject, it.sender, it.replyAddress, it.recipient, it.messageId],
    ...[it.thread, it.limited, it.silence],
  ]);
  return row && { id: row[0], limited: row[1], silence: row[2] ?? undefined };
}

/** Lets the next message with this fingerprint count as another, if the last one is settled. */
export async function releaseFingerprint(work: Work, mailbox: string, fingerprint: string): Promise<void> {
  const text = `UPDATE redress.mails SET fingerprint = fingerprint || ' ' || id
    WHERE mailbox = $1 AND fingerprint = $2 AND settle_time IS NOT NULL`;
  await work.query({ text }, [mailbox, fingerprint]);
}

const untagged = (address: string) => `regexp_replace(${address}, '[+][^@]*', '')`;

/**
 * How many messages within the limit have lately come from this sender, or asked for answers at this address. A "+tag"
 * does not count, since ticket systems give each of their mails another.
 */
export async function countRecentMail(
  work: Work,
  { mailbox, sender, replyAddress }: Pick<Arrival, 'mailbox' | 'sender' | 'replyAddress'>,
  seconds: number,
): Promise<number> {
  const text = `SELECT count(*)::float8 FROM redress.mails WHERE mailbox = $1
    AND (${untagged('sender')} = ${untagged('$2')} OR ${untagged('reply_address')} = ${untagged('$3')})
    AND NOT limited AND receive_time > now() - make_interval(secs => $4)`;
  const [row] = await work.query<[number]>({ text }, [mailbox, sender, replyAddress, seconds]);
  return row?.[0] ?? 0;
}

/** Comes before a write, so that the notifications which it sets off can be traced to the message. */
export async function recordActing(work: Work, id: number, login: string, silence: string | undefined): Promise<void> {
  const text = `UPDATE redress.mails SET users = array_remove(users, $2) || $2::text, silence = $3,
    work_time = coalesce(work_time, now()) WHERE id = $1`;
  await work.query({ text }, [id, login, silence]);
}

/** Returns how often the work has failed for another reason than an outage. */
export async function recordSetback(work: Work, id: number, reason: string, isOutage: boolean): Promise<number> {
  const text = 'UPDATE redress.mails SET reason = $2, failures = failures + $3 WHERE id = $1 RETURNING failures';
  const [row] = await work.query<[number]>({ text }, [id, reason, isOutage ? 0 : 1]);
  return row?.[0] ?? 0;
}

/** Does nothing if another daemon, or a discard, has come first. Entries of earlier tries stay on record. */
export async function settleMail(work: Work, id: number, it: Settlement): Promise<void> {
  const text = `UPDATE redress.mails SET outcome = $2, reason = $3, original = $5, settle_time = now(),
      entries = entries || (SELECT coalesce(jsonb_agg(e), '[]') FROM jsonb_array_elements($4) e
        WHERE NOT entries @> jsonb_build_array(e)),
      reply = coalesce($6, reply), reply_tries = 0, reply_time = now(),
      reply_reason = CASE WHEN $6 IS NULL THEN reply_reason ELSE $7 END,
      letter = CASE WHEN $6 IS NULL THEN letter ELSE $8 END
    WHERE id = $1 AND outcome = 'waiting'`;
  const { state, reason, letter } = it.reply ?? {};
  const entries = JSON.stringify(it.entries);
  await work.query({ text }, [id, it.outcome, it.reason, entries, it.original, state, reason, letter]);
}

export interface DueRetry {
  readonly id: number;
  /** Sealed. */
  readonly original: Buffer;
  /** Why it was kept, if it has led to entries. */
  readonly shortfall: string | undefined;
}

/** The oldest message after the row `after` that an administrator has asked to have worked again. */
export async function nextRetry(work: Work, mailbox: string, after: number): Promise<DueRetry | undefined> {
  const text = `SELECT id::float8, original, CASE WHEN entries <> '[]' THEN reason END FROM redress.mails
    WHERE outcome = 'waiting' AND original IS NOT NULL AND mailbox = $1 AND id > $2 ORDER BY mails.id LIMIT 1`;
  const [row] = await work.query<[number, Buffer, string | null]>({ text }, [mailbox, after]);
  return row && { id: row[0], original: row[1], shortfall: row[2] ?? undefined };
}

/** Of the messages from `sender` that have one of these ids: the entries that each made or added to. */
export async function entriesByMessageId(
  work: Work,
  sender: string,
  messageIds: readonly string[],
): Promise<Map<string, TouchedEntry[]>> {
  const text = `SELECT message_id, entries FROM redress.mails
    WHERE sender = $1 AND message_id = ANY ($2) AND settle_time IS NOT NULL ORDER BY id`;
  return new Map(await work.query<[string, TouchedEntry[]]>({ text }, [sender, messageIds]));
}
