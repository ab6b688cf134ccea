import {
  character,
  isPassword,
  messageNumbers,
  quote,
  refusal,
  warning,
  type Entry,
  type Field,
  type FieldRef,
  type Message,
  type Outcome,
  type Schema,
  type ListEntries,
  type StreamEntries,
} from '@redress/model';
import { commandLineAdvice, type Advice } from '../advice.js';
import { openExport, type ExportFormat, type ExportRow } from './data-export.js';
import type { Sink } from './table-writer.js';

interface Cancellable {
  readonly signal?: AbortSignal;
}

export interface ExportCalls {
  listEntries(request: ListEntries, options: Cancellable): Promise<Outcome>;
  streamEntries(request: StreamEntries, options: Cancellable): AsyncIterable<{ entries: readonly Entry[] } & Outcome>;
}

export interface ExportJob extends Pick<StreamEntries, 'qualification' | 'sort'>, Cancellable {
  readonly schema: Schema;
  readonly format: ExportFormat;
  /** Unset means all. */
  readonly fields?: readonly FieldRef[];
  /** Begin CSV or TSV with the byte-order mark that Excel needs to see UTF-8. */
  readonly bom?: boolean;
  /** Keeps an attachment somewhere, and gives the path for its cell. Without it, attachments are left out. */
  readonly keep?: (entryId: string, field: Field) => Promise<string>;
  readonly onProgress: (entries: number) => void;
  /** Whether nobody reads the rest, as when a pipe is closed. */
  readonly isUnwanted?: () => boolean;
  readonly advice?: Advice;
}

const isFile = ({ type }: Field) => type.kind === 'attachment';

function fieldsFor({ schema, fields, keep }: ExportJob, advice: Advice, warn: (message: Message) => void): Field[] {
  const chosen = fields?.map((name) => schema.field(name)) ?? schema.storedFields.filter((field) => !isPassword(field));
  const files = keep ? [] : chosen.filter(isFile);
  if (files.length > 0) {
    const names = files.map(({ name }) => quote(name)).join(', ');
    warn(warning('dataLeftOut', `The attachments in ${names} are left out. ${advice.attachments}`));
  }
  return [...new Set(chosen)].filter((field) => !files.includes(field));
}

/** A file that lacks entries must not pass for a whole one. */
function assertNotCut(messages: readonly Message[], advice: Advice): void {
  const cut = messages.find(({ number }) => number === messageNumbers.cutByServer);
  if (cut) throw refusal('pastLimit', `The export would lack entries. ${cut.text} ${advice.fewerEntries}`);
}

/** Writes all matches as of one moment, or fails. */
export async function writeEntries(calls: ExportCalls, job: ExportJob, sink: Sink) {
  const { schema, format, keep, signal, advice = commandLineAdvice } = job;
  const messages = new Map<string, Message>();
  const warn = (message: Message) => messages.set(message.text, message);
  const wanted = fieldsFor(job, advice, warn);
  const search = {
    schema: schema.name,
    qualification: job.qualification,
    sort: job.sort,
    projection: { fields: wanted.map(({ id }) => id), keyById: true },
  };

  // One entry tells whether the search is sound and which fields are closed to the caller, before anything is written.
  const probe = await calls.listEntries({ ...search, pageSize: 1 }, { signal });
  const closed = probe.messages.flatMap(({ number, field }) =>
    number === messageNumbers.fieldUnreadable ? [field] : [],
  );
  const fields = wanted.filter(({ name }) => !closed.includes(name));

  let attachments = 0;
  async function rowOf({ id: entryId, values }: Entry): Promise<ExportRow> {
    const row = fields.map(({ id }) => values.get(String(id)));
    for (const [at, field] of fields.entries()) {
      if (row[at]?.type !== 'attachment' || !keep) continue;
      row[at] = character(await keep(entryId, field));
      attachments++;
    }
    return row;
  }

  if (job.bom && (format === 'csv' || format === 'tsv')) await sink('\ufeff');
  const writer = await openExport(sink, format, schema, fields);
  let entries = 0;
  for await (const batch of calls.streamEntries(search, { signal })) {
    assertNotCut(batch.messages, advice);
    batch.messages.forEach(warn);
    const rows: ExportRow[] = [];
    for (const entry of batch.entries) rows.push(await rowOf(entry));
    await writer.write(rows);
    entries += rows.length;
    job.onProgress(entries);
    if (job.isUnwanted?.()) break;
  }
  await writer.end();
  return { format, entries, attachments, messages: [...messages.values(), ...writer.warnings] };
}
