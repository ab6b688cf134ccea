import type { Client, PlainInput } from '@redress/client';
import type { Entry, InputValues, Outcome, Rehearsable, Traced, Written } from '@redress/model';
import type { Command } from 'commander';
import {
  clientCommand,
  commandGroup,
  loadLayout,
  withClient,
  withInput,
  type AccessOptions,
  type Result,
} from './client-command.js';
import { attaching, download } from './entry-attachments.js';
import { history } from './entry-history.js';
import { addListCommand } from './entry-list.js';
import { addWatchCommand } from './entry-watch.js';
import { assignmentsIn } from './input/assignments.js';
import { count, names } from './input/option-values.js';
import { safeLine } from './output/safe-text.js';
import { underTrace } from './output/trace-tree.js';

interface EntryOptions extends AccessOptions, Rehearsable {
  readonly values?: string;
  readonly attach?: string[];
  readonly fields?: string[];
  readonly idempotencyKey?: string;
  readonly ifVersion?: number;
  readonly entry?: string;
}

const loadSdk = () => import('@redress/client');

async function valuesOf(schema: string, args: readonly string[], file: string | undefined): Promise<InputValues> {
  const typed = [...assignmentsIn(args)].map(([field, text]) => [field, text || null] as const);
  const read = file === undefined ? [] : await (await import('./input/values-file.js')).valuesInFile(file);
  return (await loadSdk()).modelValues(schema, new Map<string, PlainInput>([...read, ...typed]));
}

/** An administrator's dry run asks for the trace, so that it has one when it is refused too. */
const rehearsal = async (client: Client, { trace, dryRun }: Rehearsable): Promise<Rehearsable> => ({
  dryRun,
  trace: trace ?? (dryRun && (await client.verify()).administrator),
});

const nothingStored = 'This was a dry run: nothing was stored, sent or run.';

async function entryLines(entry: Entry | undefined): Promise<string[]> {
  const { details, valueText } = await loadLayout();
  return details([...(entry?.values ?? [])].map(([field, value]) => [field, valueText(value)]));
}

async function shownEntry(answer: Promise<{ entry: Entry } & Traced & Outcome>, { dryRun }: Rehearsable) {
  const { plainEntry, unlessRefused } = await loadSdk();
  const { entry, trace, messages } = await unlessRefused(answer);
  return {
    data: { ...plainEntry(entry), dryRun, trace, messages },
    lines: async () => underTrace(trace, [...(dryRun ? [nothingStored] : []), ...(await entryLines(entry))]),
  } satisfies Result;
}

async function shownWrite(
  answer: Promise<Written & Outcome>,
  { dryRun }: Rehearsable,
  summary: (written: Written) => string,
): Promise<Result> {
  const { plainWritten, unlessRefused } = await loadSdk();
  const written = await unlessRefused(answer);
  const { entry, trace } = written;
  const rehearsed = async () =>
    entry?.values.size ? [`${nothingStored} The entry would be:`, ...(await entryLines(entry))] : [nothingStored];
  return {
    data: { ...plainWritten(written), dryRun },
    lines: async () => underTrace(trace, dryRun ? await rehearsed() : [safeLine(summary(written))]),
  };
}

const create = (schema: string, args: string[], options: EntryOptions) =>
  withInput(options, async () => {
    const withFiles = await attaching(await valuesOf(schema, args, options.values), options.attach);
    return async (client) => {
      const request = { schema, values: await withFiles(client), idempotencyKey: options.idempotencyKey };
      const answer = client.calls.createEntry({ ...request, ...(await rehearsal(client, options)) });
      return shownWrite(answer, options, ({ entryId }) => entryId);
    };
  });

