import { quote, type MessageName } from '@redress/model';
import { OpenQuestion } from '../questions.js';
import { serialText } from '../serial-dates.js';
import { fileFault, type Cell, type DataFile, type Reading, type Row, type Table } from '../table.js';
import { bestOf, findHeader, rowsSampled, tableBelow } from './header-row.js';
import { firstOf } from './text-file.js';
import { openWorkbook, TextContent, unescaped, type Workbook } from './workbook.js';

const mostColumns = 16_384;

type NumberReader = (digits: string) => Cell;

function readerFor(format: string, from1904: boolean): NumberReader {
  const marks = format.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  // A spreadsheet shows 15 digits of a double. The rest is noise, as in 0.30000000000000004.
  const number = (digits: string): Cell =>
    Number.isFinite(Number(digits))
      ? { kind: 'number', text: /^-?\d+$/.test(digits) ? digits : String(Number(Number(digits).toPrecision(15))) }
      : digits;

  if (/^00+$/.test(marks))
    return (digits) => (/^\d+$/.test(digits) ? digits.padStart(marks.length, '0') : number(digits));
  if (!/[dmyhs]/i.test(marks)) return number;
  const isClock = !/[dy]/i.test(marks) && /[hs]/i.test(marks);
  return (digits) => {
    const text = serialText(Number(digits), from1904);
    if (text === undefined) return number(digits);
    return isClock && Number(digits) < 1 ? text.slice(11) || '00:00:00' : text;
  };
}

function columnAt(reference: string): number {
  let number = 0;
  for (const letter of /^[A-Z]*/.exec(reference)?.[0] ?? '') number = number * 26 + letter.charCodeAt(0) - 64;
  return number - 1;
}

async function* gridOf(file: DataFile, workbook: Workbook, path: string): AsyncGenerator<Row[]> {
  const readers = workbook.formats.map((format) => readerFor(format, workbook.from1904));
  const plain = readerFor('', false);
  const content = new TextContent();
  const rows: Row[] = [];
  let row = { line: 0, cells: Array.of<Cell>() };
  let cell = { type: 'n', style: 0, formula: false };

  function valueOf(text: string): Cell {
    if (text === '')
      return cell.formula && cell.type === 'n' ? { kind: 'error', text: 'a formula with no result' } : '';
    switch (cell.type) {
      case 's':
        return workbook.strings[Number(text)] ?? { kind: 'error', text: 'a text that the workbook lacks' };
      case 'e':
        return { kind: 'error', text };
      case 'b':
        return text === '0' ? 'FALSE' : 'TRUE';
      case 'n':
        return (readers[cell.style] ?? plain)(text);
      default:
        return unescaped(text);
    }
  }

  const pieces = workbook.scan(path, {
    open(tag, { r, t = 'n', s }) {
      content.open(tag);
      if (tag === 'row') row = { line: Number(r) || row.line + 1, cells: [] };
      if (tag === 'f') cell.formula = true;
      if (tag !== 'c') return;
      cell = { type: t, style: Number(s ?? 0), formula: false };
      const at = columnAt(r ?? '');
      if (at >= mostColumns) throw fileFault(file, row.line, `The cell ${quote(r ?? '')} is outside any sheet.`);
      while (row.cells.length < at) row.cells.push('');
    },
    text: (text) => content.add(text),
    close(tag) {
      content.close(tag);
      if (tag === 'c') row.cells.push(valueOf(content.take()));
      if (tag !== 'row') return;
      while (row.cells.at(-1) === '') row.cells.pop();
      rows.push(row);
    },
  });

  try {
    while (!(await pieces.next()).done) yield rows.splice(0);
  } finally {
    await pieces.return(undefined);
  }
}

export async function openXlsx(file: DataFile, reading: Reading): Promise<Table> {
  const workbook = await openWorkbook(file);
  const { sheets } = workbook;
  const wanted = reading.sheet?.trim().toLowerCase();
  const offered = sheets.filter(({ name, hidden }) => (wanted ? name.trim().toLowerCase() === wanted : !hidden));

  const candidates = [];
  for (const { name, path } of offered) {
    const grid = () => gridOf(file, workbook, path);
    const sample = await firstOf(grid(), rowsSampled + (reading.headerLine ?? 0));
    candidates.push({ name, grid, header: findHeader(sample, reading) });
  }
  const best = bestOf(candidates);
  const namesOf = (among: readonly { name: string }[]) => among.map(({ name }) => name);
  const whichOf = (among: readonly string[], lead: string, kind?: MessageName) =>
    new OpenQuestion(
      { about: 'sheet', sheets: among },
      fileFault(file, undefined, `${lead} ${among.map(quote).join(', ')}. ${reading.advice.sheet}`, kind),
    );
  if (!best) throw whichOf(namesOf(sheets), 'The sheets are');

  const rivals = candidates.filter(({ header }) => header?.score && header.score * 2 > (best.header?.score ?? 0));
  if (rivals.length > 1) throw whichOf(namesOf(rivals), 'Several sheets have columns of this schema:', 'ambiguousData');
  return {
    format: 'xlsx',
    sheet: best.name,
    sheets: namesOf(sheets),
    ...tableBelow(file, best.header, best.grid, reading),
  };
}
