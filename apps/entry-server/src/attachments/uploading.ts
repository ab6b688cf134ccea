import { fileNameFault, fileNameIn } from '@redress/language';
import { limits, quote, refusal, type AttachmentValue, type UploadChunk } from '@redress/model';
import { Upload, type Database, type Work } from '@redress/store';
import type { Keeping } from './attachment-settings.js';

const rowBytes = 512 * 1024;

/** Cuts bytes into rows of one size, however small or large the pieces that they come in. */
class Rows {
  readonly #row = Buffer.allocUnsafe(rowBytes);
  #filled = 0;

  constructor(private readonly store: (row: Buffer) => Promise<void>) {}

  async add(content: Uint8Array): Promise<void> {
    for (let from = 0; from < content.length;) {
      const piece = content.subarray(from, from + rowBytes - this.#filled);
      this.#row.set(piece, this.#filled);
      this.#filled += piece.length;
      from += piece.length;
      if (this.#filled === rowBytes) await this.flush();
    }
  }

  async flush(): Promise<void> {
    if (this.#filled > 0) await this.store(this.#row.subarray(0, this.#filled));
    this.#filled = 0;
  }
}

function checkedName(given = ''): string {
  const name = fileNameIn(given);
  const fault = fileNameFault(name);
  if (fault) throw refusal('badRequest', `The file name ${quote(given)} of the upload ${fault}.`);
  return name;
}

function assertComplete(name: string, bytes: number, total: number | undefined): void {
  if (total === bytes) return;
  const fault = total === undefined ? 'never gave its total size' : `gives its total size as ${total}`;
  throw refusal('uploadIncomplete', `The upload of ${quote(name)} ended after ${bytes} bytes, but ${fault}.`);
}

/** Stores a file row by row. It holds no connection while it waits for the sender. */
export async function receive(
  database: Database,
  login: string,
  chunks: AsyncIterable<UploadChunk>,
  { forUpload: keepSeconds, quotaMb }: Keeping,
): Promise<AttachmentValue> {
  const upload = new Upload(login, keepSeconds);
  const run = <T>(body: (work: Work) => Promise<T>) => database.work(body, 'attachments');
  const step = async (body: (work: Work) => Promise<boolean>) => {
    if (!(await run(body))) throw refusal('timedOut', `The upload was dropped, since it stalled for ${keepSeconds} s.`);
  };
  const assertRoom = async (work: Work, more: number) => {
    if ((await upload.waitingWith(work, more)) <= quotaMb * 2 ** 20) return;
    const advice = `Put them into entries, or wait: each is dropped after ${keepSeconds} s.`;
    throw refusal(
      'uploadQuota',
      `Your uploads that are in no entry yet would pass the limit of ${quotaMb} MB. ${advice}`,
    );
  };
  const rows = new Rows((row) =>
    step(async (work) => {
      await assertRoom(work, row.length);
      return upload.append(work, row);
    }),
  );
  let name: string | undefined;
  let total: number | undefined;
  let bytes = 0;

  try {
    for await (const chunk of chunks) {
      if (name === undefined) {
        const first = (name = checkedName(chunk.name));
        await run(async (work) => {
          await assertRoom(work, 0);
          await upload.start(work, first);
        });
      }
      total = chunk.totalBytes ?? total;
      bytes += chunk.content.length;
      if (Math.max(bytes, total ?? 0) > limits.attachmentBytes) {
        const limit = `${limits.attachmentBytes / 2 ** 20} MB`;
        throw refusal('pastLimit', `The file ${quote(name)} is larger than ${limit}, the limit for an attachment.`);
      }
      await rows.add(chunk.content);
    }
    name ??= checkedName();
    assertComplete(name, bytes, total);
    await rows.flush();
    await step((work) => upload.finish(work, bytes));
    return { type: 'attachment', name, bytes, contentId: upload.contentId };
  } catch (thrown) {
    // If this fails too, the upload is freed when its time is up.
    await run((work) => upload.abandon(work)).catch(() => undefined);
    throw thrown;
  }
}
