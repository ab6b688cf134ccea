import { refusal } from '@redress/model';
import { table } from '../../../output/layout.js';
import { cellsOf, columnsOf, type Listing } from '../macro-results.js';
import type { Desk } from './desk.js';

/** The matches of a query, a page at a time. They are numbered from 1 across the pages. */
export class EntryPages {
  /** Of the entries that have been shown. */
  readonly ids: string[] = [];
  total = 0;
  /** The token that leads to each page that is known. */
  readonly #tokens: (string | undefined)[] = [undefined];
  readonly #size: number;
  #page = 0;

  constructor(
    private readonly desk: Desk,
    readonly listing: Listing,
  ) {
    this.#size = desk.terminal.pageSize;
  }

  /** Shows the current page afresh, or the one that is `by` pages from it. */
  async show(by = 0): Promise<void> {
    const { terminal, client } = this.desk;
    const { schema, qualification, sort } = this.listing;
    const page = this.#page + by;
    if (page < 0 || page >= this.#tokens.length)
      throw refusal('badRequest', `This is the ${by < 0 ? 'first' : 'last'} page.`);

    const columns = await columnsOf(client, this.listing);
    const { entries, nextPageToken, total, messages } = await client.calls.listEntries({
      ...{ schema: schema.name, qualification, sort },
      projection: { fields: columns.map(({ id }) => id), keyById: true },
      ...{ pageSize: this.#size, pageToken: this.#tokens[page], count: page === 0 },
    });
    const skipped = page * this.#size;
    this.#page = page;
    this.#tokens.splice(page + 1, Infinity, ...(nextPageToken ? [nextPageToken] : []));
    this.ids.splice(skipped, Infinity, ...entries.map(({ id }) => id));
    this.total = total ?? this.total;

    terminal.tell(messages);
    if (entries.length === 0) return terminal.say('No entry matches.');
    const rows = entries.map((entry, at) => [String(skipped + at + 1), ...cellsOf(entry, columns)]);
    await terminal.print(table(['#', ...columns.map(({ name }) => name)], rows));
    await terminal.say(
      `${skipped + 1} to ${this.ids.length} of ${this.total}.${nextPageToken ? ' Type "next" for more.' : ''}`,
    );
  }
}
