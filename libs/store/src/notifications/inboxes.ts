import type { Notification, NotificationContent } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';
import { keptSince } from './retention.js';

/** PostgreSQL tells those who listen here the id of each user who has something new. */
export const arrivalChannel = 'redress_notifications';

/** A read stops after the notification that takes it past this many characters. */
const readSize = 1_000_000;

const append = prepared(`
  WITH given AS (
    SELECT user_id, content, sender, count(*) OVER inbox - row_number() OVER (inbox ORDER BY position) AS later
    FROM unnest($1::text[], $2::text[], $3::text[]) WITH ORDINALITY g (user_id, content, sender, position)
    WINDOW inbox AS (PARTITION BY user_id)
  ), counted AS (
    INSERT INTO redress.inboxes AS i SELECT user_id, count(*) FROM given GROUP BY user_id ORDER BY user_id
    ON CONFLICT (user_id) DO UPDATE SET last_id = i.last_id + excluded.last_id RETURNING user_id, last_id
  ), stored AS (
    INSERT INTO redress.notifications (user_id, id, time, acknowledged, size, content, sender)
    SELECT user_id, last_id - later, now(), false, length(content), content::json, sender
    FROM given JOIN counted USING (user_id)
  )
  SELECT count(pg_notify('${arrivalChannel}', user_id)) FROM counted`);

export interface InboxItem {
  readonly userId: string;
  readonly content: NotificationContent;
}

/** Keeps their order. The inboxes stay locked until the commit, so this belongs at the end of a transaction. */
export async function appendToInboxes(work: Work, items: readonly InboxItem[]): Promise<void> {
  if (items.length === 0) return;
  await work.query(append, [
    items.map(({ userId }) => userId),
    items.map(({ content }) => JSON.stringify(content)),
    items.map(({ content }) => content.sender ?? null),
  ]);
}

const senderLock = prepared(`SELECT pg_advisory_xact_lock(hashtext('redress sender'), hashtext($1))`);
const sentBy = prepared(`
  SELECT (count(*) FILTER (WHERE NOT acknowledged))::float8, coalesce(sum(size), 0)::float8
  FROM redress.notifications WHERE sender = $1 AND time > ${keptSince}`);

/** What is kept of all that a user has sent. Others who ask about the same user wait until `work` commits. */
export async function lockSender(work: Work, login: string): Promise<{ unread: number; size: number }> {
  work.begin();
  await work.query(senderLock, [login]);
  const [unread = 0, size = 0] = (await work.query<[number, number]>(sentBy, [login])).flat();
  return { unread, size };
}

const userId = prepared(`SELECT c1 FROM ${usersTable} WHERE c101 = $1`);

export async function userIdOf(work: Work, login: string): Promise<string | undefined> {
  return (await work.query<[string]>(userId, [login]))[0]?.[0];
}

type Row = [id: number, time: number, acknowledged: boolean, content: NotificationContent, found: number];

const reading = (condition: string, order: 'ASC' | 'DESC') =>
  prepared(`
    SELECT id::float8, floor(date_part('epoch', time)), acknowledged, content, found FROM (
      SELECT *, sum(size) OVER (ORDER BY id ${order}) - size AS size_before, (count(*) OVER ())::integer AS found FROM (
        SELECT * FROM redress.notifications WHERE user_id = $1 AND time > ${keptSince} AND ${condition}
        ORDER BY id ${order} LIMIT $2::integer + 1) n) n
    WHERE size_before < ${readSize} ORDER BY n.id ${order} LIMIT $2::integer`);

export interface InboxPart {
  readonly notifications: Notification[];
  /** Others follow in the same direction. */
  readonly more: boolean;
}

const partFrom = (rows: readonly Row[]): InboxPart => ({
  notifications: rows.map(([id, time, acknowledged, content]) => ({ id, time, acknowledged, ...content })),
  more: rows.length < (rows[0]?.[4] ?? 0),
});

const older = reading('id < $3', 'DESC');
const olderUnread = reading('id < $3 AND NOT acknowledged', 'DESC');

export async function readInbox(
  work: Work,
  userId: string,
  { beforeId = Number.MAX_SAFE_INTEGER, unreadOnly, limit }: { beforeId?: number; unreadOnly?: boolean; limit: number },
): Promise<InboxPart> {
  return partFrom(await work.query<Row>(unreadOnly ? olderUnread : older, [userId, limit, beforeId]));
}

const newer = reading(
  `id > $3 AND (id > $4 OR NOT acknowledged)
    AND EXISTS (SELECT FROM redress.sessions WHERE id = $5 AND expires > now())`,
  'ASC',
);

export interface InboxCursor {
  readonly userId: string;
  readonly sessionId: string;
  readonly afterId: number;
  /** Later ones arrived during the registration, and are due here even if another place has acknowledged them. */
  readonly lastHeldId: number;
}

/** What a listener has yet to get, oldest first. It is nothing once the session has ended. */
export async function readDue(work: Work, cursor: InboxCursor, limit: number): Promise<InboxPart> {
  const { userId, afterId, lastHeldId, sessionId } = cursor;
  return partFrom(await work.query<Row>(newer, [userId, limit, afterId, lastHeldId, sessionId]));
}

const unread = prepared(`
  SELECT count(*)::float8 FROM redress.notifications WHERE user_id = $1 AND NOT acknowledged AND time > ${keptSince}`);

export async function countUnread(work: Work, userId: string): Promise<number> {
  return (await work.query<[number]>(unread, [userId]))[0]?.[0] ?? 0;
}

// Two places often acknowledge the same ones at once, so both lock them in the same order.
const markRead = prepared(`
  UPDATE redress.notifications SET acknowledged = true WHERE user_id = $1 AND id IN (
    SELECT id FROM redress.notifications
    WHERE user_id = $1 AND NOT acknowledged AND (id = ANY ($2::bigint[]) OR id <= $3) ORDER BY id FOR UPDATE)`);

export async function acknowledge(work: Work, userId: string, ids: readonly number[], throughId = 0): Promise<void> {
  await work.query(markRead, [userId, ids, throughId]);
}
