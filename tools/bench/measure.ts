export interface Figures {
  readonly perSecond: number;
  /** In milliseconds. */
  readonly p50: number;
  readonly p99: number;
}

/** One call. Its number is unique within the run. */
export type Operation = (serial: number) => Promise<unknown>;

export const clients = 16;
const rounds = 3;
const roundSeconds = 3;
let serial = 0;

export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? NaN;

export async function round(operation: Operation, seconds = roundSeconds): Promise<Figures> {
  const start = performance.now();
  const times: number[] = [];
  const client = async () => {
    for (let before = start; before < start + seconds * 1000; before = performance.now()) {
      await operation(serial++);
      times.push(performance.now() - before);
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  return {
    perSecond: (times.length * 1000) / (performance.now() - start),
    p50: quantile(times, 0.5),
    p99: quantile(times, 0.99),
  };
}

/** Warms both up, then runs them in turn, and gives the median of each figure. */
export async function compare(ours: Operation, other: Operation): Promise<[Figures, Figures]> {
  const results: [Figures, Figures][] = [];
  for (let count = 0; count <= rounds; count++) results.push([await round(ours), await round(other)]);

  const medians = (side: 0 | 1): Figures => {
    const of = (figure: keyof Figures) =>
      quantile(
        results.slice(1).map((pair) => pair[side][figure]),
        0.5,
      );
    return { perSecond: of('perSecond'), p50: of('p50'), p99: of('p99') };
  };
  return [medians(0), medians(1)];
}

export const describe = ({ perSecond, p50, p99 }: Figures): string =>
  `${perSecond.toFixed(0).padStart(6)}/s  p50 ${p50.toFixed(1).padStart(5)} ms  p99 ${p99.toFixed(1).padStart(6)} ms`;
