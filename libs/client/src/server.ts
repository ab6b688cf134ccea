import { Refusal, type InfoItem, type InfoUpdate, type InfoValue, type ListSql, type Outcome } from '@redress/model';
import { plainValue } from './plain-values.js';
import type { ClientCalls } from './session.js';

/** Remedy's name for an item, such as `ALLOW_GUESTS`, or its code. */
export type ItemRef = string | number;
export type InfoChanges = Readonly<Record<ItemRef, InfoValue>>;

export interface Info extends Outcome {
  /** By name. */
  readonly values: Readonly<Record<string, InfoValue>>;
  readonly items: readonly InfoItem[];
}

const infoOf = ({ items, messages }: Omit<Info, 'values'>): Info => ({
  values: Object.fromEntries(items.map(({ name, value }) => [name, value])),
  items,
  messages,
});

const named = (refs: readonly ItemRef[] = []) => ({ items: refs.map(String) });
const listed = (changes: InfoChanges) => ({
  changes: Object.entries(changes).map(([item, value]) => ({ item, value })),
});

function unlessRefused(update: InfoUpdate & Outcome): Info {
  if (update.refused.length > 0) throw new Refusal(update.messages);
  return infoOf(update);
}

/** With no items named, a read gives all. */
export const serverOn = (calls: ClientCalls) => ({
  info: (items?: readonly ItemRef[]) => calls.getServerInfo(named(items)).then(infoOf),
  /** It rejects if any item cannot be set. The others have then been set, and a note names them. */
  setInfo: (changes: InfoChanges) => calls.setServerInfo(listed(changes)).then(unlessRefused),
  statistics: (items?: readonly ItemRef[]) => calls.getServerStatistics(named(items)).then(infoOf),
  fullTextInfo: (items?: readonly ItemRef[]) => calls.getFullTextInfo(named(items)).then(infoOf),
  /** Like `setInfo`. */
  setFullTextInfo: (changes: InfoChanges) => calls.setFullTextInfo(listed(changes)).then(unlessRefused),
  /** The numbers of seats are the settings `fixedLicences` and `floatingLicences`. */
  licences: () => calls.getLicences({}),
  async sql(sql: string, options: Omit<ListSql, 'sql'> = {}) {
    const { rows, ...rest } = await calls.listSql({ ...options, sql });
    return { ...rest, rows: rows.map(({ values }) => values.map((value) => plainValue(value))) };
  },
});
