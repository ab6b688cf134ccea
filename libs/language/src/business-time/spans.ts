/** From a number up to, but not including, another. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The same numbers, as spans that are in order and do not touch. */
export function merged(spans: readonly Span[]): Span[] {
  const result: { from: number; to: number }[] = [];
  for (const { from, to } of spans.filter((span) => span.from < span.to).sort((a, b) => a.from - b.from)) {
    const last = result.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else result.push({ from, to });
  }
  return result;
}

/** What is in `spans` and in none of `gaps`: all that lies outside the one or inside the other is left out. */
export function without(spans: readonly Span[], gaps: readonly Span[]): Span[] {
  return outside([...outside(spans), ...gaps]);
}

function outside(spans: readonly Span[]): Span[] {
  const inside = merged(spans);
  const ends = [-Infinity, ...inside.map(({ to }) => to)];
  return merged(ends.map((from, at) => ({ from, to: inside[at]?.from ?? Infinity })));
}

/** Whether one of some merged spans holds a number. */
export function covers(spans: readonly Span[], number: number): boolean {
  for (let low = 0, high = spans.length; low < high;) {
    const middle = (low + high) >>> 1;
    const span = spans[middle];
    if (!span || number < span.from) high = middle;
    else if (number >= span.to) low = middle + 1;
    else return true;
  }
  return false;
}
