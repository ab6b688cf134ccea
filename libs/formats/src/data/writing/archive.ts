import { BlobReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';
import type { Sink } from './table-writer.js';

/** A ZIP file, for where an export and its attachments have to be one file. */
export function openArchive(sink: Sink) {
  const zip = new ZipWriter(new WritableStream<Uint8Array>({ write: sink }), { useWebWorkers: false });
  return {
    async add(path: string, content: Blob): Promise<void> {
      await zip.add(path, new BlobReader(content));
    },
    async end(): Promise<void> {
      await zip.close();
    },
  };
}
