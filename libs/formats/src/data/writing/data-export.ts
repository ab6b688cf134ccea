import { encodeDiary, encodeStatusHistory, isoText } from '@redress/language';
import {
  choicesOf,
  coreFields,
  labelOf,
  quote,
  warning,
  type CurrencyValue,
  type DiaryItem,
  type Field,
  type Message,
  type Schema,
  type StatusVisit,
  type Value,
} from '@redress/model';
import { julianDayOf1970 } from '../../def/codes.js';
import { diaryJson, statusHistoryJson } from '../histories.js';
import { textOf, type Cell, type DataFormat } from '../table.js';
import { textWriter, type Sink, type TableWriter } from './table-writer.js';
import { arxLine, delimitedLines, jsonLine } from './text-formats.js';

export type ExportFormat = Exclude<DataFormat, 'fixed'>;

/** One value for each of the export's fields: undefined if it is withheld, and the path as text for an attachment. */
export type ExportRow = readonly (Value | undefined)[];

const longestSheetCell = 32_767;
const arxTypes: Partial<Record<Field['type']['kind'], string>> = {
  character: 'CHAR',
  selection: 'ENUM',
  attachment: 'ATTACH',
};

const number = (digits: string | number): Cell => ({ kind: 'number', text: String(digits) });

/** Remedy's encodings cannot hold their own separators. */
const isEncodable = (items: readonly (DiaryItem | StatusVisit)[]) =>
  items.flatMap(Object.values).every((part) => !String(part).includes('\x03') && !String(part).includes('\x04'));

function currencyText({ amount, code, conversionTime, functional }: CurrencyValue, spell: (digits: string) => string) {
  if (conversionTime === undefined && functional.every((other) => other.code === code))
    return `${spell(amount)} ${code}`;
  return [amount, code, conversionTime ?? 0, ...functional.flatMap((other) => [other.amount, other.code])].join(' ');
}

function cellOf(value: Value | undefined, field: Field, schema: Schema, format: ExportFormat): Cell {
  if (!value) return value === null ? '' : undefined;
  const isArx = format === 'arx';
  // Where nothing says that the point is the decimal mark, 1.234 could be a thousand, and 1.2340 cannot.
  const plain = (digits: string) =>
    (format === 'tsv' || format === 'xlsx') && /^-?[1-9]\d{0,2}\.\d{3}$/.test(digits) ? `${digits}0` : digits;

  switch (value.type) {
    case 'character':
      return value.value;
    case 'integer':
    case 'real':
      return number(plain(String(value.value)));
    case 'decimal':
      return format === 'json' ? value.value : number(plain(value.value));
    case 'selection':
      return isArx ? number(value.value) : (labelOf(field, value.value) ?? number(value.value));
    case 'time':
    case 'timeOfDay':
      return isArx ? number(value.value) : isoText(value);
    case 'date':
      return isArx ? number(value.value + julianDayOf1970) : isoText(value);
    case 'currency':
      return currencyText(value, plain);
    case 'attachment':
      return value.name;
    case 'diary':
      if (value.items.length === 0) return '';
      return isArx && isEncodable(value.items)
        ? encodeDiary(value.items)
        : { kind: 'json', text: diaryJson(value.items) };
    case 'statusHistory':
      return isArx && isEncodable(value.visits)
        ? encodeStatusHistory(value.visits, choicesOf(schema.find(coreFields.status)))
        : { kind: 'json', text: statusHistoryJson(value.visits) };
  }
}

function arxHeading(schema: Schema, fields: readonly Field[]): string {
  const types = fields.map(({ type: { kind } }) => arxTypes[kind] ?? kind.toUpperCase());
  return [
    'CHAR-SET utf-8\n',
    arxLine('SCHEMA', [schema.name]),
    arxLine(
      'FIELDS',
      fields.map(({ name }) => name),
    ),
    `FLD-ID ${fields.map(({ id }) => id).join(' ')}\n`,
    `DTYPES ${types.join(' ')}\n`,
  ].join('');
}

async function writerFor(
  sink: Sink,
  format: ExportFormat,
  schema: Schema,
  fields: readonly Field[],
): Promise<TableWriter> {
  const names = fields.map(({ name }) => name);
  switch (format) {
    case 'csv':
    case 'tsv': {
      const delimiter = format === 'csv' ? ',' : '\t';
      return textWriter(sink, delimitedLines([names], delimiter), (rows) => delimitedLines(rows, delimiter));
    }
    case 'json':
      return textWriter(sink, '', (rows) => rows.map((cells) => jsonLine(names, cells)).join(''));
    case 'arx':
      return textWriter(sink, arxHeading(schema, fields), (rows) =>
        rows.map((cells) => arxLine('DATA', cells)).join(''),
      );
    case 'xlsx':
      return (await import('./xlsx.js')).xlsxWriter(sink, names);
  }
}

/** Writes entries so that an import gives the same values, in any zone and language. */
export async function openExport(
  sink: Sink,
  format: ExportFormat,
  schema: Schema,
  fields: readonly Field[],
): Promise<TableWriter<ExportRow> & { readonly warnings: readonly Message[] }> {
  const writer = await writerFor(sink, format, schema, fields);
  const warnings: Message[] = [];
  const tooLong = new Set<Field>();

  function cellFor(value: Value | undefined, field: Field): Cell {
    const cell = cellOf(value, field, schema, format);
    if (format === 'xlsx' && textOf(cell).length > longestSheetCell && !tooLong.has(field)) {
      tooLong.add(field);
      const text = `Field ${quote(field.name)} has values of more than ${longestSheetCell} characters. The file holds them whole, but a spreadsheet will cut them.`;
      warnings.push(warning('dataLeftOut', text, schema.subject(field)));
    }
    return cell;
  }
  return {
    warnings,
    write: (rows) => writer.write(rows.map((values) => fields.map((field, at) => cellFor(values[at], field)))),
    end: () => writer.end(),
  };
}
