import {
  collecting,
  findItem,
  isSetting,
  messageNumbers,
  refuseOnError,
  warning,
  withItem,
  type InfoChange,
  type InfoItem,
  type InfoUpdate,
  type InfoValue,
  type AnyInfoItem,
  type ItemList,
  type Message,
  type Settings,
} from '@redress/model';
import type { SettingsDraft } from '../settings/settings-editor.js';

export function chosen<Each extends { code: number; name: string }>(list: ItemList<Each>, names: readonly string[]) {
  if (names.length === 0) return list.items;
  const faults: Message[] = [];
  const items = [...new Set(names)].flatMap((name) => collecting(faults, () => findItem(list, name)) ?? []);
  refuseOnError(faults);
  return items;
}

export function shown(
  item: AnyInfoItem,
  settings: Settings,
  facts: Readonly<Record<string, InfoValue>> = {},
): InfoItem {
  const valueOf = (): InfoValue => {
    if (isSetting(item)) return item.read(settings);
    return 'value' in item ? item.value : (facts[item.fact] ?? null);
  };
  return { code: item.code, name: item.name, value: valueOf(), remark: item.remark };
}

/** Sets each item that can be set, whatever is wrong with the others. `act` returns true if it has seen to an item. */
export function setItems(
  list: ItemList<AnyInfoItem>,
  changes: readonly InfoChange[],
  { current, put, messages }: SettingsDraft,
  act?: (item: AnyInfoItem, value: InfoValue) => boolean,
): InfoUpdate {
  const done = new Set<AnyInfoItem>();
  const refused: string[] = [];
  for (const change of changes) {
    const item = collecting(messages, () => {
      const found = findItem(list, change.item);
      if (!act?.(found, change.value)) put(withItem(current(), found, change.value));
      return found;
    });
    if (item) done.add(item);
    else refused.push(change.item);
  }

  for (const { name, remark } of [...done].filter(isSetting)) {
    if (remark) messages.push(warning('settingWithoutEffect', `${name}: ${remark}`, { field: name }));
  }
  if (refused.length > 0 && done.size > 0) {
    const text = `The other items were set: ${[...done].map(({ name }) => name).join(', ')}.`;
    messages.push({ type: 'note', number: messageNumbers.othersWereSet, text });
  }
  return { items: [...done].map((item) => shown(item, current())), refused };
}
