import { numberIn, type Period } from '@redress/model';
import { identityOf } from './groups.js';
import { periodLabel, periodStart } from './periods.js';
import { groupingTitle, measureTitle, type ChartKind } from './report.js';
import type { ReportGroup, ReportResult } from './run-report.js';

export interface ChartPoint {
  readonly label: string;
  /** One for each series. */
  readonly values: readonly (number | null)[];
}

export interface Chart {
  readonly kind: ChartKind;
  readonly title: string;
  /** The groups of the second grouping, or else the measure alone. */
  readonly series: readonly string[];
  readonly points: readonly ChartPoint[];
  /** Whether the series add up to a whole, as counts and sums do. */
  readonly addsUp: boolean;
  /** What the chart leaves out. */
  readonly notes: readonly string[];
}

/** As many as can be told apart by colour. */
const mostColours = 8;
const mostGroups = 40;
const mostPeriods = 400;

const sumOf = (numbers: readonly (number | null)[]) => numbers.reduce<number>((sum, number) => sum + (number ?? 0), 0);

function numberOf({ figures }: ReportGroup, measure: number): number | null {
  const [value] = figures[measure] ?? [];
  if (value?.type === 'currency') return Number(value.amount);
  return value?.type === 'integer' || value?.type === 'real' || value?.type === 'decimal' ? Number(value.value) : null;
}

/** The `most` largest, in their own order, and the others. */
function largest<Item>(items: readonly Item[], most: number, sizeOf: (item: Item) => number): [Item[], Item[]] {
  const kept = new Set(items.toSorted((a, b) => sizeOf(b) - sizeOf(a)).slice(0, most));
  return [items.filter((item) => kept.has(item)), items.filter((item) => !kept.has(item))];
}

/** The latest periods, with those that have no entry, so that time runs evenly. */
function everyPeriod(groups: readonly ReportGroup[], period: Period): { start: number; group?: ReportGroup }[] {
  const byStart = new Map(
    groups.flatMap((group) => (group.key?.type === 'date' ? [[group.key.value, group] as const] : [])),
  );
  const [first, last] = [Math.min(...byStart.keys()), Math.max(...byStart.keys())];
  const found = [];
  for (let start = last; start >= first && found.length < mostPeriods; start = periodStart(start, period, -1)) {
    found.push({ start, group: byStart.get(start) });
  }
  return found.reverse();
}

/** What to draw, or a sentence that says why nothing can be. Undefined if the report has no chart. */
export function chartOf({ schema, report, locale, total }: ReportResult): Chart | string | undefined {
  const measure = report.chart && report.measures[report.chart.measure];
  if (!report.chart || !measure) return undefined;
  const { kind, measure: at } = report.chart;
  const [first, second] = report.groupings;
  const name = measureTitle(schema, measure);
  const valueOf = (group: ReportGroup) => numberOf(group, at);
  const addsUp = measure.statistic === 'count' || measure.statistic === 'sum';
  if (!first) return 'A chart needs a field to group by.';
  if ((total.figures[at]?.length ?? 0) > 1) return `${name} is in several currencies, which one chart cannot compare.`;
  if (valueOf(total) === null) return `${name} gives no numbers to draw.`;
  if (kind === 'pie' && (!addsUp || total.groups.some((group) => (valueOf(group) ?? 0) < 0))) {
    return 'A pie shows the parts of a whole, so it needs a count, or sums that are not negative.';
  }

  const split = kind === 'pie' ? undefined : second;
  const title = `${name} by ${[first, ...(split ? [split] : [])].map((by) => groupingTitle(schema, by)).join(' and ')}`;
  const sizeOf = (group: ReportGroup) => Math.abs(valueOf(group) ?? 0);
  if (kind === 'pie') {
    const [kept, rest] = largest(total.groups, mostColours - Number(total.groups.length > mostColours), sizeOf);
    const points = kept.map((group) => ({ label: group.label, values: [valueOf(group)] }));
    if (rest.length > 0) points.push({ label: `${rest.length} others`, values: [sumOf(rest.map(valueOf))] });
    return { kind, title, series: [name], points, addsUp, notes: [] };
  }

  const inner = new Map<string, ReportGroup[]>();
  for (const group of total.groups.flatMap(({ groups }) => groups)) {
    const same = inner.get(identityOf(group.key)) ?? [];
    inner.set(identityOf(group.key), same);
    same.push(group);
  }
  const rank = ([, [group]]: [string, ReportGroup[]]) => numberIn(group?.key) ?? Number.MAX_VALUE;
  const hasOthers = addsUp && inner.size > mostColours;
  const [series, others] = largest(
    [...inner].sort((a, b) => rank(a) - rank(b) || a[0].localeCompare(b[0])),
    mostColours - Number(hasOthers),
    ([, groups]) => sumOf(groups.map(sizeOf)),
  );
  const otherKeys = new Set(others.map(([key]) => key));
  function valuesOf(group: ReportGroup | undefined): (number | null)[] {
    const orNothing = (found: ReportGroup | undefined) => (found && valueOf(found)) ?? (addsUp ? 0 : null);
    if (!split) return [orNothing(group)];
    const { groups = [] } = group ?? {};
    const rest = sumOf(groups.filter(({ key }) => otherKeys.has(identityOf(key))).map(valueOf));
    const own = series.map(([wanted]) => orNothing(groups.find(({ key }) => identityOf(key) === wanted)));
    return hasOthers ? [...own, rest] : own;
  }

  const { period } = first;
  const shown = period
    ? everyPeriod(total.groups, period).map(({ start, group }) => ({
        label: periodLabel(start, period, locale),
        group,
      }))
    : largest(total.groups, mostGroups, sizeOf)[0].map((group) => ({ label: group.label, group }));
  const drawn = shown.filter(({ group }) => group).length;
  const which = period ? `the latest ${mostPeriods} ${period}s at most, and no entry without a date` : 'the largest';
  return {
    kind,
    title,
    addsUp,
    series: split
      ? [...series.map(([, [group]]) => group?.label ?? ''), ...(hasOthers ? [`${others.length} others`] : [])]
      : [name],
    points: shown.map(({ label, group }) => ({ label, values: valuesOf(group) })),
    notes: [
      ...(drawn < total.groups.length ? [`It shows ${drawn} of ${total.groups.length} groups: ${which}.`] : []),
      ...(others.length > 0 && !hasOthers ? [`It shows the largest ${series.length} of ${inner.size} series.`] : []),
    ],
  };
}
