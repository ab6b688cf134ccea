import type { FieldRef } from '../definitions/field.js';
import type { AttachmentValue } from '../values.js';
import type { CallContext, Outcome } from './call.js';
import type { EntryAddress } from './entry-calls.js';

export interface UploadChunk {
  /** The file's name, in the first chunk. Of a path, only the last part is kept. */
  readonly name?: string;
  /** The next bytes, cut anywhere. */
  readonly content: Uint8Array;
  /** The size of the whole file. One chunk must give it, so that an upload that was cut off never counts. */
  readonly totalBytes?: number;
}

export interface DownloadAttachment extends EntryAddress {
  readonly field: FieldRef;
}

export interface DownloadChunk extends Outcome {
  /** In the first chunk, which comes even for an empty file. */
  readonly attachment?: AttachmentValue;
  readonly content: Uint8Array;
}

export interface AttachmentCalls {
  /** The answer is a value for an attachment field, which only the same user can put into an entry. */
  uploadAttachment(
    context: CallContext,
    chunks: AsyncIterable<UploadChunk>,
  ): Promise<{ readonly attachment: AttachmentValue } & Outcome>;
  downloadAttachment(context: CallContext, request: DownloadAttachment): AsyncIterable<DownloadChunk>;
}
