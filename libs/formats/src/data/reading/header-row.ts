import { quote } from '@redress/model';
import { fileFault, isEmpty, isLogColumn, textOf, type Column, type Reading, type Row, type Table } from '../table.js';

/** How many rows are looked at to find the header. */
export const rowsSampled = 100;

export interface Header {
  /** 0 if the file has none. */
  readonly line: number;
  readonly columns: readonly Column[];
  /** How sure the finding is, against that in another sheet or with another delimiter. */
  readonly score: number;
  /** The lines above it that are not blank. */
  readonly above: number;
}

export const unnamedColumn = (at: number): string => `Column ${at + 1}`;

/**
 * The first row most of whose cells name fields, or else the one that names the most. Titles and notes can come above
 * it, and a row of data below it can hold numbers that happen to be field ids.
 */
export function findHeader(sample: readonly Row[], reading: Reading): Header | undefined {
  const filled = ({ cells }: Row) => cells.map(textOf).filter((text) => text.trim() !== '');
  const rows = sample.filter((row) => filled(row).length > 0);
  const known = (row: Row) => filled(row).filter((name) => isLogColumn(name) || reading.knows(name));
  const named = (row: Row) => known(row).filter((name) => !/^\s*\d+\s*$/.test(name)).length;
  const headerAt = (row: Row): Header => ({
    line: row.line,
    columns: row.cells.map((cell, at) => ({ name: isEmpty(cell) ? unnamedColumn(at) : textOf(cell) })),
    score: known(row).length,
    above: rows.indexOf(row),
  });

  const [first] = rows;
  if (!first) return undefined;
  if (isLogColumn(textOf(first.cells[0]))) return headerAt(first);
  if (reading.headerLine === 0) {
    const length = Math.max(...rows.map(({ cells }) => cells.length));
    const columns = Array.from({ length }, (_, at) => ({ name: unnamedColumn(at) }));
    return { line: 0, columns, score: Math.min(...rows.map(({ cells }) => cells.length)), above: 0 };
  }
  if (reading.headerLine !== undefined) return rows.filter(({ line }) => line === reading.headerLine).map(headerAt)[0];

  const best = rows.reduce((most, row) => (named(row) > named(most) ? row : most));
  const least = Math.min(2, Math.max(...rows.map((row) => filled(row).length)));
  const isHeader = (row: Row) => known(row).length >= least && known(row).length * 2 > filled(row).length;
  const clear = rows.slice(0, named(best) > 0 ? rows.indexOf(best) + 1 : undefined).find(isHeader);
  const chosen = clear ?? (named(best) > 0 ? best : undefined);
  return chosen ? headerAt(chosen) : { ...headerAt(first), score: 0 };
}

export const bestOf = <Candidate extends { header?: Header }>(
  candidates: readonly Candidate[],
): Candidate | undefined => candidates.toSorted((a, b) => (b.header?.score ?? -1) - (a.header?.score ?? -1))[0];

/** The part of a grid below its header. */
export function tableBelow(
  file: { name: string },
  header: Header | undefined,
  grid: () => AsyncIterable<readonly Row[]>,
  reading: Reading,
): Pick<Table, 'columns' | 'headerLine' | 'rows'> {
  if (!header) throw fileFault(file, reading.headerLine || undefined, 'There is no row with the names of the columns.');
  const { line, columns, above } = header;
  if (above > 0 && reading.headerLine === undefined) {
    reading.warn(
      'dataLeftOut',
      `The header of ${quote(file.name)} is on line ${line}, and what stands above it is not imported.`,
    );
  }

  // Files that were joined, and reports with pages, have their header more than once.
  const repeatsHeader = ({ cells }: Row) =>
    columns.length > 1 && columns.every(({ name }, at) => textOf(cells[at]).replace(/^\ufeff/, '') === name);
  const isData = (row: Row) => row.line > line && !row.cells.every(isEmpty) && !repeatsHeader(row);
  return {
    columns,
    headerLine: line,
    async *rows() {
      for await (const rows of grid()) yield rows.filter(isData);
    },
  };
}
