import type { Client } from '@redress/client';
import {
  limits,
  messageNumbers,
  refusal,
  type Entry,
  type EntryPage,
  type Message,
  type Outcome,
  type StreamEntries,
  type TraceStep,
} from '@redress/model';
import { Option, type Command } from 'commander';
import { clientCommand, loadLayout, withClient, type AccessOptions } from './client-command.js';
import { count, names } from './input/option-values.js';
import type { Output } from './output/output.js';
import { underTrace } from './output/trace-tree.js';
import { counted } from './output/wording.js';

interface ListOptions extends AccessOptions {
  readonly where?: string;
  readonly plainLike?: boolean;
  readonly fields?: string[];
  readonly allFields?: boolean;
  readonly sort?: string[];
  readonly limit?: number;
  readonly count?: boolean;
  readonly runFilters?: boolean;
  readonly trace?: boolean;
}

const usualTracedPage = 100;

async function* batchesOf(
  { calls }: Client,
  search: StreamEntries,
  options: ListOptions,
): AsyncGenerator<EntryPage & Outcome> {
  const { trace, limit = trace ? usualTracedPage : Infinity } = options;
  if (limit <= limits.pageSize) {
    const { unlessRefused } = await import('@redress/client');
    // With a page size, the database need not sort all matches.
    for (let left = limit, pageToken: string | undefined; left > 0;) {
      const page = await unlessRefused(calls.listEntries({ ...search, pageSize: left, pageToken, trace }));
      yield page;
      // A page of large entries ends early.
      pageToken = page.nextPageToken;
      const isCut = page.messages.some(({ number }) => number === messageNumbers.cutByServer);
      left = pageToken && !trace && !isCut ? left - page.entries.length : 0;
    }
    return;
  }
  let left = limit;
  for await (const { entries, messages } of calls.streamEntries(search)) {
    yield { entries: entries.slice(0, left), messages };
    left -= entries.length;
    if (left <= 0) return;
  }
}

type Printer = (entries: readonly Entry[]) => Promise<void>;

async function jsonPrinter(output: Output): Promise<Printer> {
  const { plainEntry } = await import('@redress/client');
  return (entries) => output.items('entries', entries.map(plainEntry));
}

async function tablePrinter(output: Output, described: boolean): Promise<Printer> {
  const { Table, valueText } = await loadLayout();
  const table = new Table();
  const fields = new Set<string>();
  let headed = -1;

  return (entries) => {
    if (entries.length === 0) return Promise.resolve();
    // Access can differ from entry to entry, so a field can first appear in a later batch.
    for (const { values } of entries) for (const field of values.keys()) fields.add(field);
    const columns = [...fields];
    const rows = entries.map(({ id, description = '', values }) =>
      described ? [id, description] : [id, ...columns.map((field) => valueText(values.get(field) ?? null))],
    );
    if (headed !== columns.length) rows.unshift(['Id', ...(described ? ['Description'] : columns)]);
    headed = columns.length;
    return output.lines(table.lines(rows));
  };
}

const list = (schema: string, options: ListOptions) =>
  withClient(options, async (client, output) => {
    const { sortKeyOf } = await import('@redress/client');
    const { where, limit, sort = [], runFilters, plainLike } = options;
    if (options.trace && limit !== undefined && (limit === 0 || limit > limits.pageSize)) {
      throw refusal('badRequest', `A trace covers one page, so with --trace, --limit is from 1 to ${limits.pageSize}.`);
    }
    const fields = options.allFields ? 'all' : (options.fields ?? []);
    const search = {
      schema,
      qualification: where,
      plainLike,
      sort: sort.map(sortKeyOf),
      projection: { fields },
      runFilters,
    } as const;

    if (limit === 0) {
      const total = await client.entries.count(schema, where, { plainLike });
      return { data: { entries: [], total, messages: [] }, lines: () => [String(total)] };
    }

    const print = await (output.json ? jsonPrinter(output) : tablePrinter(output, fields.length === 0));
    const messages = new Map<string, Message>();
    let shown = 0;
    let trace: TraceStep | undefined;
    for await (const batch of batchesOf(client, search, options)) {
      ({ trace } = batch);
      await output.lines(underTrace(trace, []));
      if (trace && batch.nextPageToken && limit === undefined)
        output.remark(`A trace covers one page: these are the first ${batch.entries.length} matches.`);
      for (const message of batch.messages) messages.set(`${message.number} ${message.text}`, message);
      await print(batch.entries);
      shown += batch.entries.length;
      if (output.closed) break;
    }
    await print([]);

    const total =
      options.count && !output.closed ? await client.entries.count(schema, where, { plainLike }) : undefined;
    if (shown === 0 && total === undefined) output.remark('No entry matches.');
    return {
      data: { total, trace, messages: [...messages.values()] },
      lines: () =>
        total === undefined ? [] : [`${total === shown ? '' : `${shown} of `}${counted(total, 'entry', 'entries')}`],
    };
  });

export function addListCommand(entry: Command): void {
  clientCommand(entry, 'list <schema>')
    .description('list the entries that match, however many')
    .option('--where <qualification>', `such as "'Status' = \\"Assigned\\""`)
    .option('--plain-like', 'match full-text fields as a whole, not word by word')
    .option('--fields <names>', "show these fields, with commas between them, not the schema's list fields", names)
    .addOption(new Option('--all-fields', 'show every field').conflicts('fields'))
    .option('--sort <names>', 'with commas between them; a minus before a name sorts from high to low', names)
    .option('--limit <number>', 'show at most this many; 0 prints only the number of matches', count)
    .option('--count', 'also print the number of all matches')
    .option('--run-filters', 'run the filters on get for each entry')
    .option('--trace', 'show what those filters did, for one page; for administrators')
    .action(list);
}
