import { isEmpty, textOf, type Row, type Table } from '../table.js';
import { plainNumber, type DecimalMark } from './number-spellings.js';

const label = /^\s*(grand total|totals?|totaal|totale|sum|summe|gesamt|合计|合計):?\s*$/i;

/** Whether a table's last row is the word "Total" and sums of the rows above, and so no entry. */
export async function isTotalsRow(table: Table, last: Row, mark: DecimalMark = 'point'): Promise<boolean> {
  const [first, ...others] = [...last.cells.keys()].filter((at) => !isEmpty(last.cells[at]));
  if (first === undefined || others.length === 0 || !label.test(textOf(last.cells[first]))) return false;

  const numberAt = ({ cells }: Row, at: number) =>
    Number(plainNumber(textOf(cells[at]), typeof cells[at] === 'string' ? mark : 'point'));
  let sums = others.map(() => 0);
  let count = 0;
  for await (const rows of table.rows()) {
    for (const row of rows.filter(({ line }) => line < last.line)) {
      sums = others.map((at, index) => (sums[index] ?? 0) + (numberAt(row, at) || 0));
      count++;
    }
  }
  return count > 1 && others.every((at, index) => Math.abs(numberAt(last, at) - (sums[index] ?? 0)) < 0.01);
}
