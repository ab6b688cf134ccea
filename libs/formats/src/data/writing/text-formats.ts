import { stringify } from 'csv-stringify/sync';
import { guarded } from '../formula-guard.js';
import { textOf, type Cell } from '../table.js';

const isNumber = (text: string) => /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text);

/** Text is always quoted, so that it stays one cell in a spreadsheet that expects another delimiter. */
export function delimitedLines(rows: readonly (readonly Cell[])[], delimiter: string): string {
  const cellOf = (cell: Cell) => {
    const text = textOf(cell);
    if (text === '') return null;
    return typeof cell === 'object' && cell.kind === 'number' && isNumber(text) ? { text } : guarded(text);
  };
  return stringify(
    rows.map((cells) => cells.map(cellOf)),
    {
      delimiter,
      record_delimiter: 'windows',
      quoted_string: true,
      cast: { object: ({ text }) => String(text) },
    },
  );
}

export function jsonLine(names: readonly string[], cells: readonly Cell[]): string {
  const members = cells.flatMap((cell, at) => {
    if (cell === undefined) return [];
    const isLiteral = typeof cell === 'object' && (cell.kind === 'number' || cell.kind === 'json');
    // Inside a JSON value, a line can end only between tokens.
    const value = isLiteral ? cell.text.replace(/\s*[\r\n]\s*/g, ' ') : JSON.stringify(textOf(cell) || null);
    return `${JSON.stringify(names[at])}:${value}`;
  });
  return `{${members.join()}}\n`;
}

const arxEscapes: Partial<Record<string, string>> = { '\n': 'n', '\r': 'r' };

export function arxLine(keyword: string, cells: readonly Cell[]): string {
  const tokens = cells.map((cell) =>
    typeof cell === 'object' && cell.kind === 'number'
      ? cell.text
      : `"${textOf(cell).replace(/["\\\r\n]/g, (it) => `\\${arxEscapes[it] ?? it}`)}"`,
  );
  return `${[keyword, ...tokens].join(' ')}\n`;
}
