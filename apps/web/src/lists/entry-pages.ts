import type { ClientCalls } from '@redress/client/web';
import { messageNumbers, type Entry, type EntryEvent, type Message, type Search, type SortKey } from '@redress/model';
import { createStore } from '../ui/store.js';

export interface Listing extends Search {
  readonly sort: readonly SortKey[];
  readonly fields: readonly number[];
}

export interface Row extends Entry {
  /** It was deleted or no longer matches, and keeps its place until the list is put in order again. */
  readonly gone?: boolean;
}

interface Page {
  readonly rows: readonly Row[];
  readonly nextToken?: string;
  readonly warnings?: readonly Message[];
}

export interface PagesState {
  /** By their number. Only those near the rows that are shown. */
  readonly pages: ReadonlyMap<number, Page>;
  /** Unset until the first answer. */
  readonly total?: number;
  /** The rows are still those of the search before. */
  readonly loading: boolean;
  /** Entries have come, gone or moved since the rows were fetched. */
  readonly outdated: boolean;
  /** Why the search could not use the full-text index. */
  readonly warnings?: readonly Message[];
  readonly error?: unknown;
}

const pageSize = 100;
const pagesKept = 8;

/** A dragged scroll bar passes many pages that nobody wants. */
const pauseBeforeJump = 120;

export const rowAt = ({ pages }: PagesState, index: number): Row | undefined =>
  pages.get(Math.floor(index / pageSize))?.rows[index % pageSize];

export function indexOf({ pages }: PagesState, id: string | undefined): number | undefined {
  for (const [number, { rows }] of pages) {
    const at = rows.findIndex((row) => row.id === id);
    if (at >= 0) return number * pageSize + at;
  }
  return undefined;
}

function withEvents(page: Page, events: ReadonlyMap<string, EntryEvent>): Page {
  if (!page.rows.some(({ id }) => events.has(id))) return page;
  const rows = page.rows.map((row): Row => {
    const event = events.get(row.id);
    if (!event || (event.kind !== 'deleted' && event.entry.version < row.version)) return row;
    const gone = event.kind === 'left' || event.kind === 'deleted';
    return event.entry.values.size > 0 ? { ...event.entry, gone } : { ...row, gone };
  });
  return { ...page, rows };
}

/** The matches of a search, of which only a few pages are held at a time. One request runs at a time. */
export class EntryPages {
  readonly state = createStore<PagesState>({ pages: new Map(), loading: true, outdated: false });
  #listing: Listing | undefined;
  #wanted: readonly number[] = [0];
  #running: { readonly stop: AbortController; readonly page?: number } | undefined;
  #jump: ReturnType<typeof setTimeout> | undefined;
  /** An answer can be older than the events that came while it was on its way. */
  readonly #heardMeanwhile = new Map<string, EntryEvent>();
  #upsets = 0;

  constructor(private readonly calls: Pick<ClientCalls, 'listEntries'>) {}

  /** Stops fetching. The rows stay until another search is opened. */
  close(): void {
    this.#listing = undefined;
    this.#abort();
    this.#update({ loading: true, outdated: false, warnings: undefined });
  }

  open(listing: Listing): Promise<void> {
    this.#listing = listing;
    return this.reload();
  }

