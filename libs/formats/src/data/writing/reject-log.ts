import { logNote } from '../reading/fixed-width.js';
import { isLogColumn, logColumns, type Cell, type Row, type Table } from '../table.js';
import { textWriter, type Sink, type TableWriter } from './table-writer.js';
import { delimitedLines, jsonLine } from './text-formats.js';

export interface Rejection {
  readonly row: Row;
  readonly cause: string;
}

/** It outweighs any option that named the encoding of the original. */
const byteOrderMark = '\ufeff';

const oneLine = (text: string) => text.replace(/[\r\n]+/g, ' ');

/** Writes rejected rows with line and cause, in the format of their file, so that they import once they are fixed. */
export async function rejectLog(sink: Sink, table: Table): Promise<TableWriter<Rejection>> {
  const { format, columns, delimiter = ',', heading = [] } = table;
  // A log that is imported again gets new lines and causes.
  const withoutOld = <Item>(items: readonly Item[]) => items.filter((_, at) => !isLogColumn(columns[at]?.name ?? ''));
  const names = [...logColumns, ...withoutOld(columns).map(({ name }) => name)];
  const cellsOf = ({ row, cause }: Rejection): Cell[] => [
    { kind: 'number', text: String(row.line) },
    cause,
    ...withoutOld(row.cells),
  ];
  const noted = (note: string, { row, cause }: Rejection) =>
    `${note} ${row.line}: ${oneLine(cause)}\n${row.source ?? ''}\n`;

  switch (format) {
    case 'csv':
    case 'tsv':
      return textWriter(sink, byteOrderMark + delimitedLines([names], delimiter), (rejections) =>
        delimitedLines(rejections.map(cellsOf), delimiter),
      );
    case 'json':
      return textWriter(sink, '', (rejections) =>
        rejections
          .map((it) =>
            it.row.source === undefined
              ? jsonLine(names, cellsOf(it))
              : noted(`// ${logColumns[0]}`, { ...it, row: { ...it.row, source: oneLine(it.row.source) } }),
          )
          .join(''),
      );
    case 'arx':
    case 'fixed':
      return textWriter(sink, byteOrderMark + heading.map((line) => `${line}\n`).join(''), (rejections) =>
        rejections.map((rejection) => noted(logNote, rejection)).join(''),
      );
    case 'xlsx': {
      const sheet = await (await import('./xlsx.js')).xlsxWriter(sink, names, table.sheet);
      return { write: (rejections) => sheet.write(rejections.map(cellsOf)), end: () => sheet.end() };
    }
  }
}
