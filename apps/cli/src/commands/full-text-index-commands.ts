import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@redress/client';
import { messageNumbers, Refusal, refusal, type FullTextIndex, type FullTextStatus } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, commandGroup, loadLayout, withClient, type AccessOptions } from './client-command.js';
import type { Output } from './output/output.js';
import { counted } from './output/wording.js';

const pollMilliseconds = 500;

const isUnderWay = ({ state }: FullTextIndex) => state === 'building' || state === 'reindexing';
const percent = (done: number, total: number) => `${total === 0 ? 0 : Math.floor((100 * done) / total)}%`;

function remarkOn({ failure, entriesWithCutWords: cut }: FullTextIndex): string {
  const limit = cut > 0 && `In ${counted(cut, 'entry', 'entries')}, only the start of a very long word is indexed.`;
  return [failure, limit].filter(Boolean).join(' ');
}

async function linesOf({ enabled, language, backlog, backlogSeconds, parked, indexes }: FullTextStatus) {
  const { table, timeText } = await loadLayout();
  const rows = indexes.map((index) => [
    index.schema,
    index.field,
    isUnderWay(index) ? `${index.state} ${percent(index.entriesDone, index.entriesTotal)}` : index.state,
    `${(index.bytes / 1e6).toFixed(1)} MB`,
    index.builtTime === undefined ? '' : timeText(index.builtTime),
    remarkOn(index),
  ]);
  return [
    `Full text is ${enabled ? 'on' : 'off'}. Language: ${language}.`,
    `Backlog: ${counted(backlog, 'change')}${backlog > 0 ? `, the oldest for ${backlogSeconds.toFixed(1)} s` : ''}.`,
    ...(parked > 0 ? [`Parked: ${counted(parked, 'change')}. See "redress jobs list".`] : []),
    ...(rows.length > 0
      ? table(['Schema', 'Field', 'State', 'Size', 'Built', 'Remark'], rows)
      : ['No field is marked for full text.']),
  ];
}

const status = (options: AccessOptions) =>
  withClient(options, async (client) => {
    const data = await client.fullTextIndex.status();
    return { data: { ...data }, lines: () => linesOf(data) };
  });

/** A reindex outlives a restart of the indexer, and so does the wait for it. */
function unlessAway(thrown: unknown): undefined {
  if (thrown instanceof Refusal && thrown.number === messageNumbers.cannotConnect) return undefined;
  throw thrown;
}

async function untilBuilt(client: Client, output: Output, isChosen: (index: FullTextIndex) => boolean): Promise<void> {
  for (let shown = ''; ;) {
    const now = await client.fullTextIndex.status().catch(unlessAway);
    if (now?.enabled === false) throw refusal('fullTextOff', 'Full text was switched off before the reindex ended.');
    const chosen = now?.indexes.filter(isChosen);
    if (chosen && !chosen.some(isUnderWay)) return;

    const sum = (figure: 'entriesDone' | 'entriesTotal') => (chosen ?? []).reduce((all, it) => all + it[figure], 0);
    const failure = chosen ? chosen.find((index) => index.failure)?.failure : 'The indexer cannot be reached.';
    const line = failure ? `Waiting: ${failure}` : `Reindexing: ${percent(sum('entriesDone'), sum('entriesTotal'))}`;
    if (line !== shown) output.remark(line);
    shown = line;
    await sleep(pollMilliseconds);
  }
}

const reindex = (schema: string | undefined, field: string | undefined, options: AccessOptions & { wait?: boolean }) =>
  withClient(options, async (client, output) => {
    const data = await client.fullTextIndex.reindex(schema, field);
    const isChosen = (index: FullTextIndex) =>
      (!schema || index.schema === schema) &&
      (field === undefined || index.field === field || index.fieldId === Number(field));
    if (options.wait) await untilBuilt(client, output, isChosen);
    const done = options.wait ? 'Reindexed' : 'Started to reindex';
    return { data: { ...data }, lines: () => [`${done} ${counted(data.count, 'field')}.`] };
  });

export function addFullTextIndexCommands(program: Command): void {
  const fullText = commandGroup(program, 'fulltext').description('see and rebuild the full-text indexes');
  clientCommand(fullText, 'status').description('show the backlog, and the state of each index').action(status);
  clientCommand(fullText, 'reindex [schema] [field]')
    .description('write all indexes anew, or those of a schema, or one; searches go on meanwhile')
    .option('--wait', 'show the progress, and return when it is done')
    .action(reindex);
}
