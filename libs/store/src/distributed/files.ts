import type { StoredAddress } from '@redress/model';
import type { Work } from '../connections/work.js';

// Installs know a file by its origin: the id that it had where it was first uploaded.

export interface KnownFile {
  readonly origin: string;
  readonly contentId: string;
  readonly bytes: number;
}

const asFile = `json_build_object('origin', coalesce(a.origin, a.id), 'contentId', a.id, 'bytes', a.bytes)`;

export async function filesOfEntry(work: Work, { schemaId, entryId }: StoredAddress): Promise<KnownFile[]> {
  const text = `SELECT ${asFile} FROM redress.attachment_uses JOIN redress.attachments a ON a.id = content_id
    WHERE schema_id = $1 AND entry_id = $2`;
  return (await work.query<[KnownFile]>({ text }, [schemaId, entryId])).flat();
}

/** The complete files of some origins that came under a login. */
export async function filesFrom(work: Work, login: string, origins: readonly string[]): Promise<KnownFile[]> {
  const text = `SELECT ${asFile} FROM redress.attachments a
    WHERE origin = ANY ($2::uuid[]) AND login = $1 AND bytes IS NOT NULL`;
  return (await work.query<[KnownFile]>({ text }, [login, origins])).flat();
}

export async function noteOrigin(work: Work, contentId: string, origin: string): Promise<void> {
  await work.query({ text: 'UPDATE redress.attachments SET origin = $2 WHERE id = $1' }, [contentId, origin]);
}
