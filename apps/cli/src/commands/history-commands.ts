import {
  error,
  messageNumbers,
  nouns,
  quote,
  Refusal,
  refusal,
  type ChangedDefinition,
  type DefinitionRef,
  type DefinitionVersion,
  type ItemKind,
} from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, loadLayout, withInput, type AccessOptions } from './client-command.js';
import { count } from './input/option-values.js';
import { differenceLines } from './output/differences.js';
import { safeLine } from './output/safe-text.js';
import { counted, spaced } from './output/wording.js';

const kinds = ['schema', ...Object.keys(nouns)] as ItemKind[];
const kindWords = kinds.map((kind) => spaced(kind).replace(' ', '-')).join(', ');

function refFrom(word: string | undefined, name: string | undefined): DefinitionRef | undefined {
  if (word === undefined) return undefined;
  const kind = kinds.find((each) => each.toLowerCase() === word.toLowerCase().replace(/[- ]/g, ''));
  if (!kind) throw refusal('badRequest', `There is no kind ${quote(word)}. The kinds are ${kindWords}.`);
  if (name === undefined) throw refusal('badRequest', `Give the name of the ${spaced(kind)} too.`);
  return { kind, name };
}

const inWords = ({ change, kind, name }: ChangedDefinition) => `${change} ${kind} ${name && quote(name)}`.trimEnd();

function summaryOf({ changes, changeCount }: DefinitionVersion): string {
  const shown = changes.slice(0, 3).map(inWords);
  return shown.join(', ') + (changeCount > shown.length ? ` and ${changeCount - shown.length} more` : '');
}

const changeLines = (changes: readonly ChangedDefinition[]) => [
  ...differenceLines(changes),
  ...changes.map((change) => safeLine(inWords(change))),
];

type HistoryOptions = AccessOptions & { readonly show?: number; readonly limit: number };

const history = (kind: string | undefined, name: string | undefined, options: HistoryOptions) =>
  withInput(options, () => {
    const only = refFrom(kind, name);
    return async (client, output) => {
      const { table, timeText } = await loadLayout();
      if (options.show !== undefined) {
        const { messages, ...version } = await client.definitionHistory.get(options.show, only);
        const title = `Version ${version.version}, by ${version.user} at ${timeText(version.time)}`;
        return { data: { ...version, messages }, lines: () => [safeLine(title), '', ...changeLines(version.changes)] };
      }
      const { versions, nextPageToken, messages } = await client.calls.listDefinitionVersions({
        only,
        pageSize: options.limit,
      });
      if (nextPageToken) output.remark('There are older versions. Raise --limit to see them.');
      const rows = versions.map((it) => [String(it.version), timeText(it.time), it.user, summaryOf(it)]);
      return { data: { versions, messages }, lines: () => table(['Version', 'Time', 'User', 'Changes'], rows) };
    };
  });

type RollbackOptions = AccessOptions & { readonly dryRun?: boolean; readonly discardData?: boolean };

function namingTheFlag(thrown: unknown): never {
  if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.holdsData) throw thrown;
  const advice = error('holdsData', '--dry-run shows what would be lost, and --discard-data goes ahead.');
  throw new Refusal([...thrown.messages, advice]);
}

const rollback = (version: number, kind: string | undefined, name: string | undefined, options: RollbackOptions) =>
  withInput(options, () => {
    const only = refFrom(kind, name);
    const { dryRun = false, discardData } = options;
    return async (client) => {
      const result = await client.definitionHistory
        .rollBack(version, { only, dryRun, discardData })
        .catch(namingTheFlag);
      const done = dryRun
        ? 'This was a dry run, and nothing was changed.'
        : `Made version ${result.version ?? ''}, with ${counted(result.changes.length, 'change')}.`;
      const closing = result.changes.length > 0 ? done : `Nothing differs from version ${version}.`;
      return { data: { dryRun, ...result }, lines: () => [...changeLines(result.changes), closing] };
    };
  });

export function addHistoryCommands(program: Command): void {
  clientCommand(program, 'history')
    .description('list the versions of the definitions, or show what one changed')
    .argument('[kind]', `only those of one definition: ${kindWords}`)
    .argument('[name]', 'its name, now or earlier')
    .option('--show <version>', 'show the difference that this version made', count)
    .option('--limit <count>', 'how many versions to list', count, 50)
    .action(history);
  clientCommand(program, 'rollback')
    .description('make the definitions as they were in an earlier version')
    .argument('<version>', 'a number from "redress history"', count)
    .argument('[kind]', `only one definition: ${kindWords}`)
    .argument('[name]', 'its name, now or then')
    .option('--dry-run', 'show the difference and the data at risk, and change nothing')
    .option('--discard-data', 'go ahead even if entries or their values are lost')
    .action(rollback);
}
