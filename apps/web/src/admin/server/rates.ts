import { serverStatistics, zeroCounts, type Counts, type InfoItem, type ServerStatistic } from '@redress/model';

/** The statistics at one moment. Its time, like its durations, is in milliseconds. */
export interface Sample {
  readonly time: number;
  readonly counts: Counts;
}

export const isDuration = (name: ServerStatistic): boolean =>
  name === 'CPU' || (name.endsWith('_TIME') && name !== 'START_TIME');

export function sampleOf(items: readonly InfoItem[], time: number): Sample {
  const counts = zeroCounts();
  for (const { name } of serverStatistics.items) {
    const value = items.find((item) => item.name === name)?.value;
    if (typeof value === 'number') counts[name] = isDuration(name) ? value * 10 : value;
  }
  return { time, counts };
}

export const keptMs = 10 * 60_000;
/** A browser lets a tab in the background ask about once a minute. */
const longestPause = 90_000;

/** After a long pause the samples start again, since no line should pretend to know what happened in it. */
export function withSample(samples: readonly Sample[], sample: Sample): Sample[] {
  const pause = sample.time - (samples.at(-1)?.time ?? 0);
  const kept = pause > 0 && pause <= longestPause ? samples : [];
  return [...kept.filter(({ time }) => sample.time - time <= keptMs), sample];
}

/** Null if that cannot be known: a counter has fallen, or counting has started again. */
function growth(from: Sample, to: Sample, names: readonly ServerStatistic[]): number | null {
  const steps = names.map((name) => to.counts[name] - from.counts[name]);
  const hasRestarted = to.counts.START_TIME !== from.counts.START_TIME || steps.some((step) => step < 0);
  return hasRestarted ? null : steps.reduce((sum, step) => sum + step, 0);
}

/** A figure for the time between two samples. */
export type Measure = (from: Sample, to: Sample) => number | null;

export const perSecond =
  (...names: ServerStatistic[]): Measure =>
  (from, to) => {
    const grown = growth(from, to, names);
    return grown === null ? null : (grown * 1000) / (to.time - from.time);
  };

export const timePer =
  (duration: ServerStatistic, count: ServerStatistic): Measure =>
  (from, to) => {
    const [spent, done] = [growth(from, to, [duration]), growth(from, to, [count])];
    return spent === null || !done ? null : spent / done;
  };

export const level =
  (name: ServerStatistic): Measure =>
  (_, to) =>
    to.counts[name];

/**
 * A value for each sample. The first has that of the stretch that it begins, so that two samples make a line. Servers
 * report once a second, which makes neighbouring stretches uneven, so each value spans two where it can.
 */
export function seriesOf(samples: readonly Sample[], measure: Measure): (number | null)[] {
  const values = samples.map((to, at) => {
    const [earlier, previous] = [samples[at - 2], samples[at - 1]];
    const latest = previous ? measure(previous, to) : null;
    return latest !== null && earlier ? (measure(earlier, to) ?? latest) : latest;
  });
  return values.map((value, at) => (at === 0 ? (values[1] ?? null) : value));
}
