import { createHash } from 'node:crypto';
import { mkdir, realpath, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join, resolve, sep } from 'node:path';
import type { Client } from '@redress/client';
import { limits, quote, Refusal, refusal, type AttachmentValue, type Field, type Schema } from '@redress/model';
import { bytesOf, fileRefusal } from '../input/files.js';

/** The attachments of `tickets.csv`, and of its logs of rejected rows, are in the folder `tickets`. */
export function sideFolderOf(path: string): string {
  const extension = extname(path);
  return extension ? path.slice(0, -extension.length).replace(/\.rejected(-\d+)?$/, '') : `${path}.files`;
}

const longestNameBytes = 255;

/** A path whose file name is too long for a disk loses the middle of that name. The cell keeps the whole. */
function onDisk(path: string): string {
  const letters = Array.from(basename(path)).slice(0, limits.fileNameLength);
  while (Buffer.byteLength(letters.join('')) > longestNameBytes) letters.splice(letters.length >> 1, 1);
  return join(dirname(path), letters.join(''));
}

/** A path can start in the folder or beside it, but with all links followed it must end inside. */
async function fileInside(folder: string, path: string): Promise<string | undefined> {
  const root = await realpath(folder).catch(() => undefined);
  if (root === undefined) return undefined;
  for (const start of [dirname(resolve(folder)), root]) {
    const real = await realpath(resolve(start, path))
      .catch(() => realpath(resolve(start, onDisk(path))))
      .catch(() => undefined);
    if (real?.startsWith(join(root, sep)) && (await stat(real)).isFile()) return real;
  }
  return undefined;
}

export async function uploadFrom(
  client: Client,
  folder: string | undefined,
  { schema, field }: { schema: Schema; field: Field },
  written: string,
): Promise<AttachmentValue> {
  const path = written.trim().replaceAll('\\', '/');
  const real = folder === undefined ? undefined : await fileInside(folder, path);
  if (real) return client.attachments.upload({ name: basename(path), content: bytesOf(real) });
  const where = folder === undefined ? 'needs a folder' : `is not a file in the folder ${quote(folder)}`;
  const text = `The attachment ${quote(written)} for ${schema.mention(field)} ${where}. --attachments names the folder.`;
  throw refusal('badRow', text, schema.subject(field, written));
}

/**
 * Each file gets a folder, so that it keeps its name. The folder stands for its schema, entry and field, since other
 * exports can have their files beside it. Returns the path for the cell.
 */
export async function downloadInto(
  client: Client,
  folder: string,
  { schema, entryId, field }: { schema: Schema; entryId: string; field: Field },
): Promise<string> {
  const { name, content } = await client.attachments.download(schema.name, entryId, field.id);
  const place = createHash('sha256').update(JSON.stringify([schema.name, entryId, field.id]));
  const parts = [place.digest('hex').slice(0, 16), basename(name)];
  const path = onDisk(join(folder, ...parts));
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
  } catch (thrown) {
    throw thrown instanceof Refusal ? thrown : fileRefusal(path, 'written', thrown);
  }
  return [basename(resolve(folder)), ...parts].join('/');
}
