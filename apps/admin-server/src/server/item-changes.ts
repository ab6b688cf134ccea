import {
  collecting,
  findItem,
  isSetting,
  messageNumbers,
  warning,
  withItem,
  type InfoChange,
  type InfoItem,
  type InfoUpdate,
  type InfoValue,
  type ItemList,
  type ServerFacts,
  type ServerItem,
  type Settings,
} from '@redress/model';
import type { SettingsDraft } from '../settings/settings-editor.js';

export function shown(item: ServerItem, settings: Settings, facts?: ServerFacts): InfoItem {
  const valueOf = (): InfoValue => {
    if (isSetting(item)) return item.read(settings);
    return 'value' in item ? item.value : (facts?.[item.fact] ?? null);
  };
  return { code: item.code, name: item.name, value: valueOf(), remark: item.remark };
}

/** Sets each item that can be set, whatever is wrong with the others. */
export function setItems(
  list: ItemList<ServerItem>,
  changes: readonly InfoChange[],
  { current, put, messages }: SettingsDraft,
): InfoUpdate {
  const done = new Set<ServerItem>();
  const refused: string[] = [];
  for (const change of changes) {
    const item = collecting(messages, () => {
      const found = findItem(list, change.item);
      put(withItem(current(), found, change.value));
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
