import { requireAccess, type SchemaAccess } from '@redress/access';
import { services } from '@redress/api';
import { printQualification, type Scope } from '@redress/language';
import {
  bySeverity,
  pageSizeOf,
  quote,
  refusal,
  refuseOnError,
  warning,
  type CallContext,
  type Entry,
  type EntryPage,
  type Outcome,
  type GetStatistics,
  type ListEntries,
  type Message,
  type ParseQualification,
  type Search,
  type SearchCalls,
  type SearchText,
  type StoredEntry,
  type StreamEntries,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { countEntries, findPage, openCursor, Store, type Caller } from '@redress/store';
import { CallRunner } from '../entries/call-runner.js';
import type { EntryCall } from '../entries/entry-call.js';
import { Listing } from './listing.js';
import { checkedQualification } from './matches.js';
import { pageStart, pageToken } from './page-tokens.js';
import { statisticsOf } from './statistics.js';
import { assertIndexUsable, searchText } from './text-search.js';
import { metered, withWordSearch } from './word-search.js';

const usualPageSize = 100;

const accessFor = ({ principal, catalog }: Caller, { schema }: Search): SchemaAccess =>
  requireAccess(principal, catalog.schema(schema));

const cutByServer = (most: number) =>
  warning('cutByServer', `This server returns at most ${most} entries in one call.`);

@Serves(services.SearchService)
export class SearchService implements SearchCalls {
  constructor(
    private readonly store: Store,
    private readonly runner: CallRunner,
  ) {}

  listEntries(context: CallContext, request: ListEntries) {
    const traceAs = { request, name: `list ${quote(request.schema)}`, ifRefused: { entries: [] } };
    return this.runner.trace(context, 'searches', traceAs, async (call): Promise<EntryPage & Outcome> => {
      const { caller, work } = call;
      const listing = new Listing(caller, accessFor(caller, request), request);
      const asked = pageSizeOf(request.pageSize, usualPageSize);
      const limit = Math.min(asked, caller.catalog.settings.maxEntriesPerList || asked);

      const searching = { caller, work, meter: this.store.meter };
      const { entries, warnings, ...page } = await withWordSearch(
        searching,
        request,
        listing.query,
        async (query, warnings) => {
          const start = pageStart(query, request.pageToken, request.offset);
          const { entries, next } = await findPage(work, context, query, { ...start, limit });
          const isAll = !next && !start.after && start.offset === 0;
          const total = request.count ? (isAll ? entries.length : await countEntries(work, context, query)) : undefined;
          return { entries, warnings, total, nextPageToken: next && pageToken(query, start, entries.length, next) };
        },
      );

      const isCut = page.nextPageToken && entries.length === limit && limit < asked;
      return { ...(await show(call, listing, entries, isCut ? [...warnings, cutByServer(limit)] : warnings)), ...page };
    });
  }

  async *streamEntries(context: CallContext, request: StreamEntries) {
    const caller = await this.store.callers.identify(context);
    const listing = new Listing(caller, accessFor(caller, request), request);
    const most = caller.catalog.settings.maxEntriesPerList || Infinity;

    const { runner } = this;
    const { callers, meter } = this.store;
    yield* this.store.database.stream(async function* (work) {
      const { fetch, warnings } = await withWordSearch(
        { caller, work, meter },
        request,
        listing.query,
        async (query, warnings) => ({
          fetch: await openCursor(work, context, query),
          warnings,
        }),
      );
      for (let sent = 0, more = true; more;) {
        // A logout, or the loss of the schema, ends a stream.
        if (sent > 0) accessFor(await callers.identify(context), request);
        const { entries, isLast } = await fetch();
        const cut = sent + entries.length > most;
        more = !isLast && !cut;

        const call = runner.begin(caller, work);
        const messages = [...warnings.splice(0), ...(cut ? [cutByServer(most)] : [])];
        const batch = await show(call, listing, entries.slice(0, most - sent), messages);
        sent += entries.length;
        await call.queueTasks();
        await work.commit();
        if (batch.entries.length > 0 || batch.messages.length > 0) yield batch;
      }
    });
  }

  getStatistics(context: CallContext, request: GetStatistics) {
    return this.store.callers.serve(context, 'searches', (caller, work) =>
      statisticsOf({ caller, work, meter: this.store.meter }, accessFor(caller, request), request),
    );
  }

  searchText(context: CallContext, request: SearchText) {
    return this.store.callers.serve(context, 'searches', (caller, work) => {
      assertIndexUsable(caller);
      return metered(this.store.meter, () => searchText(caller, work, request));
    });
  }

  async parseQualification(context: CallContext, request: ParseQualification) {
    const access = accessFor(await this.store.callers.identify(context), request);
    const { schema } = access;
    const view = schema.definition.views.find(({ name, label }) => request.view === name || request.view === label);
    if (request.view && !view) {
      throw refusal('badRequest', `Schema ${quote(schema.name)} has no view ${quote(request.view)}.`, {
        schema: schema.name,
      });
    }

    const scope: Scope = { schema, use: 'search', viewId: view?.id };
    const faults: Message[] = [];
    const tree = checkedQualification(access, request.qualification, scope, faults);
    refuseOnError(faults);
    return { tree, text: printQualification(tree, scope), messages: [] };
  }
}

async function show(call: EntryCall, listing: Listing, found: StoredEntry[], messages: Message[]) {
  const entries: Entry[] = [];
  for (const stored of found) {
    // Each entry is an operation of its own, as far as the limit on filters goes.
    if (listing.filtered) call.run.resetCount();
    entries.push(listing.show(stored, listing.filtered ? await call.present(listing.access.schema, stored) : stored));
  }
  return { entries, messages: bySeverity([...listing.takeWarnings(), ...messages, ...call.run.messages]) };
}
