import { extname } from 'node:path';
import { sortKeyOf, type Client } from '@redress/client';
import { openExport, type ExportFormat, type ExportRow, type Sink } from '@redress/formats';
import {
  character,
  isPassword,
  messageNumbers,
  quote,
  refusal,
  warning,
  type Entry,
  type Field,
  type Message,
  type Schema,
} from '@redress/model';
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

const isFile = ({ type }: Field) => type.kind === 'attachment';

function fieldsFor(schema: Schema, { fields, attachments }: Job, warn: (message: Message) => void): Field[] {
  const chosen = fields?.map((name) => schema.field(name)) ?? schema.storedFields.filter((field) => !isPassword(field));
  const files = attachments === undefined ? chosen.filter(isFile) : [];
  if (files.length > 0) {
    const names = files.map(({ name }) => quote(name)).join(', ');
    warn(
      warning('dataLeftOut', `The attachments in ${names} are left out. --out or --attachments gives them a folder.`),
    );
  }
  return [...new Set(chosen)].filter((field) => !files.includes(field));
}

/** A file that lacks entries must not pass for a whole one. */
function assertNotCut(messages: readonly Message[]): void {
  const cut = messages.find(({ number }) => number === messageNumbers.cutByServer);
  if (!cut) return;
  const advice = 'Choose fewer with --where, or have the setting maxEntriesPerList raised.';
  throw refusal('pastLimit', `The export would lack entries. ${cut.text} ${advice}`);
}

async function writeEntries(client: Client, output: Output, schema: Schema, job: Job, sink: Sink) {
  const messages = new Map<string, Message>();
  const warn = (message: Message) => messages.set(message.text, message);
  const wanted = fieldsFor(schema, job, warn);
  const search = {
    schema: schema.name,
    qualification: job.where,
    sort: (job.sort ?? []).map(sortKeyOf),
    projection: { fields: wanted.map(({ id }) => id), keyById: true },
  };

  // One entry tells whether the search is sound and which fields are closed to the caller, before anything is written.
  const probe = await client.calls.listEntries({ ...search, pageSize: 1 });
  const closed = probe.messages.flatMap(({ number, field }) =>
    number === messageNumbers.fieldUnreadable ? [field] : [],
  );
  const fields = wanted.filter(({ name }) => !closed.includes(name));

  let files = 0;
  async function rowOf({ id: entryId, values }: Entry): Promise<ExportRow> {
    const row = fields.map(({ id }) => values.get(String(id)));
    for (const [at, field] of fields.entries()) {
      if (row[at]?.type !== 'attachment' || job.attachments === undefined) continue;
      row[at] = character(await downloadInto(client, job.attachments, { schema, entryId, field }));
      files++;
    }
    return row;
  }

  if (job.bom && (job.format === 'csv' || job.format === 'tsv')) await sink('\ufeff');
  const writer = await openExport(sink, job.format, schema, fields);
  const progress = new Progress(output);
  let entries = 0;
  for await (const batch of client.calls.streamEntries(search)) {
    assertNotCut(batch.messages);
    batch.messages.forEach(warn);
    const rows: ExportRow[] = [];
    for (const entry of batch.entries) rows.push(await rowOf(entry));
    await writer.write(rows);
    entries += rows.length;
    if (job.out !== undefined) progress.show(entries);
    if (output.closed) break;
  }
  await writer.end();
  progress.clear();
  return { format: job.format, entries, attachments: files, messages: [...messages.values(), ...writer.warnings] };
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
      const write = (sink: Sink) => writeEntries(client, output, schema, job, sink);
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
