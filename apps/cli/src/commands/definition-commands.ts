import { nouns, quote, refusal, type EditableKind, type NamedKinds, type Outcome } from '@redress/model';
import type { Client, Listed } from '@redress/client';
import { Argument, InvalidArgumentError, type Command } from 'commander';
import { clientCommand, commandGroup, withClient, withInput, type AccessOptions } from './client-command.js';
import { safeLines } from './output/safe-text.js';

const kindsByWord = new Map<string, EditableKind>([
  ['filter', 'filter'],
  ['escalation', 'escalation'],
  ['active-link', 'activeLink'],
  ['guide', 'guide'],
  ['menu', 'menu'],
  ['calendar', 'calendar'],
  ['peer', 'peer'],
  ['mapping', 'mapping'],
  ['translation', 'translation'],
  ['extension', 'adminExtension'],
]);

const ofNoSchema: readonly EditableKind[] = ['menu', 'calendar', 'peer', 'adminExtension'];

/** Singular and plural both do, whichever the help shows. */
function kindArgument(ending: '' | 's'): Argument {
  const choices = [...kindsByWord.keys()].map((word) => word + ending).join(', ');
  return new Argument('<kind>', choices).argParser((word) => {
    const kind = kindsByWord.get(word.replace(/s$/, ''));
    if (!kind) throw new InvalidArgumentError(`It must be one of ${choices}.`);
    return kind;
  });
}

interface Readable {
  get: (name: string) => Promise<NamedKinds[EditableKind] & Outcome & { qualificationText?: string }>;
  list: (options: { schema?: string; changedSince?: Date }) => Promise<Listed<NamedKinds[EditableKind]>>;
}

const definitionsOf = (client: Client, kind: EditableKind): Readable => client[`${kind}s`];

const list = (kind: EditableKind, options: AccessOptions & { schema?: string }) =>
  withInput(options, () => {
    const { schema } = options;
    if (schema !== undefined && ofNoSchema.includes(kind)) {
      throw refusal('badRequest', `--schema cannot be used with ${nouns[kind]}s, which belong to no schema.`);
    }
    return async (client, output) => {
      const bodies = await definitionsOf(client, kind).list({ schema });
      if (bodies.length === 0) output.remark(`There are no ${nouns[kind]}s to show.`);
      return {
        data: { [`${kind}s`]: bodies, messages: bodies.messages },
        lines: async () => (await import('./definitions/overview.js')).overviewLines(kind, bodies),
      };
    };
  });

const show = (kind: EditableKind, name: string, options: AccessOptions) =>
  withClient(options, async (client) => {
    const { messages, qualificationText, ...body } = await definitionsOf(client, kind).get(name);
    return {
      data: { [kind]: body, qualificationText, messages },
      lines: async () => (await import('./definitions/particulars.js')).definitionLines(client, kind, body),
    };
  });

const run = (name: string, options: AccessOptions) =>
  withClient(options, async ({ adminExtensions }) => {
    const { output, messages } = await adminExtensions.execute(name);
    return { data: { output, messages }, lines: () => (output ? safeLines(output.replace(/\r?\n$/, '')) : []) };
  });

const remove = (kind: EditableKind, name: string, options: AccessOptions) =>
  withClient(options, async (client) => {
    const { messages } = await client[`${kind}s`].delete(name);
    return { data: { messages }, lines: () => safeLines(`Deleted the ${nouns[kind]} ${quote(name)}.`) };
  });

/** `list`, `show` and `delete`, for a kind that has a group of its own. */
export function addKindCommands(group: Command, kind: EditableKind): void {
  const listing = clientCommand(group, 'list')
    .description(`list the ${nouns[kind]}s`)
    .action((options: AccessOptions) => list(kind, options));
  if (!ofNoSchema.includes(kind)) listing.option('--schema <name>', 'only those of this schema');
  clientCommand(group, 'show <name>')
    .description(`show a ${nouns[kind]}`)
    .action((name: string, options: AccessOptions) => show(kind, name, options));
  clientCommand(group, 'delete <name>')
    .description(`delete a ${nouns[kind]}`)
    .action((name: string, options: AccessOptions) => remove(kind, name, options));
}

export function addDefinitionCommands(program: Command): void {
  clientCommand(program, 'list')
    .description('list the filters, menus or other definitions of one kind')
    .addArgument(kindArgument('s'))
    .option('--schema <name>', 'only those that run on this schema')
    .action(list);
  clientCommand(program, 'show')
    .description('show a filter, a menu or another definition')
    .addArgument(kindArgument(''))
    .argument('<name>', "the definition's name")
    .action(show);

  const extension = commandGroup(program, 'extension').description('use admin extensions');
  clientCommand(extension, 'run <name>')
    .description("run it on the server, and print its command's output")
    .action(run);
}
