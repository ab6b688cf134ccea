import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

/** A notification that is about to go to `address`, and the write that asked for it. */
export interface Occasion {
  readonly address: string;
  readonly schemaId: number;
  readonly entryId: string;
  readonly user: string;
  readonly time: number;
}

/** What incoming mail means for a notification. */
export interface Conversation {
  /** A message from the address may have made the write, and its record is not complete yet. */
  readonly isUnsettled: boolean;
  /** The write came from a message of that address which must not be answered. */
  readonly isSilenced: boolean;
  /** Set if a mailbox takes replies about the entry. `address` is where, if that is known. */
  readonly mailbox?: { readonly address?: string };
  /** The latest mail about the entry that a person at the address wrote. */
  readonly latest?: { readonly subject: string; readonly thread: readonly string[]; readonly recipient?: string };
}

// The write's time is by another clock than the message's, hence the minute on either side. An entry of
// another schema than the message's own is taken to be one that its workflow has pushed to.
const conversation = prepared(`
  WITH theirs AS NOT MATERIALIZED (SELECT * FROM redress.mails WHERE sender = $1 OR reply_address = $1),
  entry AS (SELECT jsonb_build_object('schemaId', $2::integer, 'entryId', $3::text) AS key),
  causes AS (
    SELECT outcome, work_time, silence, entries FROM theirs
    WHERE $4 = ANY (users) AND to_timestamp($5) > work_time - interval '1 min'
      AND (outcome = 'waiting' OR to_timestamp($5) < settle_time + interval '1 min'))
  SELECT json_strip_nulls(json_build_object(
    'isUnsettled', EXISTS (SELECT FROM causes WHERE outcome = 'waiting' AND work_time > now() - interval '1 min'),
    'isSilenced', EXISTS (SELECT FROM causes WHERE silence IS NOT NULL AND (
      outcome = 'waiting' OR entries @> jsonb_build_array(key)
      OR (entries <> '[]' AND NOT entries @> jsonb_build_array(key - 'entryId')))),
    'mailbox', (SELECT json_build_object('address', address) FROM redress.mailboxes WHERE schema_id = $2
      ORDER BY attended_until > now() DESC, address IS NULL, name LIMIT 1),
    'latest', (SELECT json_build_object('subject', subject, 'thread', thread, 'recipient', recipient) FROM theirs
      WHERE entries @> jsonb_build_array(key) AND (silence IS NULL OR limited) ORDER BY id DESC LIMIT 1)))
  FROM entry`);

export async function readConversation(work: Work, it: Occasion): Promise<Conversation> {
  const values = [it.address.toLowerCase(), it.schemaId, it.entryId, it.user, it.time];
  const [row] = await work.query<[Conversation]>(conversation, values);
  return row?.[0] ?? { isUnsettled: false, isSilenced: false };
}
