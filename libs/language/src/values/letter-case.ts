/** The first and last code point of a run. */
export type CodeRange = readonly [number, number];

/**
 * Text as it is compared when case is ignored. Dotted İ and final ς are the two letters whose lower case is not one
 * fixed character; with them set right, a pattern can be folded a character at a time.
 */
export function foldCase(text: string): string {
  if (!/[İΣς]/.test(text)) return text.toLowerCase();
  return text.replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ');
}

let folds: (readonly [from: number, to: number])[] | undefined;

function findFolds() {
  const found: [number, number][] = [];
  // Only the first two planes have scripts with case.
  for (let code = 0; code < 0x20000; code++) {
    const folded = foldCase(String.fromCodePoint(code)).codePointAt(0) ?? code;
    if (folded !== code) found.push([code, folded]);
  }
  return found;
}

/** The ranges, and what their members fold to, as few ranges as possible. */
export function foldRanges(ranges: readonly CodeRange[]): CodeRange[] {
  folds ??= findFolds();
  const added = folds
    .filter(([from]) => ranges.some(([first, last]) => first <= from && from <= last))
    .map(([, to]): CodeRange => [to, to]);

  const merged: [number, number][] = [];
  for (const [first, last] of [...ranges, ...added].sort(([a], [b]) => a - b)) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}
