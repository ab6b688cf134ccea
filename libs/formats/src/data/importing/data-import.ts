import { checkLocale, formatValue, wallClockAt } from '@redress/language';
import {
  collecting,
  error,
  quote,
  Refusal,
  refusal,
  secondsNow,
  time,
  warning,
  type BulkRow,
  type Field,
  type InputValue,
  type Keyword,
  type Locale,
  type Message,
  type Schema,
} from '@redress/model';
import { commandLineAdvice, type Advice } from '../advice.js';
import { unnamedColumn } from '../reading/header-row.js';
import { openTable } from '../reading/open-table.js';
import { fileFault, isEmpty, isLogColumn, textOf } from '../table.js';
import type { Cell, DataFile, Row, Table } from '../table.js';
import { cellReader, type Spelling } from './cell-values.js';
import { Survey, type Conventions } from './conventions.js';
import { FieldNames, looseName } from './field-names.js';
import type { Mapping } from './mapping.js';
import { namesUsedBy, targetsOf, templateOf, type Target } from './targets.js';
import { isTotalsRow } from './totals-row.js';

export interface Importer {
  readonly user: string;
  readonly locale: Locale;
}

/** A file whose table has been found. */
export interface DataSource {
  readonly file: { readonly name: string };
  readonly table: Table;
  readonly warnings: readonly Message[];
  readonly advice: Advice;
}

export interface ImportRow {
  readonly row: Row;
  /** One for each of the import's fields. An attachment is its path, as text. */
  readonly values: BulkRow;
  /** Why the row cannot be imported, as far as the file shows. */
  readonly faults: readonly Message[];
}

/** A file that has been looked at from end to end, and found to have one meaning. */
export interface DataImport {
  readonly table: Table;
  readonly fields: readonly Field[];
  readonly rowCount: number;
  readonly conventions: Conventions;
  /** What goes into each field, as a mapping spells it. */
  readonly templates: Record<string, string>;
  readonly warnings: readonly Message[];
  rows(): AsyncIterable<readonly ImportRow[]>;
}

/** The server gives a keyword that stands alone its value. One among other text needs it here. */
function keywordText(keyword: Keyword, schema: Schema, { user, locale }: Importer): string {
  const now = secondsNow();
  const { days, seconds } = wallClockAt(now, locale);
  const texts: Partial<Record<Keyword, string>> = {
    USER: user,
    SCHEMA: schema.name,
    TIMESTAMP: formatValue(time(now), undefined, { ...locale, dateFormat: '%Y-%m-%d %H:%M:%S' }),
    DATE: formatValue({ type: 'date', value: days }, undefined, { ...locale, dateFormat: '%Y-%m-%d' }),
    TIME: formatValue({ type: 'timeOfDay', value: seconds }, undefined, { ...locale, dateFormat: '%H:%M:%S' }),
    WEEKDAY: formatValue(time(now), undefined, { ...locale, dateFormat: '%A' }),
  };
  const text = texts[keyword];
  if (text !== undefined) return text;
  const allowed = Object.keys(texts).map((name) => `$${name}$`);
  throw refusal(
    'badMapping',
    `$${keyword}$ can only stand alone. Among other text there can be ${allowed.join(', ')}.`,
  );
}

/** What a row has for a field, before it is read in the field's type. */
function cellFinder({ parts }: Target, schema: Schema, importer: Importer): (row: Row) => Cell {
  const [first, second] = parts;
  // A row that ends early has empty cells there, but a JSON object that lacks a key has none.
  if (first?.kind === 'column' && !second) return ({ cells }) => (first.at < cells.length ? cells[first.at] : '');
  if (first?.kind === 'keyword' && !second) return () => undefined;
  const pieces = parts.map((part) =>
    part.kind === 'column' ? part.at : part.kind === 'text' ? part.text : keywordText(part.keyword, schema, importer),
  );
  return ({ cells }) => pieces.map((piece) => (typeof piece === 'number' ? textOf(cells[piece]) : piece)).join('');
}

type Source = Target & { readonly cellIn: (row: Row) => Cell };

/** In text, cells past the header mean that an unquoted delimiter has shifted the row. */
function shapeFault({ cells, fault }: Row, { columns, format }: Table): string | undefined {
  if (fault !== undefined || format === 'xlsx' || cells.length <= columns.length) return fault;
  if (cells.slice(columns.length).every(isEmpty)) return undefined;
  return `The row has ${cells.length} cells, and the header ${columns.length}. A cell that holds the delimiter needs quotes.`;
}

function rowReader(table: Table, schema: Schema, sources: readonly Source[], spelling: Spelling) {
  const readers = sources.map(({ field, parts: [first, second], cellIn }): ((row: Row) => InputValue | undefined) => {
    if (first?.kind === 'keyword' && !second) return () => ({ type: 'keyword', keyword: first.keyword });
    const read = cellReader(schema, field, spelling);
    return (row) => read(cellIn(row));
  });
  return (row: Row): ImportRow => {
    const fault = shapeFault(row, table);
    if (fault !== undefined) return { row, values: [], faults: [error('badRow', fault)] };
    const faults: Message[] = [];
    return { row, values: readers.map((read) => collecting(faults, () => read(row))), faults };
  };
}