  /** Says which rows are on the screen. */
  show(first: number, last: number): void {
    const [from, to] = [Math.floor(first / pageSize), Math.floor(Math.max(first, last) / pageSize)];
    this.#wanted = Array.from({ length: to - from + 1 }, (_, at) => from + at);
    const page = this.#running?.page;
    if (page !== undefined && !this.#wanted.includes(page)) this.#abort();
    this.#fetchMissing();
  }

  /** Changes rows where they stand. `upsetting` events also leave the list outdated. */
  hear(events: readonly EntryEvent[], upsetting: boolean): void {
    const latest = new Map(events.map((event) => [event.entry.id, event]));
    if (this.#running) for (const [id, event] of latest) this.#heardMeanwhile.set(id, event);
    if (upsetting) this.#upsets++;
    const { pages, outdated } = this.state.get();
    const changed = new Map(Array.from(pages, ([number, page]) => [number, withEvents(page, latest)]));
    this.#update({ pages: changed, outdated: outdated || upsetting });
  }

  /** Counts again, and replaces the rows on the screen in one step, unless `mayReplace` says no by then. */
  async reload(mayReplace = () => true): Promise<void> {
    const [wanted, upsets] = [this.#wanted, this.#upsets];
    await this.#run(undefined, async (listing, signal) => {
      const pages = new Map<number, Page>();
      let total: number | undefined;
      for (const number of wanted) {
        const page = await this.#fetch(listing, number, pages, total === undefined, signal);
        total ??= page.total ?? 0;
        pages.set(number, page);
      }
      const heard = new Map(Array.from(pages, ([number, page]) => [number, withEvents(page, this.#heardMeanwhile)]));
      const outdated = this.#upsets !== upsets;
      const warnings = [...pages.values()][0]?.warnings;
      return mayReplace() ? { pages: heard, total, warnings, loading: false, outdated, error: undefined } : {};
    });
  }

  #fetchMissing(afterPause = false): void {
    clearTimeout(this.#jump);
    const { pages, total = 0, error } = this.state.get();
    const missing = this.#wanted.find((number) => !pages.has(number) && number * pageSize < total);
    if (missing === undefined || this.#running || error) return;
    if (!afterPause && !pages.has(missing - 1) && !pages.has(missing + 1)) {
      this.#jump = setTimeout(() => this.#fetchMissing(true), pauseBeforeJump);
      return;
    }
    void this.#run(missing, async (listing, signal) => {
      const page = withEvents(await this.#fetch(listing, missing, pages, false, signal), this.#heardMeanwhile);
      const nearest = [...new Map(this.state.get().pages).set(missing, page)]
        .sort(([a], [b]) => Math.abs(a - missing) - Math.abs(b - missing))
        .slice(0, pagesKept);
      return { pages: new Map(nearest) };
    });
  }

  async #run(
    page: number | undefined,
    work: (listing: Listing, signal: AbortSignal) => Promise<Partial<PagesState>>,
  ): Promise<void> {
    if (!this.#listing) return;
    this.#abort();
    const stop = new AbortController();
    this.#running = { stop, page };
    const changes = await work(this.#listing, stop.signal).catch((error: unknown): Partial<PagesState> => {
      const isOfOtherSearch = this.state.get().loading;
      return { error, loading: false, ...(isOfOtherSearch && { pages: new Map(), total: undefined }) };
    });
    if (stop.signal.aborted) return;
    this.#abort();
    this.#update(changes);
    this.#fetchMissing();
  }

  /** Goes on from the page before where it can, since an offset costs a read of all that it skips. */
  async #fetch(
    { fields, ...search }: Listing,
    number: number,
    known: ReadonlyMap<number, Page>,
    count: boolean,
    signal: AbortSignal,
  ): Promise<Page & { total?: number }> {
    const request = { ...search, projection: { fields, keyById: true } };
    const pageToken = known.get(number - 1)?.nextToken;
    const start = pageToken ? { pageToken } : { offset: number * pageSize };
    const first = await this.calls.listEntries({ ...request, ...start, pageSize, count }, { signal });

    const rows = [...first.entries];
    let nextToken = first.nextPageToken;
    // The setting maxEntriesPerList can make the server's pages shorter than ours.
    while (nextToken && rows.length < pageSize) {
      const rest = { pageToken: nextToken, pageSize: pageSize - rows.length };
      const more = await this.calls.listEntries({ ...request, ...rest }, { signal });
      rows.push(...more.entries);
      nextToken = more.nextPageToken;
    }
    const warnings = first.messages.filter(({ number }) => number === messageNumbers.searchedWithoutIndex);
    return { rows, nextToken, warnings, total: first.total };
  }

  #abort(): void {
    clearTimeout(this.#jump);
    this.#running?.stop.abort();
    this.#running = undefined;
    this.#heardMeanwhile.clear();
  }

  #update(changes: Partial<PagesState>): void {
    this.state.set({ ...this.state.get(), ...changes });
  }
}
