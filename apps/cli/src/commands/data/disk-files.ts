import { lstat, mkdtemp, open, rename, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { DataFile, Sink } from '@redress/formats';
import { bytesOf, fileRefusal, nameOf } from '../input/files.js';

const failing = (path: string, verb: 'read' | 'written') => (thrown: unknown) => {
  throw fileRefusal(path, verb, thrown);
};

async function withRegularFile<T>(path: string, name: string, use: (file: DataFile) => Promise<T>): Promise<T> {
  const handle = await open(path).catch(failing(name, 'read'));
  const { size } = await handle.stat();
  async function read(offset: number, length: number) {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
    const { bytesRead } = await handle.read(bytes, 0, bytes.length, offset).catch(failing(name, 'read'));
    if (bytesRead < bytes.length) throw fileRefusal(name, 'read', new Error('it has become shorter'));
    return bytes;
  }
  return use({ name, size, read }).finally(() => handle.close());
}

/** A file is read more than once, so what comes through a pipe is first put on disk. */
export async function withDataFile<T>(path: string, use: (file: DataFile) => Promise<T>): Promise<T> {
  if (path !== '-' && (await stat(path).catch(failing(path, 'read'))).isFile()) return withRegularFile(path, path, use);
  const folder = await mkdtemp(join(tmpdir(), 'redress-'));
  try {
    await writeFile(join(folder, 'data'), bytesOf(path));
    return await withRegularFile(join(folder, 'data'), nameOf(path), use);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function openForWriting(
  path: string,
  { shownAs = path, mode = 0o666 } = {},
): Promise<{ handle: FileHandle; sink: Sink }> {
  const handle = await open(path, 'w', mode).catch(failing(shownAs, 'written'));
  return { handle, sink: (chunk) => handle.writeFile(chunk).catch(failing(shownAs, 'written')) };
}

/** The file appears only once it is whole, unless it is a link, a device or a pipe. */
export async function writingWhole<T>(path: string, write: (sink: Sink) => Promise<T>): Promise<T> {
  const isSpecial = (await lstat(path).catch(() => undefined))?.isFile() === false;
  const draft = isSpecial ? path : `${path}.${process.pid}.part`;
  const { handle, sink } = await openForWriting(draft, { shownAs: path });
  try {
    const result = await write(sink).finally(() => handle.close());
    if (!isSpecial) await rename(draft, path).catch(failing(path, 'written'));
    return result;
  } finally {
    if (!isSpecial) await rm(draft, { force: true });
  }
}
