import { foldCase, formatValue, isoText, type Environment } from '@redress/language';
import { warning, type Field, type Locale, type MenuItem, type Outcome, type Value } from '@redress/model';

export interface Expansion extends Outcome {
  readonly items: readonly MenuItem[];
}

export interface Row {
  readonly labels: readonly string[];
  readonly value: string;
}

/** Unlike a label, a value is the same in every language and zone. */
export const valueText = (value: Value, field: Field | undefined, locale: Locale): string =>
  value && 'value' in value && value.type !== 'selection' ? isoText(value) : formatValue(value, field, locale);

export const cutAfter = (most: number) => warning('cutByServer', `The menu is cut after ${most} items.`);

/**
 * Makes submenus of all labels but the last, and drops repeats and rows without a value. An empty label makes no
 * submenu, and an item without one is labelled with its value.
 */
export function itemsFrom(rows: readonly Row[]): MenuItem[] {
  const top: MenuItem[] = [];
  const submenus = new Map<string, MenuItem[]>();
  const seen = new Set<string>();

  for (const { labels, value } of rows.filter((row) => row.value !== '')) {
    let items = top;
    let path = '';
    for (const label of labels.slice(0, -1).filter(Boolean)) {
      path += `${label}\0`;
      let inner = submenus.get(path);
      if (!inner) {
        submenus.set(path, (inner = []));
        items.push({ kind: 'submenu', label, items: inner });
      }
      items = inner;
    }
    const label = labels.slice(-1).find(Boolean) ?? value;
    const key = `${path}${label}\0${value}`;
    if (!seen.has(key)) items.push({ kind: 'value', label, value });
    seen.add(key);
  }
  return top;
}

export const someValue = (items: readonly MenuItem[], matches: (value: string) => boolean): boolean =>
  items.some((item) => (item.kind === 'value' ? matches(item.value) : someValue(item.items, matches)));

export function sameTextAs(text: string, { caseSensitive }: Environment): (value: string) => boolean {
  const folded = foldCase(text);
  return (value) => (caseSensitive ? value === text : foldCase(value) === folded);
}
