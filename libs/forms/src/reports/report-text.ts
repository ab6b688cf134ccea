import { formatValue } from '@redress/language';
import type { Value } from '@redress/model';
import { groupingTitle, measureTitle } from './report.js';
import type { ReportGroup, ReportResult } from './run-report.js';

/** Two decimals, or as many as it takes to show three digits of a small number. */
const rounded = (number: number) => String(Number(Math.abs(number) < 1 ? number.toPrecision(3) : number.toFixed(2)));

/** One measure of a group, as it reads. Only an average is rounded. */
export function figureText({ schema, report, locale }: ReportResult, group: ReportGroup, measure: number): string {
  const { statistic, field: id } = report.measures[measure] ?? {};
  const field = id === undefined || statistic === 'count' ? undefined : schema.find(id);
  const spelled = (value: NonNullable<Value>) => {
    if (statistic === 'average' && value.type === 'currency') return `${rounded(Number(value.amount))} ${value.code}`;
    if (statistic === 'average' && (value.type === 'real' || value.type === 'decimal'))
      return rounded(Number(value.value));
    // Adding doubles leaves noise in their last digits.
    const shown = value.type === 'real' ? { ...value, value: Number(value.value.toPrecision(13)) } : value;
    return formatValue(shown, field, locale);
  };
  return (group.figures[measure] ?? []).map(spelled).join(', ');
}

/** A line for each innermost group, each subtotal and the total: the groupings, then the measures. */
export function summaryLines({
  report,
  total,
}: ReportResult): { labels: string[]; group: ReportGroup; isSum: boolean }[] {
  const depth = report.groupings.length;
  const linesOf = (group: ReportGroup, labels: readonly string[]): ReturnType<typeof summaryLines> => {
    const isSum = labels.length < depth;
    const own = isSum ? [...labels, labels.length > 0 ? 'Subtotal' : 'Total'] : labels;
    return [
      ...group.groups.flatMap((inner) => linesOf(inner, [...labels, inner.label])),
      { labels: Array.from({ length: depth }, (_, at) => own[at] ?? ''), group, isSum },
    ];
  };
  return linesOf(total, []);
}

const oneLine = (text: string) => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
const widthOf = (text: string) => Array.from(text).length;
/** A longer value is shown whole, and pushes the rest of its line aside. */
const widestColumn = 60;

/** Cells stand in columns, and a plain text stands on a line by itself. */
function laidOut(titles: readonly string[], lines: readonly (string | readonly string[])[]): string[] {
  const rows = lines.map((line) => (typeof line === 'string' ? oneLine(line) : line.map(oneLine)));
  const widths = titles.map((title, at) => {
    const widest = rows.reduce((most, row) => Math.max(most, typeof row === 'string' ? 0 : widthOf(row[at] ?? '')), 0);
    return Math.max(widthOf(title), Math.min(widest, widestColumn));
  });
  const padded = (cell: string, at: number) => cell + ' '.repeat(Math.max(0, (widths[at] ?? 0) - widthOf(cell)));
  return [titles.map(oneLine), widths.map((width) => '-'.repeat(width)), ...rows].map((row) =>
    typeof row === 'string' ? row : row.map(padded).join('  ').trimEnd(),
  );
}

/** The summary, and the entries under their groups if the report lists them. It ends in a line end. */
export function reportText(result: ReportResult): string {
  const { schema, report, locale, columns, total, listed } = result;
  const groupings = report.groupings.map((grouping) => groupingTitle(schema, grouping));
  const summary = laidOut(
    [...groupings, ...report.measures.map((measure) => measureTitle(schema, measure))],
    summaryLines(result).map(({ labels, group }) => [
      ...labels,
      ...group.figures.map((_, at) => figureText(result, group, at)),
    ]),
  );
  if (!report.detail) return `${summary.join('\n')}\n`;

  const linesOf = ({ groups, entries }: ReportGroup, depth: number): (string | string[])[] => [
    ...groups.flatMap((inner) => [
      `${'  '.repeat(depth)}${groupings[depth] ?? ''}: ${inner.label}`,
      ...linesOf(inner, depth + 1),
    ]),
    ...entries.map(({ values }) =>
      columns.map((field) => formatValue(values.get(String(field.id)) ?? null, field, locale)),
    ),
  ];
  const detail = laidOut(
    columns.map(({ name }) => name),
    linesOf(total, 0),
  );
  const cut =
    listed < total.count ? [`Only ${listed} of the ${total.count} entries are listed. The figures cover all.`] : [];
  return `${[...detail, ...cut, '', ...summary].join('\n')}\n`;
}
