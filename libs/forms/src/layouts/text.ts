import type { Schema } from '@redress/model';
import type { Cell, Layout, Section } from './tree.js';

/** An outline by field names, with a line for each row and the spans in brackets. */
export function layoutText({ sections, toolbar }: Layout, schema: Schema): string {
  const nameOf = (id: number) => schema.find(id)?.name ?? String(id);
  const cellText = (cell: Cell) => {
    const inside = cell.kind === 'table' ? cell.columns : cell.kind === 'attachments' ? cell.attachments : [];
    return `${nameOf(cell.field)} [${cell.span}]${inside.length > 0 ? `: ${inside.map(nameOf).join(', ')}` : ''}`;
  };
  const pageLines = (cell: Cell) =>
    (cell.kind === 'pages' ? cell.pages : []).flatMap((page) => [
      `  > ${nameOf(page.field)}`,
      ...linesOf(page.sections).map((line) => `    ${line}`),
    ]);
  const linesOf = (all: readonly Section[]): string[] =>
    all.flatMap(({ title = '', rows }) => [
      `# ${title}`.trim(),
      ...rows.flatMap((row) => [row.map(cellText).join(' | '), ...row.flatMap(pageLines)]),
    ]);
  const bar = toolbar.length > 0 ? [`Toolbar: ${toolbar.map(nameOf).join(', ')}`] : [];
  return [...bar, ...linesOf(sections)].join('\n');
}
