import { delimitedLines } from '@redress/formats/data';
import {
  figureText,
  groupingTitle,
  measureTitle,
  summaryLines,
  type ReportGroup,
  type ReportResult,
} from '@redress/forms';
import { download, fileNameOf } from '../ui/download.js';

/** Downloads the groups, subtotals and total as CSV. Numbers are not rounded. */
export function exportSummary(result: ReportResult, title: string): void {
  const { schema, report } = result;
  function cellOf(group: ReportGroup, at: number) {
    const [value] = group.figures[at] ?? [];
    const isNumber = value?.type === 'integer' || value?.type === 'real' || value?.type === 'decimal';
    return isNumber ? ({ kind: 'number', text: String(value.value) } as const) : figureText(result, group, at);
  }
  const titles = [
    ...report.groupings.map((grouping) => groupingTitle(schema, grouping)),
    ...report.measures.map((measure) => measureTitle(schema, measure)),
  ];
  const rows = summaryLines(result).map(({ labels, group }) => [
    ...labels,
    ...group.figures.map((_, at) => cellOf(group, at)),
  ]);
  download(`${fileNameOf(title)}.csv`, ['\ufeff', delimitedLines([titles, ...rows], ',')]);
}
