import { refusal } from '@redress/model';
import { TextReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';
import { textOf, type Cell } from '../table.js';
import type { Sink, TableWriter } from './table-writer.js';

const mostRows = 1_048_576;
const site = 'http://schemas.openxmlformats.org';
const main = `xmlns="${site}/spreadsheetml/2006/main"`;
const relations = `${site}/officeDocument/2006/relationships`;
const prologue = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const contentType = (part: string, type: string) =>
  `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;

const related = (targets: Record<string, string>) =>
  `<Relationships xmlns="${site}/package/2006/relationships">${Object.entries(targets)
    .map(([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${relations}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

// Style 1 is for text, which stays text when someone edits it, and style 2 is for the header.
const fixedParts = (sheetName: string) => ({
  '[Content_Types].xml': `<Types xmlns="${site}/package/2006/content-types">
    <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
    <Default Extension="xml" ContentType="application/xml"/>
    ${contentType('workbook', 'sheet.main')}${contentType('styles', 'styles')}
    ${contentType('worksheets/sheet1', 'worksheet')}</Types>`,
  '_rels/.rels': related({ officeDocument: 'xl/workbook.xml' }),
  'xl/_rels/workbook.xml.rels': related({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}">
    <sheets><sheet name="${escaped(sheetName).replaceAll('"', '&quot;')}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  'xl/styles.xml': `<styleSheet ${main}>
    <fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
    <fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
    <borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
    <cellXfs count="3"><xf numFmtId="0" xfId="0"/><xf numFmtId="0" xfId="0" quotePrefix="1"/>
    <xf numFmtId="0" fontId="1" xfId="0" quotePrefix="1" applyFont="1"/></cellXfs>
    <cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
});

const sheetStart = `${prologue}<worksheet ${main}><sheetViews><sheetView workbookViewId="0">
  <pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
  <sheetFormatPr defaultColWidth="22" defaultRowHeight="15"/><sheetData>`;

const entities: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\n': '\n', '\t': '\t' };

const escaped = (text: string) =>
  text.replace(
    /[&<>\p{Cc}\ufffe\uffff]|_(?=[xX][\da-fA-F]{4})/gu,
    (it) => entities[it] ?? `_x${it.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );

const columnLetters = (at: number): string =>
  (at >= 26 ? columnLetters(Math.floor(at / 26) - 1) : '') + String.fromCharCode(65 + (at % 26));

function cellXml(cell: Cell, at: number, line: number): string {
  const text = textOf(cell);
  if (text === '') return '';
  const place = `r="${columnLetters(at)}${line}"`;
  const kind = typeof cell === 'object' ? cell.kind : undefined;
  // A spreadsheet keeps 15 digits of a number, so a longer one goes as text.
  if (kind === 'number' && text.replace(/e.*|\D/g, '').replace(/^0+/, '').length <= 15)
    return `<c ${place}><v>${text}</v></c>`;
  if (kind === 'error') return `<c ${place} t="e"><v>${text.startsWith('#') ? escaped(text) : '#N/A'}</v></c>`;
  return `<c ${place} s="${line === 1 ? 2 : 1}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

/** Texts go in their cells and not in a shared table, so nothing is held in memory. */
export async function xlsxWriter(sink: Sink, names: readonly string[], sheetName = 'Entries'): Promise<TableWriter> {
  // Spreadsheets are wary of ZIP64, and a sheet's rows are limited anyway.
  const zip = new ZipWriter(new WritableStream<Uint8Array>({ write: sink }), { useWebWorkers: false, zip64: false });
  for (const [path, xml] of Object.entries(fixedParts(sheetName))) await zip.add(path, new TextReader(prologue + xml));

  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const sheet = writable.getWriter();
  const adding = zip.add('xl/worksheets/sheet1.xml', readable);
  const put = async (xml: string) => {
    await Promise.race([sheet.write(new TextEncoder().encode(xml)), adding]);
  };

  let line = 0;
  const write = (rows: readonly (readonly Cell[])[]) => {
    if (line + rows.length > mostRows) {
      throw refusal('pastLimit', `A sheet holds ${mostRows} rows. Use another format, or choose fewer entries.`);
    }
    const rowXml = (cells: readonly Cell[]) =>
      `<row r="${++line}">${cells.map((cell, at) => cellXml(cell, at, line)).join('')}</row>`;
    return put(rows.map(rowXml).join(''));
  };
  await put(sheetStart);
  await write([names]);
  return {
    write,
    async end() {
      await put('</sheetData></worksheet>');
      await Promise.all([sheet.close(), adding]);
      await zip.close();
    },
  };
}
