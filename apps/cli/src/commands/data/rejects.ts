import { accessSync, constants, existsSync, statSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { rejectLog, type DataImport, type Rejection, type TableWriter } from '@redress/formats';
import { quote, refusal } from '@redress/model';
import { fileRefusal } from '../input/files.js';
import { openForWriting } from './disk-files.js';

function canWrite(path: string): boolean {
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

const statOf = (path: string) => statSync(path, { throwIfNoEntry: false });

/** Beside the file, or else in the current folder, and never over an earlier log. */
function usualPath(source: string, format: string): string {
  const isFile = source !== '-' && statOf(source)?.isFile();
  const extension = (isFile && extname(source)) || `.${format}`;
  const stem = isFile ? basename(source, extension).replace(/\.rejected(-\d+)?$/, '') : 'import';
  const folder = isFile && canWrite(dirname(source)) ? dirname(source) : '.';
  for (let count = 1; ; count++) {
    const path = join(folder, `${stem}.rejected${count > 1 ? `-${count}` : ''}${extension}`);
    if (!existsSync(path)) return path;
  }
}

/** The log of an import's rejected rows. Its file is made when the first one comes. */
export class Rejects {
  readonly path: string;
  #open: { handle: FileHandle; log: TableWriter<Rejection> } | undefined;

  constructor(
    private readonly table: DataImport['table'],
    source: string,
    chosen: string | undefined,
  ) {
    this.path = chosen ?? usualPath(source, table.format);
    const [log, data] = [statOf(this.path), statOf(source)];
    if (log && log.ino === data?.ino && log.dev === data.dev) {
      throw refusal('badRequest', `${quote(this.path)} is being imported, so --rejects must name another file.`);
    }
    if (log?.isDirectory() || !canWrite(this.path)) {
      throw fileRefusal(this.path, 'written', new Error('name another file for rejected rows with --rejects'));
    }
  }

  async add(rejections: readonly Rejection[]): Promise<void> {
    if (rejections.length === 0) return;
    if (!this.#open) {
      // Rows can hold passwords.
      const { handle, sink } = await openForWriting(this.path, { mode: 0o600 });
      this.#open = { handle, log: await rejectLog(sink, this.table) };
    }
    await this.#open.log.write(rejections);
  }

  async close(): Promise<void> {
    await this.#open?.log.end();
    await this.#open?.handle.close();
  }
}
