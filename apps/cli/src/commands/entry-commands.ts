import type { PlainInput } from '@redress/client';
import type { Command } from 'commander';
import {
  clientCommand,
  commandGroup,
  loadLayout,
  withClient,
  withInput,
  type AccessOptions,
} from './client-command.js';
import { addListCommand } from './entry-list.js';
import { assignmentsIn } from './input/assignments.js';
import { count, names } from './input/option-values.js';
import { safeLine } from './output/safe-text.js';

interface WriteOptions extends AccessOptions {
  readonly values?: string;
  readonly idempotencyKey?: string;
  readonly ifVersion?: number;
}

interface ReadOptions extends AccessOptions {
  readonly fields?: string[];
}

async function valuesOf(args: readonly string[], file: string | undefined): Promise<Map<string, PlainInput>> {
  const typed = [...assignmentsIn(args)].map(([field, text]) => [field, text || null] as const);
  const read = file === undefined ? [] : await (await import('./input/values-file.js')).valuesInFile(file);
  return new Map<string, PlainInput>([...read, ...typed]);
}

const create = (schema: string, args: string[], options: WriteOptions) =>
  withInput(options, async () => {
    const values = await valuesOf(args, options.values);
    return async ({ entries }) => {
      const created = await entries.create(schema, values, { idempotencyKey: options.idempotencyKey });
      return { data: { ...created }, lines: () => [safeLine(created.id)] };
    };
  });

const set = (schema: string, id: string, args: string[], options: WriteOptions) =>
  withInput(options, async () => {
    const values = await valuesOf(args, options.values);
    return async ({ entries }) => {
      const changed = await entries.set(schema, id, values, { version: options.ifVersion });
      return { data: { ...changed }, lines: () => [safeLine(`Entry ${changed.id} is at version ${changed.version}.`)] };
    };
  });

const get = (schema: string, entryId: string, options: ReadOptions) =>
  withClient(options, async ({ calls }) => {
    const { plainEntry } = await import('@redress/client');
    const projection = { fields: options.fields ?? 'all' } as const;
    const { entry, messages } = await calls.getEntry({ schema, entryId, projection });
    return {
      data: { ...plainEntry(entry), messages },
      async lines() {
        const { details, valueText } = await loadLayout();
        return details([...entry.values].map(([field, value]) => [field, valueText(value)]));
      },
    };
  });

const remove = (schema: string, id: string, options: AccessOptions) =>
  withClient(options, async ({ entries }) => ({
    data: { id, ...(await entries.delete(schema, id)) },
    lines: () => [safeLine(`Entry ${id} is deleted.`)],
  }));

const history = (schema: string, entryId: string, options: ReadOptions) =>
  withClient(options, async ({ calls }) => {
    const { allPages, plainRevision } = await import('@redress/client');
    const revisions = await allPages(
      (pageToken) => calls.getEntryHistory({ schema, entryId, fields: options.fields ?? [], pageToken }),
      (page) => page.revisions,
    );
    return {
      data: { revisions: revisions.map(plainRevision), messages: revisions.messages },
      async lines() {
        const { table, timeText, valueText } = await loadLayout();
        const rows = revisions.flatMap(({ version, time, user, operation, changes }) => {
          const write = [String(version), timeText(time), user, operation];
          if (changes.length === 0) return [write];
          return changes.map(({ field, before, after, filter }, index) => [
            ...(index === 0 ? write : write.map(() => '')),
            filter === undefined ? field : `${field} (by filter ${filter})`,
            valueText(before),
            valueText(after),
          ]);
        });
        return table(['Version', 'Time', 'User', 'Operation', 'Field', 'Before', 'After'], rows);
      },
    };
  });

const onSchema = (parent: Command, name: string) =>
  clientCommand(parent, name).argument('<schema>', "the schema's name");

const onEntry = (parent: Command, name: string) => onSchema(parent, name).argument('<id>', "the entry's id");

const takingValues = (command: Command) =>
  command
    .argument('[FIELD=VALUE...]', "a field's name or id, and its value as a person would type it; empty means null")
    .option('--values <file>', 'JSON object of values by field, or - for standard input; arguments win over it');

export function addEntryCommands(program: Command): void {
  const entry = commandGroup(program, 'entry').description('create, read, change and search entries');

  takingValues(onSchema(entry, 'create'))
    .description('create an entry, and print its id')
    .option('--idempotency-key <key>', 'create it once, however often the command is repeated')
    .action(create);
  onEntry(entry, 'get')
    .description('show an entry')
    .option('--fields <names>', 'only these fields, with commas between them', names)
    .action(get);
  takingValues(onEntry(entry, 'set'))
    .description('change some fields of an entry')
    .option('--if-version <number>', 'refuse if the entry has another version', count)
    .action(set);
  addListCommand(entry);
  onEntry(entry, 'delete').description('delete an entry').action(remove);
  onEntry(entry, 'history')
    .description('show who changed which fields, and when')
    .option('--fields <names>', 'only these fields, with commas between them', names)
    .action(history);
}
