import { watch } from '@redress/client/web';
import { coreFields, weightField, type EntryEvent, type Schema } from '@redress/model';
import { useEffect, useEffectEvent, useState } from 'react';
import { calls } from '../server/calls.js';
import { useStore } from '../ui/store.js';
import { EntryPages, type Listing, type PagesState } from './entry-pages.js';

const tick = 250;
const leastPause = 1000;
const patienceForWatch = 400;

/** No event tells that an entry has come to match `$TIMESTAMP$`, so even a watched list is fetched now and then. */
const pollEvery = { watched: 120_000, unwatched: 15_000 };

/** Opens a search and keeps it current, until the signal. Rows do not move while `isHeld`. */
function follow(pages: EntryPages, schema: Schema, listing: Listing, isHeld: () => boolean, signal: AbortSignal) {
  const order = listing.sort.length > 0 ? listing.sort : schema.definition.sort;
  const sortedBy = new Set(order.map(({ field }) => schema.find(field)?.name));
  // Every write sets these two, whether or not its event names them.
  const movesOnEveryWrite = order.some(
    ({ field }) => field === coreFields.modifiedDate || field === coreFields.lastModifiedBy,
  );
  const upsets = ({ kind, changedFields }: EntryEvent) =>
    kind !== 'changed' || movesOnEveryWrite || changedFields.some((name) => sortedBy.has(name));
  const status = { opened: false, watched: false, busy: false, fetchedAt: 0, pause: leastPause };

  /** A storm of writes costs one reload a second, and fewer where reloads are slow. */
  async function timed(load: () => Promise<void>) {
    const start = Date.now();
    status.busy = true;
    await load();
    Object.assign(status, {
      busy: false,
      fetchedAt: Date.now(),
      pause: Math.max(leastPause, 4 * (Date.now() - start)),
    });
  }

  function open() {
    if (status.opened || signal.aborted) return;
    status.opened = true;
    void timed(() => pages.open(listing));
  }

  async function listen() {
    const { qualification } = listing;
    const fields = listing.fields.filter((id) => id !== weightField.id);
    const request = { schema: schema.name, qualification, projection: { fields, keyById: true } };
    for await (const { events } of watch(calls, request, signal)) {
      // A watch that comes after the list can have missed a write.
      const isLate = status.opened && !status.watched;
      status.watched = true;
      open();
      if (!signal.aborted && (isLate || events.length > 0)) pages.hear(events, isLate || events.some(upsets));
    }
  }

  function reloadIfDue() {
    const { outdated, error, total } = pages.state.get();
    if (!status.opened || status.busy || document.hidden || isHeld() || total === undefined) return;
    const poll = status.watched && !error ? pollEvery.watched : pollEvery.unwatched;
    const isDue = Date.now() - status.fetchedAt >= (outdated && !error ? status.pause : poll);
    if (isDue) void timed(() => pages.reload(() => !isHeld()));
  }

  const timers = [setTimeout(open, patienceForWatch), setInterval(reloadIfDue, tick)];
  signal.addEventListener('abort', () => timers.forEach(clearInterval));
  if (!schema.isRegular) {
    open();
    return;
  }
  // A search of a diary, or by words, cannot be watched. Any fault in the search itself is reported by the list.
  listen().catch(() => {
    status.watched = false;
    open();
  });
}

/** The matches of a search, kept current. While `held`, rows change in place but none comes, goes or moves. */
export function useLivePages(schema: Schema, listing: Listing, held: () => boolean): [PagesState, EntryPages] {
  const [pages] = useState(() => new EntryPages(calls));
  const isHeld = useEffectEvent(held);
  const start = useEffectEvent((signal: AbortSignal) => follow(pages, schema, listing, isHeld, signal));
  const key = JSON.stringify(listing);

  useEffect(() => {
    const stop = new AbortController();
    start(stop.signal);
    return () => {
      stop.abort();
      pages.close();
    };
  }, [pages, key]);

  return [useStore(pages.state), pages];
}
