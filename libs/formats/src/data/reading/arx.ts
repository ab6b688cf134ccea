import { quote, type ScalarValue } from '@redress/model';
import { julianDayOf1970 } from '../../def/codes.js';
import { OpenQuestion } from '../questions.js';
import { fileFault, type Cell, type Column, type Reading, type Row, type Table } from '../table.js';
import { logNote } from './fixed-width.js';
import { linesOf, type Line, type TextFile } from './text-file.js';

interface Token {
  readonly text: string;
  readonly quoted: boolean;
}

interface Section {
  readonly name: string;
  readonly line: number;
  /** Its SCHEMA, FIELDS, FLD-ID and DTYPES lines. */
  readonly heading: Map<string, string>;
}

const headings = ['SCHEMA', 'FIELDS', 'FLD-ID', 'DTYPES'];
const escapes: Partial<Record<string, string>> = { n: '\n', r: '\r', '"': '"', '\\': '\\' };

const keywordOf = (text: string) => /^\s*([A-Z-]+)(?=\s|$)/.exec(text)?.[1] ?? '';

/** What follows a line's keyword. Undefined if a quote is left open. */
function tokensOf(line: string): Token[] | undefined {
  const tokens: Token[] = [];
  const next = /"|[^\s"]\S*/g;
  const inQuotes = /"|\\[^]/g;
  for (let match = next.exec(line); match; match = next.exec(line)) {
    if (match[0] !== '"') {
      tokens.push({ text: match[0], quoted: false });
      continue;
    }
    inQuotes.lastIndex = next.lastIndex;
    let close = inQuotes.exec(line);
    while (close && close[0] !== '"') close = inQuotes.exec(line);
    if (!close) return undefined;
    const text = line.slice(next.lastIndex, close.index).replace(/\\([^])/g, (all, it: string) => escapes[it] ?? all);
    tokens.push({ text, quoted: true });
    next.lastIndex = inQuotes.lastIndex;
  }
  return tokens.slice(1);
}

const wholeNumbers: Partial<Record<string, (number: number) => ScalarValue>> = {
  ENUM: (value) => ({ type: 'selection', value }),
  TIME: (value) => ({ type: 'time', value }),
  DATE: (value) => ({ type: 'date', value: value - julianDayOf1970 }),
  TIMEOFDAY: (value) => ({ type: 'timeOfDay', value }),
};

function cellOf({ text, quoted }: Token, type = ''): Cell {
  const value = /^-?\d{1,15}$/.test(text) ? wholeNumbers[type]?.(Number(text)) : undefined;
  if (value) return { kind: 'value', text, value };
  const isNumber = !quoted || type === 'REAL' || type === 'DECIMAL';
  return isNumber && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) ? { kind: 'number', text } : text;
}

function rowOf({ line, text }: Line, columns: readonly Column[]): Row {
  const refused = (fault: string) => ({ line, cells: [], source: text, fault });
  if (keywordOf(text) !== 'DATA') return refused('The line does not begin with DATA.');
  const tokens = tokensOf(text);
  if (!tokens) return refused('A quote is opened and not closed.');
  if (tokens.length !== columns.length)
    return refused(`There are ${tokens.length} values for ${columns.length} fields.`);
  return { line, source: text, cells: tokens.map((token, at) => cellOf(token, columns[at]?.type)) };
}

async function sectionsOf(file: TextFile): Promise<Section[]> {
  const sections: Section[] = [];
  for await (const lines of linesOf(file)) {
    for (const { line, text } of lines) {
      const keyword = keywordOf(text);
      if (!headings.includes(keyword)) continue;
      if (keyword === 'SCHEMA') sections.push({ name: tokensOf(text)?.[0]?.text ?? '', line, heading: new Map() });
      const heading = sections.at(-1)?.heading;
      if (!heading || heading.has(keyword)) throw fileFault(file, line, `${keyword} needs a SCHEMA line before it.`);
      heading.set(keyword, text);
    }
  }
  return sections;
}

function columnsOf(file: TextFile, { line, heading }: Section): Column[] {
  const [names = [], ids = [], types = []] = headings
    .slice(1)
    .map((keyword) => tokensOf(heading.get(keyword) ?? '')?.map(({ text }) => text));
  const titles = names.length > 0 ? names : ids;
  if (titles.length === 0 || [ids, types].some(({ length }) => length > 0 && length !== titles.length)) {
    const counts = `${names.length} FIELDS, ${ids.length} FLD-ID and ${types.length} DTYPES`;
    throw fileFault(file, line, `The section has ${counts}, which must be as many of each.`);
  }
  return titles.map((name, at) => ({ name, fieldId: Number(ids[at]) || undefined, type: types[at] }));
}

export async function openArx(file: TextFile, reading: Reading): Promise<Table> {
  const sections = await sectionsOf(file);
  const names = [...new Set(sections.map(({ name }) => name))];
  const wanted = reading.sheet ?? (names.length === 1 ? names[0] : reading.schemaName);
  const chosen = sections.filter(({ name }) => name === wanted);
  const [first] = chosen;
  if (!first) {
    if (names.length === 0) throw fileFault(file, undefined, 'There is no SCHEMA line.');
    const choice = `The sections are ${names.map(quote).join(', ')}. ${reading.advice.sheet}`;
    throw new OpenQuestion({ about: 'sheet', sheets: names }, fileFault(file, undefined, choice));
  }
  const columns = columnsOf(file, first);
  const odd = chosen.find((section) => JSON.stringify(columnsOf(file, section)) !== JSON.stringify(columns));
  if (odd)
    throw fileFault(file, odd.line, `This section has other fields than that on line ${first.line}. Split the file.`);
  if (names.length > 1 && reading.sheet === undefined) {
    const others = names.filter((name) => name !== wanted).map(quote);
    reading.warn('dataLeftOut', `The sections ${others.join(', ')} are not imported. ${reading.advice.sheet}`);
  }

  const chosenLines = new Set(chosen.map(({ line }) => line));
  async function* rows() {
    let inside = false;
    for await (const lines of linesOf(file)) {
      yield lines.flatMap((line) => {
        const keyword = keywordOf(line.text);
        if (keyword === 'SCHEMA') inside = chosenLines.has(line.line);
        const isOther = keyword === 'CHAR-SET' || headings.includes(keyword) || line.text.startsWith(logNote);
        return inside && !isOther && line.text.trim() !== '' ? rowOf(line, columns) : [];
      });
    }
  }
  return {
    format: 'arx',
    columns,
    sheet: wanted,
    sheets: names,
    heading: ['CHAR-SET utf-8', ...first.heading.values()],
    rows,
  };
}
