import type { MenuItem } from '@redress/model';

/** An item, with the submenus that lead to it from the top. */
export interface MenuChoice {
  readonly item: MenuItem;
  readonly path: readonly MenuItem[];
}

const itemsOf = (item: MenuItem) => (item.kind === 'submenu' ? item.items : []);

const leavesOf = (items: readonly MenuItem[], path: readonly MenuItem[]): MenuChoice[] =>
  items.flatMap((item) => (item.kind === 'value' ? [{ item, path }] : leavesOf(item.items, [...path, item])));

/** The items of the submenu at `path`; with a search, all values below it whose labels hold each word. */
export function menuChoices(top: readonly MenuItem[], path: readonly MenuItem[], search: string): MenuChoice[] {
  const open = path.at(-1);
  const items = open ? itemsOf(open) : top;
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return items.map((item) => ({ item, path }));
  return leavesOf(items, path).filter((choice) => {
    const text = [...choice.path, choice.item].map(({ label }) => label.toLowerCase()).join(' ');
    return words.every((word) => text.includes(word));
  });
}
