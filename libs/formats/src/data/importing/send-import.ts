import {
  messageNumbers,
  Refusal,
  textIn,
  type AttachmentValue,
  type Field,
  type MergedRow,
  type MergeEntries,
  type MergeMode,
  type Message,
} from '@redress/model';
import type { Rejection } from '../writing/reject-log.js';
import { mergeInBatches, type Answered } from './batches.js';
import type { DataImport, ImportRow } from './data-import.js';
import type { Mapping } from './mapping.js';

const modes: Record<NonNullable<Mapping['mode']>, MergeMode> = {
  error: 'error',
  'new-id': 'newId',
  overwrite: 'overwrite',
  update: 'update',
  'always-new-id': 'alwaysNewId',
};

/** A merge of no rows. Sent as it is, it finds out whether the caller may merge so. */
export function mergeFor(schema: string, mapping: Mapping): MergeEntries {
  const { mode = 'error', skipRequired, skipPatterns, skipFilters } = mapping;
  return { schema, mode: modes[mode], skipRequired, skipPatterns, skipFilters, fields: [], rows: [] };
}

export const causeOf = (messages: readonly Message[]): string =>
  messages.flatMap(({ type, number, text }) => (type === 'error' ? `Error ${number}: ${text}` : [])).join(' ');

/** What an import has done so far. It keeps the first `mostKept` rejections, and as many distinct warnings. */
export class Tally {
  readonly counts = { rows: 0, created: 0, changed: 0, rejected: 0 };
  readonly rejections: { line: number; messages: readonly Message[] }[] = [];
  readonly remarks = new Map<string, Message>();
  lastLine = 0;

  constructor(private readonly mostKept: number) {}

  add({ row: { line }, answer: { result, messages } }: Answered): void {
    this.counts.rows++;
    this.counts[result]++;
    this.lastLine = line;
    if (result === 'rejected') {
      if (this.rejections.length < this.mostKept) this.rejections.push({ line, messages });
    } else {
      for (const message of messages) if (this.remarks.size < this.mostKept) this.remarks.set(message.text, message);
    }
  }
}

export interface ImportJob {
  readonly merge: MergeEntries;
  readonly data: DataImport;
  readonly tally: Tally;
  readonly fromLine: number;
  /** Stops the import between two calls, so that the tally is exact. */
  readonly signal?: AbortSignal;
  /** Finds the file that a cell names. A refusal rejects the row. */
  readonly upload: (field: Field, path: string) => Promise<AttachmentValue>;
  readonly onRejected: (rejections: readonly Rejection[]) => Promise<void>;
  readonly onProgress: () => void;
}

/** The rows from a line on, with their attachments uploaded in place of the paths. */
async function* rowsToSend({ data, fromLine, upload, signal }: ImportJob) {
  const attachments = [...data.fields.entries()].filter(([, { type }]) => type.kind === 'attachment');

  /** The files of the rows that wait to be sent count towards the user's quota, until entries take them. */
  async function* uploading(field: Field, path: string): AsyncGenerator<'drain', AttachmentValue> {
    try {
      return await upload(field, path);
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.uploadQuota) throw thrown;
      yield 'drain';
      return upload(field, path);
    }
  }

  async function* withUploads(row: ImportRow): AsyncGenerator<'drain', ImportRow> {
    signal?.throwIfAborted();
    const values = [...row.values];
    try {
      for (const [at, field] of row.faults.length === 0 ? attachments : []) {
        const cell = values[at];
        const path = cell?.type === 'keyword' ? undefined : textIn(cell);
        if (path) values[at] = yield* uploading(field, path);
      }
      return { ...row, values };
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || thrown.number === messageNumbers.cannotConnect) throw thrown;
      return { ...row, faults: thrown.messages };
    }
  }

  for await (const all of data.rows()) {
    signal?.throwIfAborted();
    const rows = all.filter(({ row }) => row.line >= fromLine);
    if (attachments.length === 0) yield rows;
    else for (const row of rows) yield [yield* withUploads(row)];
  }
}

/** If it fails, the tally has the rows that were answered. Those of the call that failed may be stored too. */
export function sendImport(
  calls: { mergeEntries(request: MergeEntries): Promise<{ rows: readonly MergedRow[] }> },
  job: ImportJob,
): Promise<void> {
  const { merge, data, tally, signal } = job;
  const fields = data.fields.map(({ id }) => id);
  return mergeInBatches(
    rowsToSend(job),
    async (rows) => {
      signal?.throwIfAborted();
      return (await calls.mergeEntries({ ...merge, fields, rows: rows.map(({ values }) => values) })).rows;
    },
    async (answers) => {
      const rejected = answers.filter(({ answer }) => answer.result === 'rejected');
      await job.onRejected(rejected.map(({ row, answer }) => ({ row, cause: causeOf(answer.messages) })));
      for (const answer of answers) tally.add(answer);
      job.onProgress();
    },
  );
}
