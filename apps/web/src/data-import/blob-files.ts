import type { DataFile, Sink } from '@redress/formats/data';
import { quote, refusal } from '@redress/model';

/** Reads a piece at a time, and no more once the signal is aborted. */
export const dataFileOf = (file: File, signal?: AbortSignal): DataFile => ({
  name: file.name,
  size: file.size,
  async read(offset, length) {
    signal?.throwIfAborted();
    try {
      return new Uint8Array(await file.slice(offset, offset + length).arrayBuffer());
    } catch {
      throw refusal('badDataFile', `${quote(file.name)} cannot be read. If it has changed since, choose it again.`);
    }
  },
});

/** Gathers a file as blobs, which a browser moves to disk when they grow large. */
export class BlobSink {
  readonly #parts: Blob[] = [];

  readonly write: Sink = (chunk) => {
    this.#parts.push(new Blob([typeof chunk === 'string' ? chunk : new Uint8Array(chunk)]));
    return Promise.resolve();
  };

  blob(): Blob {
    return new Blob(this.#parts);
  }
}
