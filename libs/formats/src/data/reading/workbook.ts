import { Refusal } from '@redress/model';
import { Reader, ZipReader, type Entry } from '@zip.js/zip.js/lib/zip-core-native.js';
import { SaxesParser } from 'saxes';
import { fileFault, type DataFile } from '../table.js';

type Attributes = Readonly<Partial<Record<string, string>>>;

/** Names come without their namespace prefixes. */
export interface XmlHandlers {
  readonly open?: (name: string, attributes: Attributes) => void;
  readonly text?: (text: string) => void;
  readonly close?: (name: string) => void;
}

export interface Workbook {
  readonly sheets: readonly { readonly name: string; readonly path: string; readonly hidden: boolean }[];
  readonly strings: readonly string[];
  /** The number format of each cell style. */
  readonly formats: readonly string[];
  readonly from1904: boolean;
  /** Parses a part, and pauses after each piece of it. */
  scan(path: string, handlers: XmlHandlers): AsyncGenerator<void>;
}

/** Shared texts are the only part that is held in memory. */
const mostSharedBytes = 512 * 1024 * 1024;

class FileReader extends Reader<DataFile> {
  constructor(private readonly file: DataFile) {
    super(file);
    this.size = file.size;
  }

  override readUint8Array(offset: number, length: number): Promise<Uint8Array> {
    return this.file.read(offset, length);
  }
}

const lastPart = (path: string) => path.slice(path.lastIndexOf('/') + 1);

/** The path in the archive to which a part refers. */
function resolved(target: string, from: string): string {
  const steps = target.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const step of target.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** XML has no control characters, so a workbook spells them out. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

async function* scanEntry(entry: Entry | undefined, { open, text, close }: XmlHandlers): AsyncGenerator<void> {
  if (!entry || entry.directory) return;
  const parser = new SaxesParser({ position: false, xmlns: false });
  parser.on('opentag', ({ name, attributes }) => open?.(localName(name), attributes));
  parser.on('closetag', ({ name }) => close?.(localName(name)));
  if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text);

  const { readable, writable } = new TextDecoderStream();
  const reader = readable.getReader();
  const copying = entry.getData(writable, { useWebWorkers: false, checkCrc32: true });
  // A failure ends the reading, and is thrown after it.
  copying.catch(() => reader.cancel()).catch(() => undefined);
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      parser.write(piece.value);
      yield;
    }
    await copying;
    parser.close();
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** The formats that a workbook names by number alone, as far as they change what a cell means. */
function builtInFormat(id: number): string {
  if ((id >= 18 && id <= 21) || id === 32 || id === 33 || (id >= 45 && id <= 47)) return 'h:mm';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'yyyy-mm-dd' : '';
}

export async function openWorkbook(file: DataFile): Promise<Workbook> {
  const damaged = (thrown: unknown) =>
    thrown instanceof Refusal
      ? thrown
      : fileFault(
          file,
          undefined,
          `The workbook is damaged (${thrown instanceof Error ? thrown.message : 'unknown'}).`,
        );
  const entries = await new ZipReader(new FileReader(file)).getEntries().catch((thrown: unknown) => {
    throw damaged(thrown);
  });
  const entryAt = (path = '') =>
    entries.find(({ filename }) => filename.replaceAll('\\', '/').toLowerCase() === path.toLowerCase());

  async function* scan(path: string | undefined, handlers: XmlHandlers) {
    try {
      yield* scanEntry(entryAt(path), handlers);
    } catch (thrown) {
      throw damaged(thrown);
    }
  }
  async function read(path: string | undefined, handlers: XmlHandlers) {
    const pieces = scan(path, handlers);
    while (!(await pieces.next()).done);
  }
  async function relationsOf(part: string) {
    const relations: { id?: string; type: string; path: string }[] = [];
    await read(resolved(`_rels/${lastPart(part)}.rels`, part), {
      open(_, { Id: id, Type = '', Target }) {
        if (Target) relations.push({ id, type: lastPart(Type), path: resolved(Target, part) });
      },
    });
    return relations;
  }

  const main = (await relationsOf('')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const relations = await relationsOf(main);
  const partOf = (kind: string) => relations.find(({ type }) => type === kind)?.path;

  const workbook = { sheets: Array.of<Workbook['sheets'][number]>(), from1904: false };
  await read(main, {
    open(tag, attributes) {
      if (tag === 'workbookPr') workbook.from1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      const key = tag === 'sheet' && Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const path = relations.find(({ id, type }) => id === key && type === 'worksheet')?.path;
      const hidden = /hidden/i.test(attributes.state ?? '');
      if (path) workbook.sheets.push({ name: attributes.name ?? '', path, hidden });
    },
  });
  if (workbook.sheets.length === 0) throw fileFault(file, undefined, 'This archive is not an xlsx workbook.');

  const codes = new Map<string, string>();
  const formats: string[] = [];
  let list = '';
  await read(partOf('styles'), {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(tag)) list = tag;
      if (tag === 'numFmt' && list === 'numFmts') codes.set(numFmtId, formatCode);
      if (tag === 'xf' && list === 'cellXfs') formats.push(codes.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
    },
  });

  if ((entryAt(partOf('sharedStrings'))?.uncompressedSize ?? 0) > mostSharedBytes) {
    throw fileFault(file, undefined, 'The shared texts of the workbook exceed 512 MB. Save it as CSV.', 'pastLimit');
  }
  const strings: string[] = [];
  const content = new TextContent();
  await read(partOf('sharedStrings'), {
    open: (tag) => content.open(tag),
    text: (text) => content.add(text),
    close(tag) {
      content.close(tag);
      if (tag === 'si') strings.push(unescaped(content.take()));
    },
  });
  return { ...workbook, strings, formats, scan };
}

/** Gathers a cell's value or the runs of its text, without formulas and phonetic guides. */
export class TextContent {
  #text = '';
  #wanted = false;
  #phonetic = false;

  open(tag: string): void {
    if (tag === 'rPh') this.#phonetic = true;
    this.#wanted = (tag === 't' || tag === 'v') && !this.#phonetic;
  }

  add(text: string): void {
    if (this.#wanted) this.#text += text;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.#phonetic = false;
    this.#wanted = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }
}
