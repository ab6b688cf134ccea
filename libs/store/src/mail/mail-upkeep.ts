import { refusal, type Mail, type MailChoice, type MailOutcome } from '@redress/model';
import type { Work } from '../connections/work.js';

const asMail = `json_strip_nulls(json_build_object(
  'id', id, 'mailbox', mailbox, 'receiveTime', floor(date_part('epoch', receive_time)), 'sender', sender,
  'subject', subject, 'size', size, 'outcome', outcome, 'reason', reason, 'entries', entries, 'reply', reply,
  'replyReason', reply_reason))`;

const noSuchMail = (id: number) => refusal('noSuchMail', `There is no message ${id}.`, { value: String(id) });

export async function listMails(
  work: Work,
  which: { outcome?: MailOutcome; mailbox?: string; before?: number; size: number },
): Promise<Mail[]> {
  const text = `SELECT ${asMail} FROM redress.mails
    WHERE ($1::text IS NULL OR outcome = $1) AND ($2::text IS NULL OR mailbox = $2) AND ($3::bigint IS NULL OR id < $3)
    ORDER BY id DESC LIMIT $4`;
  return (await work.query<[Mail]>({ text }, [which.outcome, which.mailbox, which.before, which.size])).flat();
}

/** `original` is sealed. */
export async function readMail(work: Work, id: number): Promise<{ mail: Mail; original: Buffer | undefined }> {
  const text = `SELECT ${asMail}, original FROM redress.mails WHERE id = $1`;
  const [row] = await work.query<[Mail, Buffer | null]>({ text }, [id]);
  if (!row) throw noSuchMail(id);
  return { mail: row[0], original: row[1] ?? undefined };
}

async function changeKept(work: Work, { ids, allKept = false }: MailChoice, changes: string): Promise<number> {
  work.begin();
  const text = `UPDATE redress.mails SET ${changes}
    WHERE original IS NOT NULL AND (($2 AND outcome = 'kept') OR id = ANY ($1)) RETURNING id::float8`;
  const changed = new Set((await work.query<[number]>({ text }, [ids, allKept])).flat());
  const missed = ids.find((id) => !changed.has(id));
  if (missed === undefined) return changed.size;
  const { outcome } = (await readMail(work, missed)).mail;
  throw refusal('mailNotKept', `Message ${missed} is not kept: its outcome is "${outcome}".`, {
    value: String(missed),
  });
}

export const retryMails = (work: Work, choice: MailChoice): Promise<number> =>
  changeKept(work, choice, `outcome = 'waiting', failures = 0, work_time = NULL`);

export const discardMails = (work: Work, choice: MailChoice): Promise<number> =>
  changeKept(work, choice, `outcome = 'discarded', original = NULL`);

/** Kept messages stay, whatever their age. Returns whether there may be more to drop. */
export async function dropOldMail(work: Work, days: number): Promise<boolean> {
  const batch = 5000;
  const old = 'now() - make_interval(days => $1)';
  const mails = `DELETE FROM redress.mails WHERE id IN (SELECT id FROM redress.mails
    WHERE receive_time < ${old} AND coalesce(settle_time, receive_time) < ${old} AND original IS NULL AND letter IS NULL
    LIMIT ${batch} FOR UPDATE SKIP LOCKED) RETURNING true`;
  const mailboxes = `DELETE FROM redress.mailboxes b
    WHERE attended_until < ${old} AND NOT EXISTS (SELECT FROM redress.mails WHERE mailbox = b.name)`;
  const dropped = await work.query({ text: mails }, [days]);
  await work.query({ text: mailboxes }, [days]);
  return dropped.length === batch;
}
