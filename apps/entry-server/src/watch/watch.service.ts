import { services } from '@redress/api';
import {
  quote,
  refusal,
  type CallContext,
  type Schema,
  type WatchBatch,
  type WatchCalls,
  type WatchEntries,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store, type Caller, type FeedRow } from '@redress/store';
import { cursorFrom, cursorText, type Cursor } from './cursors.js';
import { EventView } from './event-view.js';
import { FeedReader } from './feed-reader.js';

const positionsPerBatch = 200;
const heartbeatMs = 15_000;

@Serves(services.WatchService)
export class WatchService implements WatchCalls {
  constructor(
    private readonly store: Store,
    private readonly feed: FeedReader,
  ) {}

  async *watchEntries(context: CallContext, asked: WatchEntries): AsyncIterable<WatchBatch> {
    const first = await this.store.callers.identify(context);
    let view = new EventView(first, first.catalog.schema(asked.schema), asked);
    const { schema } = view;
    const request = view.resolved(asked);
    const now = await this.feed.now();
    let cursor = asked.cursor ? await this.#resumed(schema, cursorFrom(asked.cursor, schema, now)) : { done: now };

    // Each batch is judged by the caller's rights as they are then.
    const viewFor = (caller: Caller) => {
      if (caller.principal === view.caller.principal && caller.catalog === view.caller.catalog) return view;
      const current = caller.catalog.schemas.get(schema.id);
      if (!current)
        throw refusal('noSuchSchema', `Schema ${quote(schema.name)} has been deleted.`, { schema: schema.name });
      return (view = new EventView(caller, current, request));
    };
    const eventsIn = (rows: readonly FeedRow[]) =>
      this.store.callers.serve(context, 'searches', (caller, work) => viewFor(caller).eventsIn(work, rows));

    yield { events: [], cursor: cursorText(schema, cursor), messages: view.takeWarnings() };
    let lastSent = Date.now();
    while (!context.signal.aborted) {
      const step = await this.#advance(view, cursor).catch(async (thrown: unknown) => {
        // If the schema is gone, that is the better thing to say.
        await eventsIn([]);
        throw thrown;
      });
      cursor = step.cursor;
      const heartbeatDue = Date.now() - lastSent > heartbeatMs;
      const events = step.rows.length > 0 || heartbeatDue ? await eventsIn(step.rows) : [];
      if (events.length === 0 && !heartbeatDue) continue;

      yield { events, cursor: cursorText(schema, cursor), messages: view.takeWarnings() };
      lastSent = Date.now();
    }
  }

  /** A cursor's positions are trusted only as far as its window has rows. */
  async #resumed(schema: Schema, { done, partly }: Cursor): Promise<Cursor> {
    if (!partly) return { done };
    const { to } = partly;
    const bounds = await this.feed.bounds(schema, { from: done.text, to: to.text });
    return bounds
      ? { done, partly: { to, first: Math.max(bounds.first, partly.first), last: bounds.last } }
      : { done: to };
  }

  /** The next rows, and the cursor that follows them. Between windows, it waits for the next snapshot. */
  async #advance(
    { schema }: EventView,
    { done, partly }: Cursor,
  ): Promise<{ rows: readonly FeedRow[]; cursor: Cursor }> {
    const to = partly?.to ?? (await this.feed.next());
    const window = { from: done.text, to: to.text };
    const bounds = partly ?? (to.text === done.text ? undefined : await this.feed.bounds(schema, window));
    if (!bounds) return { rows: [], cursor: { done: to } };

    const { first, last } = bounds;
    const next = first + positionsPerBatch;
    const rows = await this.feed.rows(schema, window, first, Math.min(next - 1, last));
    return { rows, cursor: next > last ? { done: to } : { done, partly: { to, first: next, last } } };
  }
}
