import { loadArchive, writeEntries, type ExportFormat, type ExportJob } from '@redress/formats/data';
import type { Field } from '@redress/model';
import { advice } from '../data-import/advice.js';
import { BlobSink } from '../data-import/blob-files.js';
import { calls } from '../server/calls.js';
import { download, fileNameOf } from '../ui/download.js';

const extensions: Record<ExportFormat, string> = { csv: 'csv', tsv: 'tsv', xlsx: 'xlsx', arx: 'arx', json: 'jsonl' };

/** Nothing is downloaded unless the file is whole. With attachments it is a ZIP file, which has them in a folder. */
export async function exportFile(job: ExportJob, withAttachments: boolean) {
  const { schema, format, signal } = job;
  const stem = fileNameOf(schema.name);
  const name = `${stem}.${extensions[format]}`;
  const [table, zipped] = [new BlobSink(), new BlobSink()];
  const archive = withAttachments ? (await loadArchive()).openArchive(zipped.write) : undefined;

  let kept = 0;
  async function keep(entryId: string, { id: field }: Field): Promise<string> {
    const file = new BlobSink();
    let path = '';
    for await (const { attachment, content } of calls.downloadAttachment(
      { schema: schema.name, entryId, field },
      { signal },
    )) {
      if (attachment) path = `${stem}/${++kept}/${attachment.name}`;
      await file.write(content);
    }
    await archive?.add(path, file.blob());
    return path;
  }

  const written = await writeEntries(calls, { ...job, advice, bom: true, keep: archive && keep }, table.write);
  await archive?.add(name, table.blob());
  await archive?.end();
  signal?.throwIfAborted();
  download(archive ? `${stem}.zip` : name, [(archive ? zipped : table).blob()]);
  return written;
}
