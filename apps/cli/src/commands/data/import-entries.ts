import type { Client } from '@redress/client';
import { openImport, type DataFile, type DataImport, type ImportRow, type Mapping } from '@redress/formats';
import {
  error,
  messageNumbers,
  quote,
  Refusal,
  textIn,
  type MergeMode,
  type Message,
  type Schema,
} from '@redress/model';
import { callerLocale } from '../access/caller-locale.js';
import { withInput, type Result } from '../client-command.js';
import { failureOf, type Output } from '../output/output.js';
import { counted } from '../output/wording.js';
import { mergeInBatches, type Answered } from './batches.js';
import { withDataFile } from './disk-files.js';
import { mappingFor, saveMapping, type FullMapping, type ImportFlags } from './import-flags.js';
import { Progress } from './progress.js';
import { Rejects } from './rejects.js';
import { fetchSchema } from './remote-schema.js';
import { sideFolderOf, uploadFrom } from './side-folder.js';

const modes: Record<NonNullable<Mapping['mode']>, MergeMode> = {
  error: 'error',
  'new-id': 'newId',
  overwrite: 'overwrite',
  update: 'update',
  'always-new-id': 'alwaysNewId',
};

/** The log has all rejected rows. The result has the first of them, and of the distinct warnings. */
const mostShown = 20;

export async function lookAt(client: Client, schema: Schema, file: DataFile, mapping: Mapping): Promise<DataImport> {
  const { user } = await client.verify();
  return openImport(file, schema, mapping, { user: user.login, locale: callerLocale() });
}

/** The rows from a line on, with their attachments uploaded in place of the paths. */
async function* rowsToSend(client: Client, schema: Schema, data: DataImport, mapping: FullMapping, fromLine: number) {
  const folder = mapping.attachments ?? (mapping.file === '-' ? undefined : sideFolderOf(mapping.file));
  const attachments = [...data.fields.entries()].filter(([, { type }]) => type.kind === 'attachment');

  async function withUploads(row: ImportRow): Promise<ImportRow> {
    const values = [...row.values];
    try {
      for (const [at, field] of row.faults.length === 0 ? attachments : []) {
        const cell = values[at];
        const path = cell?.type === 'keyword' ? undefined : textIn(cell);
        if (path) values[at] = await uploadFrom(client, folder, { schema, field }, path);
      }
      return { ...row, values };
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || thrown.number === messageNumbers.cannotConnect) throw thrown;
      return { ...row, faults: thrown.messages };
    }
  }

  for await (const all of data.rows()) {
    const rows = all.filter(({ row }) => row.line >= fromLine);
    if (attachments.length === 0) yield rows;
    else for (const row of rows) yield [await withUploads(row)];
  }
}

class Tally {
  readonly counts = { rows: 0, created: 0, changed: 0, rejected: 0 };
  readonly rejections: { line: number; messages: readonly Message[] }[] = [];
  readonly remarks = new Map<string, Message>();
  lastLine = 0;

  add({ row: { line }, answer: { result, messages } }: Answered): void {
    this.counts.rows++;
    this.counts[result]++;
    this.lastLine = line;
    if (result === 'rejected') {
      if (this.rejections.length < mostShown) this.rejections.push({ line, messages });
    } else {
      for (const message of messages) if (this.remarks.size < mostShown) this.remarks.set(message.text, message);
    }
  }

  get summary(): string {
    const { rows, created, changed, rejected } = this.counts;
    return `${counted(rows, 'row')}: ${created} created, ${changed} changed, ${rejected} rejected.`;
  }
}

const causeOf = (messages: readonly Message[]) =>
  messages.flatMap(({ type, number, text }) => (type === 'error' ? `Error ${number}: ${text}` : [])).join(' ');

/** The few rows of a log may not show what the whole file did. */
function flagsFor({ conventions: { dateOrder, decimal } }: DataImport, mapping: Mapping): string {
  const found = [
    ...(dateOrder && !mapping.dateOrder ? [`--date-order ${dateOrder}`] : []),
    ...(decimal === 'comma' && !mapping.decimal ? ['--decimal comma'] : []),
  ];
  return found.length > 0 ? ` and ${found.join(' ')}` : '';
}

export async function importFile(
  client: Client,
  output: Output,
  { schema, file }: { schema: Schema; file: DataFile },
  mapping: FullMapping,
  flags: ImportFlags,
): Promise<Result> {
  const { mode = 'error', skipRequired, skipPatterns, skipFilters } = mapping;
  const rules = { schema: schema.name, mode: modes[mode], skipRequired, skipPatterns, skipFilters };
  // A call without rows finds out whether the caller may merge so, before a long file is read.
  await client.calls.mergeEntries({ ...rules, fields: [], rows: [] });

  const data = await lookAt(client, schema, file, mapping);
  if (flags.saveMapping !== undefined) await saveMapping(flags.saveMapping, mapping, data);
  output.messages(data.warnings);

  const fields = data.fields.map(({ id }) => id);
  const rejects = new Rejects(data.table, mapping.file, flags.rejects);
  const progress = new Progress(output, data.rowCount);
  const tally = new Tally();
  const errors: Message[] = [];
  try {
    await mergeInBatches(
      rowsToSend(client, schema, data, mapping, flags.fromLine ?? 0),
      async (rows) =>
        (await client.calls.mergeEntries({ ...rules, fields, rows: rows.map(({ values }) => values) })).rows,
      async (answers) => {
        const rejected = answers.filter(({ answer }) => answer.result === 'rejected');
        await rejects.add(rejected.map(({ row, answer }) => ({ row, cause: causeOf(answer.messages) })));
        for (const answer of answers) tally.add(answer);
        progress.show(tally.counts.rows, `, ${tally.counts.rejected} rejected`);
      },
    );
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    const next = Math.max(tally.lastLine + 1, flags.fromLine ?? 0);
    const text = `The import stopped before line ${next}, and some rows from there on may be stored. --from-line takes it up again.`;
    errors.push(...thrown.messages, error('rowsRejected', text));
  } finally {
    progress.clear();
    await rejects.close();
  }

  const { counts, rejections } = tally;
  for (const { line, messages } of rejections) output.remark(`Line ${line}: ${causeOf(messages)}`);
  if (counts.rejected > 0) {
    const advice = `Fix and import that file, with the same options${flagsFor(data, mapping)}${flags.fromLine ? ', but without --from-line' : ''}.`;
    errors.push(
      error('rowsRejected', `${counted(counts.rejected, 'rejected row')} went to ${quote(rejects.path)}. ${advice}`),
    );
  }
  if (errors.length > 0) process.exitCode = 1;
  return {
    data: {
      ...(errors.length > 0 && failureOf(new Refusal(errors))),
      ...counts,
      rejectLog: counts.rejected > 0 ? rejects.path : undefined,
      rejections,
      messages: [...errors, ...data.warnings, ...tally.remarks.values()],
    },
    lines: () => [tally.summary],
  };
}

export const runImport = (path: string | undefined, flags: ImportFlags): Promise<void> =>
  withInput(flags, async () => {
    const mapping = await mappingFor(path, flags);
    return async (client, output) => {
      const schema = await fetchSchema(client, mapping.schema);
      return withDataFile(mapping.file, (file) => importFile(client, output, { schema, file }, mapping, flags));
    };
  });
