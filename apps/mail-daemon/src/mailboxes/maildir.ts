import { lstat, mkdir, open, readdir, rename, unlink } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { FileWatch } from './file-watch.js';
import { oversizedFolder } from './mailbox-url.js';
import type { RawMessage } from './mailbox.js';
import { headBytes, headOf, type Store, type StoredMessage } from './polled-mailbox.js';
import { unlessMissing } from './problems.js';

const trashed = /:2,[A-Z]*T/;

export async function makeMaildir(path: string): Promise<void> {
  for (const folder of ['tmp', 'cur', 'new']) await mkdir(join(path, folder), { recursive: true, mode: 0o700 });
}

export class Maildir implements Store {
  private readonly changes = new FileWatch();
  private readonly aside: string;

  constructor(
    private readonly path: string,
    private readonly sizeLimit: number,
  ) {
    this.aside = join(path, `.${oversizedFolder}`);
  }

  async *messages(): AsyncIterable<StoredMessage> {
    const files = [...(await this.filesIn('new')), ...(await this.filesIn('cur'))];
    files.sort((a, b) => a.time - b.time || a.name.localeCompare(b.name, 'en', { numeric: true }));
    for (const { file } of files) {
      // If a mail program renames the file meanwhile, the message comes again under its new name.
      yield {
        read: () => this.read(file).catch(unlessMissing),
        remove: () => unlink(file).catch(unlessMissing),
        setAside: async () => {
          await makeMaildir(this.aside);
          await rename(file, join(this.aside, 'cur', basename(file))).catch(unlessMissing);
        },
      };
    }
  }

  watch(wake: () => void): void {
    this.changes.renew(join(this.path, 'new'), wake);
  }

  close(): Promise<void> {
    this.changes.close();
    return Promise.resolve();
  }

  private async filesIn(folder: 'new' | 'cur') {
    const names = await readdir(join(this.path, folder)).catch(unlessMissing);
    if (!names && folder === 'new') throw new Error('There is no Maildir here: the folder "new" is missing.');
    const files = [];
    for (const name of names ?? []) {
      if (name.startsWith('.') || trashed.test(name)) continue;
      const file = join(this.path, folder, name);
      const stats = await lstat(file).catch(unlessMissing);
      if (stats?.isFile()) files.push({ name, file, time: stats.mtimeMs });
    }
    return files;
  }

  private async read(file: string): Promise<RawMessage> {
    const handle = await open(file);
    try {
      const { size: fileSize } = await handle.stat();
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(headBytes), 0, headBytes, 0);
      const start = buffer.subarray(0, bytesRead);
      const [fromLine = '', sender] = /^From (?!\s*:)(\S*).*\r?\n/.exec(start.toString('latin1', 0, 1000)) ?? [];
      // Programs write MAILER-DAEMON for a sender that they do not know, and not only for the null sender.
      const from = sender === '<>' ? '' : /^(MAILER-DAEMON|-|)$/i.test(sender ?? '') ? undefined : sender;
      const facts = { size: fileSize - fromLine.length, envelope: { from, to: [] } };

      if (facts.size <= this.sizeLimit) {
        const whole = fileSize <= bytesRead ? start : await handle.readFile();
        return { ...facts, content: whole.subarray(fromLine.length) };
      }
      const fate = `It is kept as ${join(this.aside, 'cur', basename(file))}.`;
      return { ...facts, content: headOf(start.subarray(fromLine.length)), oversized: { limit: this.sizeLimit, fate } };
    } finally {
      await handle.close();
    }
  }
}
