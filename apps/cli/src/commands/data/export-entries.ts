import { extname } from 'node:path';
import { sortKeyOf, type Client } from '@redress/client';
import { writeEntries, type ExportFormat, type Sink } from '@redress/formats';
import { quote, refusal, type Field, type Schema } from '@redress/model';
import { withInput, type AccessOptions } from '../client-command.js';
import type { Output } from '../output/output.js';
import { counted } from '../output/wording.js';
import { writingWhole } from './disk-files.js';
import { Progress } from './progress.js';
import { fetchSchema } from './remote-schema.js';
import { downloadInto, sideFolderOf } from './side-folder.js';

export interface ExportOptions extends AccessOptions {
  readonly schema: string;
  readonly format?: ExportFormat;
  readonly out?: string;
  readonly where?: string;
  readonly fields?: readonly string[];
  readonly sort?: readonly string[];
  readonly attachments?: string;
  readonly bom?: boolean;
}

type Job = ExportOptions & { readonly format: ExportFormat };

const extensions: Partial<Record<string, ExportFormat>> = {
  '.tsv': 'tsv',
  '.arx': 'arx',
  '.xlsx': 'xlsx',
  '.json': 'json',
  '.jsonl': 'json',
  '.ndjson': 'json',
};

async function writeTo(sink: Sink, client: Client, output: Output, schema: Schema, job: Job) {
  const { format, fields, bom, attachments: folder } = job;
  const progress = new Progress(output);
  const keep =
    folder === undefined
      ? undefined
      : (entryId: string, field: Field) => downloadInto(client, folder, { schema, entryId, field });
  const search = { schema, qualification: job.where, sort: (job.sort ?? []).map(sortKeyOf), fields };
  const onProgress = (entries: number) => {
    if (job.out !== undefined) progress.show(entries);
  };
  const written = await writeEntries(
    client.calls,
    { ...search, format, bom, keep, onProgress, isUnwanted: () => output.closed },
    sink,
  );
  progress.clear();
  return written;
}

const toStandardOutput: Sink = (chunk) =>
  new Promise((resolve) => process.stdout.write(chunk, () => setImmediate(resolve)));

export const runExport = (options: ExportOptions): Promise<void> =>
  withInput(options, () => {
    const out = options.out === '-' ? undefined : options.out;
    const format = options.format ?? extensions[extname(out ?? '').toLowerCase()] ?? 'csv';
    const job = { ...options, out, format, attachments: options.attachments ?? (out && sideFolderOf(out)) };
    if (out === undefined && format === 'xlsx' && (options.json || process.stdout.isTTY)) {
      throw refusal('badRequest', 'A workbook is not text. Name a file for it with --out.');
    }

    return async (client, output) => {
      const schema = await fetchSchema(client, options.schema);
      const write = (sink: Sink) => writeTo(sink, client, output, schema, job);
      if (out !== undefined) {
        const data = { ...(await writingWhole(out, write)), file: out };
        return { data, lines: () => [`${counted(data.entries, 'entry', 'entries')} written to ${quote(out)}.`] };
      }
      if (!output.json) return { data: await write(toStandardOutput), lines: () => [] };

      let content = '';
      const data = await write((chunk) => Promise.resolve(void (content += Buffer.from(chunk).toString())));
      return { data: { ...data, content }, lines: () => [] };
    };
  });
