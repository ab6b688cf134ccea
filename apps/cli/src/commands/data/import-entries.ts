import { callerLocale, type Client } from '@redress/client';
import {
  causeOf,
  mergeFor,
  openImport,
  sendImport,
  Tally,
  type DataFile,
  type DataImport,
  type Mapping,
} from '@redress/formats';
import { error, quote, Refusal, type Message, type Schema } from '@redress/model';
import { withInput, type Result } from '../client-command.js';
import { failureOf, type Output } from '../output/output.js';
import { counted } from '../output/wording.js';
import { withDataFile } from './disk-files.js';
import { mappingFor, saveMapping, type FullMapping, type ImportFlags } from './import-flags.js';
import { Progress } from './progress.js';
import { Rejects } from './rejects.js';
import { fetchSchema } from './remote-schema.js';
import { sideFolderOf, uploadFrom } from './side-folder.js';

/** The log has all rejected rows. The result has the first of them, and of the distinct warnings. */
const mostShown = 20;

export async function lookAt(client: Client, schema: Schema, file: DataFile, mapping: Mapping): Promise<DataImport> {
  const { user } = await client.verify();
  return openImport(file, schema, mapping, { user: user.login, locale: callerLocale() });
}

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
  const merge = mergeFor(schema.name, mapping);
  // Finds out whether the caller may merge so, before a long file is read.
  await client.calls.mergeEntries(merge);

  const data = await lookAt(client, schema, file, mapping);
  if (flags.saveMapping !== undefined) await saveMapping(flags.saveMapping, mapping, data);
  output.messages(data.warnings);

  const folder = mapping.attachments ?? (mapping.file === '-' ? undefined : sideFolderOf(mapping.file));
  const rejects = new Rejects(data.table, mapping.file, flags.rejects);
  const progress = new Progress(output, data.rowCount);
  const tally = new Tally(mostShown);
  const errors: Message[] = [];
  try {
    await sendImport(client.calls, {
      merge,
      data,
      tally,
      fromLine: flags.fromLine ?? 0,
      upload: (field, path) => uploadFrom(client, folder, { schema, field }, path),
      onRejected: (rejections) => rejects.add(rejections),
      onProgress: () => progress.show(tally.counts.rows, `, ${tally.counts.rejected} rejected`),
    });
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
    lines: () => [
      `${counted(counts.rows, 'row')}: ${counts.created} created, ${counts.changed} changed, ${counts.rejected} rejected.`,
    ],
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
