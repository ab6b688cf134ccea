import type { ExportDefinitions } from '@redress/model';
import { calls } from '../../server/calls.js';
import { download } from '../../ui/download.js';
import { showDone, showMessages } from '../../ui/messages.js';

interface ExportedFile {
  readonly name: string;
  readonly parts: BlobPart[];
}

async function zipOf(files: readonly ExportedFile[]): Promise<Blob> {
  const { BlobReader, BlobWriter, ZipWriter } = await import('@zip.js/zip.js/lib/zip-core-native.js');
  // The page's security policy allows no worker that is made at run time.
  const zip = new ZipWriter(new BlobWriter(), { useWebWorkers: false });
  for (const { name, parts } of files) await zip.add(name, new BlobReader(new Blob(parts)));
  return zip.close();
}

/** Downloads an export, once it is whole: one file as it is or as `singleName`, and several as one zip. */
export async function downloadExport(request: ExportDefinitions, singleName?: string): Promise<void> {
  const files: ExportedFile[] = [];
  for await (const { fileName, content, messages } of calls.exportDefinitions(request)) {
    if (fileName) files.push({ name: fileName, parts: [] });
    files.at(-1)?.parts.push(new Uint8Array(content));
    showMessages(messages);
  }

  const [first] = files;
  if (!first) showDone('There is nothing to export.');
  else if (files.length === 1) download(singleName ?? first.name, first.parts);
  else download('definitions.zip', [await zipOf(files)]);
}
