import { randomUUID } from 'node:crypto';
import { open, readdir, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { FileWatch } from './file-watch.js';
import { Maildir, makeMaildir } from './maildir.js';
import { mboxPieces } from './mbox-format.js';
import { withMboxLocked } from './mbox-lock.js';
import type { Store, StoredMessage } from './polled-mailbox.js';
import { unlessMissing } from './problems.js';

/**
 * A message cannot be cut out of an mbox in a way that survives a kill. So all of them are first copied to a Maildir of
 * our own, the spool, and the mbox is emptied once they are on disk there. Deliveries wait only for that.
 */
export class Mbox implements Store {
  private readonly changes = new FileWatch();

  constructor(
    private readonly path: string,
    private readonly spool: string,
    private readonly sizeLimit: number,
  ) {}

  async *messages(): AsyncIterable<StoredMessage> {
    const stats = await stat(this.path).catch(unlessMissing);
    if (stats && !stats.isFile()) throw new Error('This is not a file, so it is no mbox.');
    // An mbox comes into being with its first mail, but its folder does not.
    if (!stats) await stat(dirname(this.path));

    if (stats && stats.size > 0) await withMboxLocked(this.path, (mbox) => this.moveToSpool(mbox));
    if (await stat(join(this.spool, 'new')).catch(unlessMissing))
      yield* new Maildir(this.spool, this.sizeLimit).messages();
  }

  watch(wake: () => void): void {
    this.changes.renew(dirname(this.path), wake, basename(this.path));
  }

  close(): Promise<void> {
    this.changes.close();
    return Promise.resolve();
  }

  private async moveToSpool(mbox: FileHandle): Promise<void> {
    const { size } = await mbox.stat();
    if (size === 0) return;
    await assertIsMbox(mbox);
    await makeMaildir(this.spool);
    const [staging, waiting] = [join(this.spool, 'tmp'), join(this.spool, 'new')];
    for (const name of await readdir(staging)) await rm(join(staging, name));

    const names = await copyOut(mbox, size, staging);
    for (const name of names) await rename(join(staging, name), join(waiting, name));
    for (const folder of [waiting, this.spool, dirname(this.spool)]) await syncAndClose(await open(folder));

    if ((await mbox.stat()).size !== size) {
      for (const name of names) await rm(join(waiting, name));
      throw new Error('Another program wrote to the mbox without locking it.');
    }
    await mbox.truncate(0);
    await mbox.sync();
  }
}

/** A mistyped path must not get some other file emptied. */
async function assertIsMbox(mbox: FileHandle): Promise<void> {
  const { buffer, bytesRead } = await mbox.read(Buffer.alloc(1000), 0, 1000, 0);
  if (!/^\s*(From |$)/.test(buffer.toString('latin1', 0, bytesRead))) {
    throw new Error('This is no mbox: it does not start with a "From " line.');
  }
}

async function copyOut(mbox: FileHandle, size: number, folder: string): Promise<string[]> {
  const batch = `${Date.now()}.${randomUUID()}`;
  const names: string[] = [];
  let file: FileHandle | undefined;
  try {
    for await (const { isFirst, text } of mboxPieces(chunksOf(mbox, size))) {
      if (isFirst) {
        if (file) await syncAndClose(file);
        const name = `${batch}.${names.length}`;
        names.push(name);
        file = await open(join(folder, name), 'ax', 0o600);
      }
      await file?.appendFile(text, 'latin1');
    }
    await file?.sync();
  } finally {
    await file?.close();
  }
  return names;
}

async function* chunksOf(mbox: FileHandle, size: number): AsyncIterable<string> {
  const buffer = Buffer.alloc(256 * 1024);
  for (let at = 0; at < size;) {
    const { bytesRead } = await mbox.read(buffer, 0, Math.min(buffer.length, size - at), at);
    if (bytesRead === 0) return;
    at += bytesRead;
    yield buffer.toString('latin1', 0, bytesRead);
  }
}

async function syncAndClose(handle: FileHandle): Promise<void> {
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}