/** One pass over the file, which counts the rows, feeds the survey, and finds the unused columns that hold data. */
async function lookThrough(table: Table, sources: readonly Source[], survey: Survey) {
  const used = new Set(
    sources.flatMap(({ parts }) => parts.flatMap((part) => (part.kind === 'column' ? part.at : []))),
  );
  const leftOut = new Set<number>();
  const cellsNeeded = table.delimiter === undefined ? 0 : Math.max(-1, ...used) + 1;
  let firstShort: number | undefined;
  let rowCount = 0;
  let last: Row | undefined;
  for await (const rows of table.rows()) {
    rowCount += rows.length;
    last = rows.at(-1) ?? last;
    for (const row of rows) {
      if (shapeFault(row, table) !== undefined) continue;
      if (row.cells.length < cellsNeeded) firstShort ??= row.line;
      for (const { field, cellIn } of sources) survey.see(row.line, field, cellIn(row));
      for (const [at, cell] of row.cells.entries()) if (!used.has(at) && !isEmpty(cell)) leftOut.add(at);
    }
  }
  const names = [...leftOut].map((at) => table.columns[at]?.name ?? unnamedColumn(at));
  return { rowCount, last, firstShort, leftOut: names.filter((name) => !isLogColumn(name)) };
}

/** Finds the table in a file: its format, its encoding and its header. */
export async function openSource(
  file: DataFile,
  schema: Schema,
  mapping: Mapping,
  advice: Advice = commandLineAdvice,
): Promise<DataSource> {
  const warnings: Message[] = [];
  const names = new FieldNames(schema);
  const mappedNames = new Set(namesUsedBy(mapping).map(looseName));
  const table = await openTable(file, {
    ...mapping,
    schemaName: schema.name,
    knows: (name) => name.trim() !== '' && (mappedNames.has(looseName(name)) || names.find(name) !== undefined),
    warn: (name, text) => warnings.push(warning(name, text)),
    advice,
  });
  return { file, table, warnings, advice };
}

/** Refuses a file that cannot be read or is ambiguous, so that nothing has been written by then. */
export const openImport = async (file: DataFile, schema: Schema, mapping: Mapping, by: Importer): Promise<DataImport> =>
  importFrom(await openSource(file, schema, mapping), schema, mapping, by);

/** The second half of `openImport`, for a tool that shows the columns before they are mapped. */
export async function importFrom(
  source: DataSource,
  schema: Schema,
  mapping: Mapping,
  by: Importer,
): Promise<DataImport> {
  const locale = { ...by.locale, zone: mapping.zone ?? by.locale.zone };
  const localeFault = checkLocale(locale);
  if (localeFault) throw new Refusal([localeFault]);

  const { file, table, advice } = source;
  const warnings = [...source.warnings];
  const leaveOut = (text: string) => warnings.push(warning('dataLeftOut', text));
  const { columns } = table;
  const targets = targetsOf(schema, new FieldNames(schema), columns, mapping);
  if (targets.length === 0 && columns.length > 0) {
    const shown = columns.slice(0, 20).map(({ name }) => quote(name));
    const problem = `None of the columns ${shown.join(', ')} is a field of schema ${quote(schema.name)}.`;
    throw fileFault(file, undefined, `${problem} ${advice.noColumns}`);
  }

  const sources = targets.map((target) => ({ ...target, cellIn: cellFinder(target, schema, { ...by, locale }) }));
  const survey = new Survey(table, mapping, locale);
  const { rowCount, last, firstShort, leftOut } = await lookThrough(table, sources, survey);
  const conventions = survey.conventions(file, advice);
  if (leftOut.length > 0 && !mapping.onlyMapped) {
    const which = leftOut.map(quote).join(', ');
    leaveOut(`These columns go into no field of schema ${quote(schema.name)}: ${which}. ${advice.unusedColumns}`);
  }

  const totals = last && (await isTotalsRow(table, last, conventions.decimal)) ? last.line : undefined;
  if (totals) leaveOut(`Line ${totals} of ${quote(file.name)} holds totals, and is not imported.`);
  if (firstShort !== totals && firstShort !== undefined) {
    const text = `Line ${firstShort} of ${quote(file.name)} is the first with fewer cells than the header.`;
    leaveOut(`${text} Such a row is imported with the rest empty, though it may be cut off or a note.`);
  }

  const read = rowReader(table, schema, sources, { ...conventions, locale });
  return {
    table,
    fields: targets.map(({ field }) => field),
    rowCount: totals ? rowCount - 1 : rowCount,
    conventions,
    templates: Object.fromEntries(targets.map((target) => [target.field.name, templateOf(target, columns)])),
    warnings,
    async *rows() {
      for await (const rows of table.rows()) yield rows.filter(({ line }) => line !== totals).map(read);
    },
  };
}
