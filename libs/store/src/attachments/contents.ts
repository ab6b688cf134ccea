import { randomUUID } from 'node:crypto';
import type { AttachmentValue } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

const later = `now() + $2::float8 * INTERVAL '1 second'`;

const start = prepared(`INSERT INTO redress.attachments (id, due, login, name) VALUES ($1, ${later}, $3, $4)`);

const append = prepared(`
  WITH a AS (UPDATE redress.attachments SET due = ${later} WHERE id = $1 RETURNING id)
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

  constructor(private readonly keepSeconds: number) {}

  async start(work: Work, login: string, name: string): Promise<void> {
    await work.query(start, [this.contentId, this.keepSeconds, login, name]);
  }

  async append(work: Work, content: Buffer): Promise<boolean> {
    return (await work.query(append, [this.contentId, this.keepSeconds, this.#chunks++, content])).length > 0;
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

/** Keeps content for a while, even if its entries let go of it. */
export async function keepContent(work: Work, contentId: string, seconds: number): Promise<void> {
  await work.query(keep, [contentId, seconds]);
}

export async function readChunk(work: Work, contentId: string, position: number): Promise<Buffer | undefined> {
  return (await work.query<[Buffer]>(chunkAt, [contentId, position]))[0]?.[0];
}
