import { fileFault, type DataFile, type Reading, type Table } from '../table.js';
import { openArx } from './arx.js';
import { findDialect, openDelimited } from './delimited.js';
import { findLayout, openFixedWidth } from './fixed-width.js';
import { openJson, withoutLeadingComments } from './json-rows.js';
import { openText, type TextFile } from './text-file.js';

/** Finds the format from the content, since names such as `.txt` and `.xls` say little. */
export async function openTable(file: DataFile, reading: Reading): Promise<Table> {
  const magic = Array.from(await file.read(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
  if (magic === 'd0cf11e0') {
    throw fileFault(file, undefined, 'This is an old or an encrypted workbook. Save it as xlsx, without a password.');
  }
  if (magic === '504b0304' || reading.format === 'xlsx') return (await import('./xlsx.js')).openXlsx(file, reading);

  const text = await openText(file, reading);
  return { ...(await tableIn(text, reading)), encoding: text.encoding };
}

async function tableIn(text: TextFile, reading: Reading): Promise<Table> {
  const start = withoutLeadingComments(text.start);
  // An export of no entries in JSON Lines has no line at all.
  if (start === '' && (reading.format === 'json' || /\.(jsonl|ndjson|json)$/i.test(text.name))) return openJson(text);
  if (start === '') throw fileFault(text, undefined, 'The file is empty.');

  const { format = reading.widths ? 'fixed' : undefined } = reading;
  if (format ? format === 'arx' : /^(CHAR-SET |SCHEMA ")/.test(start)) return openArx(text, reading);
  if (format ? format === 'json' : /^(\{|\[\s*(\{|\]|\/\/))/.test(start)) return openJson(text);
  if (format === 'fixed') return openFixedWidth(text, findLayout(text, reading), reading);

  const dialect = findDialect(text, reading);
  const score = dialect.header?.score ?? 0;
  if (!format && reading.delimiter === undefined && score < 2 && !/\.[ct]sv$/i.test(text.name)) {
    const layout = findLayout(text, reading);
    if ((layout.header?.score ?? 0) > Math.max(score, 1)) return openFixedWidth(text, layout, reading);
  }
  return openDelimited(text, dialect, reading);
}
