import type { ScalarValue, Value } from '@redress/model';
import { Exact } from './numbers.js';
import { isScalar } from './types.js';

/** By code point, as PostgreSQL's "C" collation has it. JavaScript's `<` puts U+FFFD after an emoji. */
function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** Orders two texts, or two values that are numbers underneath. Beside a real, a decimal counts as a real. */
export function compareValues(a: ScalarValue, b: ScalarValue): number {
  if (typeof a.value === 'number' && typeof b.value === 'number') return a.value - b.value;
  if (a.type === 'character' && b.type === 'character') return compareText(a.value, b.value);
  const roughly = Number(a.value) - Number(b.value);
  return roughly !== 0 || a.type === 'real' || b.type === 'real' ? roughly : new Exact(a.value).comparedTo(b.value);
}

const sameLists = <T>(a: readonly T[], b: readonly T[], keys: readonly (keyof T)[]): boolean =>
  a.length === b.length && a.every((item, index) => keys.every((key) => item[key] === b[index]?.[key]));

const byStatus = <T extends { status: number }>(visits: readonly T[]) => visits.toSorted((a, b) => a.status - b.status);

/** Whether storing one over the other would change nothing. Labels and trailing zeros do not count. */
export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (!a || !b) return !a && !b;
  if (isScalar(a) && isScalar(b)) {
    return a.type === b.type && (a.value === b.value || (a.type === 'decimal' && compareValues(a, b) === 0));
  }
  if (a.type === 'diary' && b.type === 'diary') return sameLists(a.items, b.items, ['time', 'user', 'text']);
  if (a.type === 'attachment' && b.type === 'attachment') return a.contentId === b.contentId && a.name === b.name;
  if (a.type === 'currency' && b.type === 'currency') {
    const isSame = a.code === b.code && a.conversionTime === b.conversionTime && new Exact(a.amount).equals(b.amount);
    return isSame && sameLists(a.functional, b.functional, ['code', 'amount']);
  }
  if (a.type !== 'statusHistory' || b.type !== 'statusHistory') return false;
  return sameLists(byStatus(a.visits), byStatus(b.visits), ['status', 'time', 'user']);
}
