import { randomUUID } from 'node:crypto';
import type { AttachmentValue } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

const later = `now() + $2::float8 * INTERVAL '1 second'`;

/** What even an empty file counts towards a quota, which thus bounds their number too. */
const leastBytes = 64 * 1024;

const start = prepared(
  `INSERT INTO redress.attachments (id, due, login, name, waiting) VALUES ($1, ${later}, $3, $4, ${leastBytes})`,
);

const othersWaiting = prepared(`
  SELECT coalesce(sum(waiting), 0)::float8 FROM redress.attachments
  WHERE login = $1 AND waiting IS NOT NULL AND due > now() AND id <> $2`);

const drop = prepared(`
  UPDATE redress.attachments SET due = now(), waiting = NULL
  WHERE login = $1 AND waiting IS NOT NULL AND id = ANY ($2::uuid[])`);

const append = prepared(`
  WITH a AS (UPDATE redress.attachments SET due = ${later}, waiting = greatest(waiting, $5::int) WHERE id = $1 RETURNING id)
  INSERT INTO redress.attachment_chunks (content_id, position, content) SELECT id, $3::int, $4::bytea FROM a RETURNING 1`);

const finish = prepared(`UPDATE redress.attachments SET due = ${later}, bytes = $3 WHERE id = $1 RETURNING 1`);

const keep = prepared(`UPDATE redress.attachments SET due = greatest(due, ${later}) WHERE id = $1`);

const chunkAt = prepared('SELECT content FROM redress.attachment_chunks WHERE content_id = $1 AND position = $2');

const upload = prepared(
  'SELECT name, bytes FROM redress.attachments WHERE id = $1 AND login = $2 AND bytes IS NOT NULL',
);

const uuid = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** One file on its way into the database. Each step keeps it for `keepSeconds` more, and fails if it is gone. */
export class Upload {
  readonly contentId = randomUUID();
  #chunks = 0;
  #bytes = 0;

  constructor(
    private readonly login: string,
    private readonly keepSeconds: number,
  ) {}

  /** What the user's uploads that no entry has taken would count, with some more bytes of this one. */
  async waitingWith(work: Work, more: number): Promise<number> {
    const [row] = await work.query<[number]>(othersWaiting, [this.login, this.contentId]);
    return (row?.[0] ?? 0) + Math.max(leastBytes, this.#bytes + more);
  }

  async start(work: Work, name: string): Promise<void> {
    await work.query(start, [this.contentId, this.keepSeconds, this.login, name]);
  }

  async append(work: Work, content: Buffer): Promise<boolean> {
    this.#bytes += content.length;
    return (
      (await work.query(append, [this.contentId, this.keepSeconds, this.#chunks++, content, this.#bytes])).length > 0
    );
  }

  async finish(work: Work, bytes: number): Promise<boolean> {
    return (await work.query(finish, [this.contentId, this.keepSeconds, bytes])).length > 0;
  }

  /** Has the next sweep free it. */
  async abandon(work: Work): Promise<void> {
    await work.query(finish, [this.contentId, 0, null]);
  }
}

/** A user's own complete upload. */
export async function findUpload(work: Work, login: string, contentId: string): Promise<AttachmentValue | undefined> {
  const [row] = uuid.test(contentId) ? await work.query<[string, number]>(upload, [contentId, login]) : [];
  return row && { type: 'attachment', name: row[0], bytes: row[1], contentId };
}

/** Has the next sweep free those of a user's uploads that no entry has taken. */
export async function dropUploads(work: Work, login: string, contentIds: readonly string[]): Promise<void> {
  await work.query(drop, [login, contentIds.filter((id) => uuid.test(id))]);
}

/** Keeps content for a while, even if its entries let go of it. */
export async function keepContent(work: Work, contentId: string, seconds: number): Promise<void> {
  await work.query(keep, [contentId, seconds]);
}

export async function readChunk(work: Work, contentId: string, position: number): Promise<Buffer | undefined> {
  return (await work.query<[Buffer]>(chunkAt, [contentId, position]))[0]?.[0];
}
