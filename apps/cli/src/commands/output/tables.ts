import stringWidth from 'string-width';
import { safeLine, safeLines } from './safe-text.js';

const gap = '  ';
const widestColumn = 60;

// Measuring is slow, and a text that is this long is too wide in any case.
const widthOf = (text: string) => stringWidth(text.slice(0, 4 * widestColumn));

const padded = (text: string, width: number) => text + ' '.repeat(Math.max(0, width - widthOf(text)));

function shortened(text: string): string {
  if (widthOf(text) <= widestColumn) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text.slice(0, 4 * widestColumn))) {
    if (widthOf(kept + segment) >= widestColumn) break;
    kept += segment;
  }
  return `${kept}…`;
}

/**
 * Lines up rows, which can come in several batches; a later batch can only widen a column. A long cell is shortened on
 * a terminal, unless it is the last in its row, and is left whole in a pipe.
 */
export class Table {
  readonly #widths: number[] = [];

  lines(rows: readonly (readonly string[])[]): string[] {
    const { isTTY } = process.stdout;
    const cells = rows.map((row) =>
      row.map(safeLine).map((cell, column) => (isTTY && column < row.length - 1 ? shortened(cell) : cell)),
    );
    for (const row of cells) {
      row.forEach((cell, column) => {
        this.#widths[column] = Math.min(widestColumn, Math.max(this.#widths[column] ?? 0, widthOf(cell)));
      });
    }
    return cells.map((row) =>
      row
        .map((cell, column) => padded(cell, this.#widths[column] ?? 0))
        .join(gap)
        .trimEnd(),
    );
  }
}

/** Nothing at all if there are no rows. */
export const table = (headings: readonly string[], rows: readonly (readonly string[])[]): string[] =>
  rows.length === 0 ? [] : new Table().lines([headings, ...rows]);

/** Names beside their values, which are never shortened. The further lines of a value stay in its column. */
export function details(pairs: readonly (readonly [name: string, value: string])[]): string[] {
  const width = Math.min(widestColumn, Math.max(0, ...pairs.map(([name]) => widthOf(safeLine(name)))));
  return pairs.flatMap(([name, value]) =>
    safeLines(value).map((line, index) => (padded(index === 0 ? safeLine(name) : '', width) + gap + line).trimEnd()),
  );
}
