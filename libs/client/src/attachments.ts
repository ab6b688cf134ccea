import { quote, refusal, type AttachmentValue, type FieldRef, type UploadChunk } from '@redress/model';
import type { CallOptions, ClientCalls } from './session.js';

export interface AttachmentFile {
  readonly name: string;
  /** A file's read stream will do. */
  readonly content: Uint8Array | AsyncIterable<Uint8Array>;
}

export interface Download extends Pick<AttachmentValue, 'name' | 'bytes'> {
  /** Can be read once. Read it, or end the call with its signal. */
  readonly content: AsyncIterable<Uint8Array>;
}

const chunkBytes = 256 * 1024;

export async function* uploadChunks({ name, content }: AttachmentFile): AsyncGenerator<UploadChunk> {
  const nothing = new Uint8Array();
  let totalBytes = 0;
  yield { name, content: nothing };
  for await (const part of content instanceof Uint8Array ? [content] : content) {
    if (!(part instanceof Uint8Array)) throw refusal('badRequest', `The content of ${quote(name)} must be bytes.`);
    totalBytes += part.length;
    for (let start = 0; start < part.length; start += chunkBytes) {
      yield { content: part.subarray(start, start + chunkBytes) };
    }
  }
  yield { totalBytes, content: nothing };
}

export const attachmentsOn = (calls: ClientCalls) => ({
  /** Gives the value to put into an attachment field. */
  async upload(file: AttachmentFile, options?: CallOptions): Promise<AttachmentValue> {
    return (await calls.uploadAttachment(uploadChunks(file), options)).attachment;
  },

  /** Resolves as soon as the name and the size are known. */
  async download(schema: string, entryId: string, field: FieldRef, options?: CallOptions): Promise<Download> {
    const chunks = calls.downloadAttachment({ schema, entryId, field }, options)[Symbol.asyncIterator]();
    const first = await chunks.next();
    if (first.done || !first.value.attachment) throw refusal('internalError', 'The server sent no attachment.');

    async function* content(): AsyncGenerator<Uint8Array> {
      try {
        for (let next = first; !next.done; next = await chunks.next()) {
          if (next.value.content.length > 0) yield next.value.content;
        }
      } finally {
        await chunks.return?.();
      }
    }
    const { name, bytes } = first.value.attachment;
    return { name, bytes, content: content() };
  },
});
