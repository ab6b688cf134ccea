import { styleText } from 'node:util';
import { limits, type Extract, type Message, type TextHit } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, withClient, type AccessOptions } from './client-command.js';
import { count } from './input/option-values.js';
import { safeLine } from './output/safe-text.js';
import { counted } from './output/wording.js';

interface SearchOptions extends AccessOptions {
  readonly schema?: string[];
  readonly prefix?: boolean;
  readonly limit: number;
  readonly count?: boolean;
}

/** Bold where the output can show it, and between asterisks elsewhere. */
function marked(text: string): string {
  const bold = styleText('bold', text, { stream: process.stdout });
  return bold === text ? `*${text}*` : bold;
}

const extractLine = ({ field, runs }: Extract) =>
  `    ${safeLine(field)}: ${runs.map(({ text, hit }) => (hit ? marked(safeLine(text)) : safeLine(text))).join('')}`;

const hitLines = ({ schema, entryId, title, weight, extracts }: TextHit) => [
  safeLine([schema, entryId, title, `(${weight})`].filter(Boolean).join('  ')),
  ...extracts.map(extractLine),
];

const search = (words: string[], options: SearchOptions) =>
  withClient(options, async (client, output) => {
    const { schema: schemas, prefix, limit } = options;
    const hits: TextHit[] = [];
    const messages = new Map<string, Message>();
    let total: number | undefined;
    let pageToken: string | undefined;
    do {
      const pageSize = Math.max(1, Math.min(limits.hitsInPage, limit - hits.length));
      const count = (options.count === true || limit === 0) && !pageToken;
      const page = await client.search(words.join(' '), { schemas, prefix, pageSize, pageToken, count });
      hits.push(...page.hits.slice(0, limit));
      for (const message of page.messages) messages.set(message.text, message);
      total ??= page.total;
      pageToken = page.nextPageToken;
    } while (pageToken && hits.length < limit);

    if (total === undefined && hits.length === 0) output.remark('No entry matches.');
    if (total === undefined && pageToken) output.remark('There are more hits. Raise --limit to see them.');
    const summary = (all: number) =>
      limit === 0 ? String(all) : `${all === hits.length ? '' : `${hits.length} of `}${counted(all, 'hit')}`;
    return {
      data: { hits, total, more: pageToken !== undefined, messages: [...messages.values()] },
      lines: () => [...hits.flatMap(hitLines), ...(total === undefined ? [] : [summary(total)])],
    };
  });

export function addSearchCommand(program: Command): void {
  clientCommand(program, 'search <text...>')
    .description('find entries of any schema by the words in their full-text fields; double quotes make a phrase')
    .option('--schema <name>', 'only in this schema; can be repeated', (name, before?: string[]) => [
      ...(before ?? []),
      name,
    ])
    .option('--prefix', 'the last word may be the start of a longer one')
    .option('--limit <number>', 'show at most this many; 0 prints only the number of hits', count, 20)
    .option('--count', 'also print the number of all hits')
    .action(search);
}
