import {
  asksForReindex,
  collecting,
  findItem,
  fullTextInfo,
  reindexItem,
  type CallContext,
  type InfoChange,
} from '@redress/model';
import { measureBuilds, startReindex, type Store } from '@redress/store';
import type { SettingsEditor } from '../settings/settings-editor.js';
import { chosen, setItems, shown } from './item-changes.js';

async function reindexing({ database }: Store): Promise<number> {
  const { builds } = await database.work(measureBuilds);
  return Number(builds > 0);
}

export async function getFullTextInfo(store: Store, context: CallContext, names: readonly string[]) {
  const { settings } = (await store.callers.identify(context)).catalog;
  const items = chosen(fullTextInfo, names);
  const facts = items.includes(reindexItem) ? { reindexing: await reindexing(store) } : undefined;
  return { items: items.map((item) => shown(item, settings, facts)), messages: [] };
}

const isReindex = ({ item }: InfoChange) => collecting([], () => findItem(fullTextInfo, item)) === reindexItem;

export async function setFullTextInfo(
  store: Store,
  editor: SettingsEditor,
  context: CallContext,
  changes: readonly InfoChange[],
) {
  // A reindex comes last, so that it finds the state that the same call sets.
  const inOrder = changes.toSorted((a, b) => Number(isReindex(a)) - Number(isReindex(b)));
  const { reindex, ...update } = await editor.edit(context, (draft) => {
    const asked: boolean[] = [];
    const done = setItems(fullTextInfo, inOrder, draft, (item, value) => {
      if (item === reindexItem) asked.push(asksForReindex(value, draft.current()));
      return item === reindexItem;
    });
    return { ...done, reindex: asked.includes(true) };
  });

  if (reindex) await store.database.work(startReindex);
  const items = update.items.map((item) =>
    item.code === reindexItem.code ? { ...item, value: Number(reindex) } : item,
  );
  return { ...update, items };
}
