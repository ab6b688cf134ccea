import { Buffer } from 'buffer';
import { parse } from 'csv-parse/stream';
import { CsvError, parse as parseWhole, type Options } from 'csv-parse/sync';
import { unguarded } from '../formula-guard.js';
import { fileFault, textOf, type Reading, type Row, type Table } from '../table.js';
import { bestOf, findHeader, rowsSampled, tableBelow, type Header } from './header-row.js';
import { lineEndsIn, longestRow, type TextFile } from './text-file.js';

export interface Dialect {
  readonly delimiter: string;
  /** Blanks around unquoted cells are padding, since the header has them too. */
  readonly padded: boolean;
  readonly header: Header | undefined;
}

/** The first line with which a file tells Excel its delimiter. */
const delimiterLine = /^"?sep=(.)"?[ \t]*[\r\n]/i;

/** Options that hand each record to `take` as a row, and a way to ask for the line that comes next. */
function recording(delimiter: string, trim: boolean, take: (row: Row) => void) {
  let line = 1;
  const options: Options = {
    delimiter,
    trim,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    max_record_size: longestRow,
    on_record(cells: string[]) {
      take({ line, cells: cells.map(unguarded) });
      line += 1 + lineEndsIn(cells.join());
      return null;
    },
  };
  return { options, nextLine: () => line };
}

function sampleOf({ start }: TextFile, delimiter: string, trim: boolean, reading: Reading): Row[] {
  const rows: Row[] = [];
  const { options } = recording(delimiter, trim, (row) => rows.push(row));
  try {
    parseWhole(start, { ...options, relax_quotes: true, to_line: rowsSampled + (reading.headerLine ?? 0) });
  } catch (thrown) {
    // The sample can end inside a quoted cell, and the delimiter can be the wrong one.
    if (!(thrown instanceof CsvError)) throw thrown;
  }
  return rows.slice(delimiterLine.test(start) ? 1 : 0);
}

export function findDialect(file: TextFile, reading: Reading): Dialect {
  const given = reading.delimiter ?? delimiterLine.exec(file.start)?.[1];
  const usual = reading.format === 'tsv' || /\.(tsv|tab)$/i.test(file.name) ? '\t' : ',';
  const candidates = (given === undefined ? [...new Set([usual, ',', ';', '\t', '|'])] : [given]).map((delimiter) => {
    const [plain, trimmed] = [false, true].map((trim) => findHeader(sampleOf(file, delimiter, trim, reading), reading));
    const padded = plain?.columns.some(({ name }, at) => name !== (trimmed?.columns[at]?.name ?? name)) ?? false;
    return { delimiter, padded, header: padded ? trimmed : plain };
  });
  return bestOf(candidates) ?? { delimiter: usual, padded: false, header: undefined };
}

const unclosed = 'A quote is opened in this row and not closed. A quote inside a quoted cell is written twice.';

/** If quotes are lax, a cell whose closing quote is missing runs on to the next quote, and keeps its opening one. */
const swallowsRows = ({ cells }: Row) => cells.some((cell) => /^"[^"\r\n]*[\r\n]/.test(textOf(cell)));

async function* parsed(file: TextFile, { delimiter, padded }: Dialect, lax: boolean): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  const { options, nextLine } = recording(delimiter, padded, (row) => rows.push(row));
  const parser = parse({ ...options, relax_quotes: lax }).writable.getWriter();

  async function rowsAfter(step: Promise<void>): Promise<Row[]> {
    // A write succeeds even if the parser fails on it. The failure shows in `ready`.
    const failure = await step
      .then(() => parser.ready)
      .catch((thrown: unknown) => (thrown instanceof Error ? thrown : new Error(String(thrown))));
    if (failure && !lax) throw failure;
    const line = (lax ? rows.find(swallowsRows)?.line : undefined) ?? (failure ? nextLine() : undefined);
    if (line !== undefined) throw fileFault(file, line, unclosed);
    return rows.splice(0);
  }
  for await (const piece of file.pieces()) yield await rowsAfter(parser.write(Buffer.from(piece)));
  yield await rowsAfter(parser.close());
}

export function openDelimited(file: TextFile, dialect: Dialect, reading: Reading): Table {
  let lax = false;

  /** Quotes follow the standard until a row shows that they do not, as in `5" disk`. */
  async function* grid(): AsyncGenerator<Row[]> {
    let lastLine = delimiterLine.test(file.start) ? 1 : 0;
    for (;;) {
      try {
        for await (const rows of parsed(file, dialect, lax)) {
          yield rows.filter(({ line }) => line > lastLine);
          lastLine = Math.max(lastLine, rows.at(-1)?.line ?? 0);
        }
        return;
      } catch (thrown) {
        if (lax || !(thrown instanceof CsvError)) throw thrown;
        lax = true;
      }
    }
  }

  const { delimiter, header } = dialect;
  return { format: delimiter === '\t' ? 'tsv' : 'csv', delimiter, ...tableBelow(file, header, grid, reading) };
}