const set = (schema: string, entryId: string, args: string[], options: EntryOptions) =>
  withInput(options, async () => {
    const withFiles = await attaching(await valuesOf(schema, args, options.values), options.attach);
    return async (client) => {
      const request = { schema, entryId, values: await withFiles(client), version: options.ifVersion };
      const answer = client.calls.setEntry({ ...request, ...(await rehearsal(client, options)) });
      return shownWrite(answer, options, (written) => `Entry ${written.entryId} is at version ${written.version}.`);
    };
  });

const projectionOf = ({ fields }: EntryOptions) => ({ fields: fields ?? 'all' }) as const;

const get = (schema: string, entryId: string, options: EntryOptions) =>
  withClient(options, ({ calls }) =>
    shownEntry(calls.getEntry({ schema, entryId, projection: projectionOf(options), trace: options.trace }), options),
  );

const service = (schema: string, args: string[], options: EntryOptions) =>
  withInput(options, async () => {
    const values = await valuesOf(schema, args, options.values);
    const request = { schema, entryId: options.entry, values, projection: projectionOf(options) };
    return async (client) =>
      shownEntry(client.calls.callService({ ...request, ...(await rehearsal(client, options)) }), options);
  });

const remove = (schema: string, id: string, options: EntryOptions) =>
  withClient(options, async (client) => {
    const { dryRun } = options;
    const { trace, messages } = await client.entries.delete(schema, id, await rehearsal(client, options));
    const summary = dryRun ? `${nothingStored} Entry ${id} would be deleted.` : `Entry ${id} is deleted.`;
    return { data: { id, dryRun, trace, messages }, lines: () => underTrace(trace, [safeLine(summary)]) };
  });

const onSchema = (parent: Command, name: string) =>
  clientCommand(parent, name).argument('<schema>', "the schema's name");

const onEntry = (parent: Command, name: string) => onSchema(parent, name).argument('<id>', "the entry's id");

const takingValues = (command: Command) =>
  command
    .argument('[FIELD=VALUE...]', "a field's name or id, and its value as a person would type it; empty means null")
    .option('--values <file>', 'JSON object of values by field, or - for standard input; arguments win over it');

const takingFiles = (command: Command) =>
  command.option(
    '--attach <FIELD=FILE>',
    'put a file into an attachment field; can be repeated',
    (argument, earlier: string[] | undefined) => [...(earlier ?? []), argument],
  );

const choosingFields = (command: Command) =>
  command.option('--fields <names>', 'only these fields, with commas between them', names);

const traceable = (command: Command) => command.option('--trace', 'show what the workflow did; for administrators');

const rehearsable = (command: Command) =>
  traceable(command).option('--dry-run', 'show what would happen, but store, send and run nothing');

export function addEntryCommands(program: Command): void {
  const entry = commandGroup(program, 'entry').description('create, read, change and search entries');

  rehearsable(takingFiles(takingValues(onSchema(entry, 'create'))))
    .description('create an entry, and print its id')
    .option('--idempotency-key <key>', 'create it once, however often the command is repeated')
    .action(create);
  traceable(choosingFields(onEntry(entry, 'get')))
    .description('show an entry')
    .action(get);
  rehearsable(takingFiles(takingValues(onEntry(entry, 'set'))))
    .description('change some fields of an entry')
    .option('--if-version <number>', 'refuse if the entry has another version', count)
    .action(set);
  onEntry(entry, 'download')
    .description('save the file in an attachment field')
    .argument('<field>', "the field's name or id")
    .option('--out <file>', 'where to, or - for standard output; without it, a new file of the same name')
    .action(download);
  addListCommand(entry);
  addWatchCommand(entry);
  rehearsable(onEntry(entry, 'delete')).description('delete an entry').action(remove);
  choosingFields(onEntry(entry, 'history'))
    .description('show who or what changed which fields, and when')
    .action(history);
  rehearsable(choosingFields(takingValues(onSchema(entry, 'service'))))
    .description("run a schema's filters on service, and show the values that they leave")
    .option('--entry <id>', "start from this entry's values")
    .action(service);
}
