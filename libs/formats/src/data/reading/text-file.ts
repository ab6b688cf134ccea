import { Buffer } from 'buffer';
import { quote } from '@redress/model';
import iconv from 'iconv-lite';
import { OpenQuestion } from '../questions.js';
import { fileFault, type DataFile, type Reading } from '../table.js';

export interface TextFile {
  readonly name: string;
  readonly encoding: string;
  /** The first part of the text. */
  readonly start: string;
  pieces(): AsyncIterable<string>;
}

export interface Line {
  readonly line: number;
  readonly text: string;
}

const pieceBytes = 64 * 1024;
const startBytes = 256 * 1024;
export const longestRow = 64 * 1024 * 1024;

export const lineEnds = /\r\n|\r|\n/g;
export const lineEndsIn = (text: string): number => text.match(lineEnds)?.length ?? 0;

const bytesAt = async (file: DataFile, offset: number, length: number) => Buffer.from(await file.read(offset, length));

async function* decoded(file: DataFile, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  // A piece never ends between the two characters of a line end.
  let held = '';
  for (let offset = 0; offset < file.size; offset += pieceBytes) {
    const text = held + decoder.write(await bytesAt(file, offset, pieceBytes));
    held = text.endsWith('\r') ? '\r' : '';
    yield held ? text.slice(0, -1) : text;
  }
  yield held + (decoder.end() ?? '');
}

const byteOrderMarks = {
  'utf-8': /^\xef\xbb\xbf/,
  'utf-32le': /^\xff\xfe\0\0/,
  'utf-32be': /^\0\0\xfe\xff/,
  'utf-16le': /^\xff\xfe/,
  'utf-16be': /^\xfe\xff/,
};
const unmarked = { 'utf-16le': /^(?:[^\0]\0){2}/, 'utf-16be': /^(?:\0[^\0]){2}/ };

const firstMatch = (signs: Record<string, RegExp>, start: string) =>
  Object.entries(signs).find(([, sign]) => sign.test(start))?.[0];

interface Place {
  readonly line: number;
  /** One character for each byte. */
  readonly bytes: string;
}

const placeIn = (bytes: string, at: number, firstLine: number): Place => ({
  line: firstLine + lineEndsIn(bytes.slice(0, at)),
  bytes:
    (/[^\r\n,;\t"]*$/.exec(bytes.slice(Math.max(0, at - 20), at))?.[0] ?? '') +
    (/^[^\r\n,;\t"]*/.exec(bytes.slice(at, at + 20))?.[0] ?? ''),
});

/** What UTF-8 makes of accented letters and of typographic marks. */
const utf8Sequence = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]/;
/**
 * What Western text in Windows-1252 does not have: its unused bytes, long runs or whole words of accented letters, and
 * symbols inside words, where other code pages have letters.
 */
const notWestern =
  /[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}|(?<![a-z\x80-\xff])[\xc0-\xff]{3}|[a-z][\x9f\xa3\xa5\xaf\xb1\xb3\xb6\xb9\xbc\xbe\xbf][a-z]/i;

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

function isUtf8(bytes: string): boolean {
  try {
    strictUtf8.decode(Buffer.from(bytes, 'latin1'));
    return true;
  } catch {
    return false;
  }
}

/** Looks at every byte, and gives the first place of each finding. */
async function survey(file: DataFile): Promise<Partial<Record<'notUtf8' | 'utf8' | 'notWestern', Place>>> {
  const found: Awaited<ReturnType<typeof survey>> = {};
  let line = 1;
  let held = '';
  async function* wholeCharacters() {
    for await (const piece of decoded(file, 'binary')) {
      const bytes = held + piece;
      held = /[\xc0-\xff][\x80-\xbf]{0,3}$/.exec(bytes.slice(-4))?.[0] ?? '';
      yield bytes.slice(0, bytes.length - held.length);
    }
    yield held;
  }

  for await (const bytes of wholeCharacters()) {
    const note = (finding: keyof typeof found, at: number) => {
      if (at >= 0) found[finding] ??= placeIn(bytes, at, line);
    };
    if (/[\x80-\xff]/.test(bytes)) {
      if (!found.notUtf8 && !isUtf8(bytes)) {
        const runs = [...bytes.matchAll(/[\x80-\xff]+/g)];
        note('notUtf8', runs.find(([run]) => !isUtf8(run))?.index ?? 0);
      }
      if (!found.utf8) note('utf8', bytes.search(utf8Sequence));
      if (!found.notWestern) note('notWestern', bytes.search(notWestern));
    }
    line += lineEndsIn(bytes);
  }
  return found;
}

async function utf8OrWestern(file: DataFile, reading: Reading, mustBeUtf8: boolean): Promise<string> {
  const { notUtf8, utf8, notWestern } = await survey(file);
  if (!notUtf8) return 'utf-8';
  const readAs = ({ bytes }: Place, encoding: string) => iconv.decode(Buffer.from(bytes, 'latin1'), encoding);
  const shown = (place: Place, encoding: string) => quote(readAs(place, encoding));
  const doubtAt = (place: Place, problem: string) =>
    new OpenQuestion(
      { about: 'encoding', line: place.line, readAs: (encoding) => readAs(place, encoding) },
      fileFault(file, place.line, `${problem} ${reading.advice.encoding}`, 'ambiguousData'),
    );

  if (notWestern && !mustBeUtf8 && !utf8) {
    const problem = `The text ${shown(notWestern, 'windows-1252')} is neither UTF-8 nor likely to be Windows-1252.`;
    throw doubtAt(notWestern, problem);
  }
  if (mustBeUtf8 || utf8) {
    const problem = `The text ${shown(notUtf8, 'utf-8')} is not UTF-8${utf8 ? `, though line ${utf8.line} is` : ''}.`;
    throw doubtAt(notUtf8, `${problem} Correct it, unless the whole file is in a code page.`);
  }
  const example = `line ${notUtf8.line} has ${shown(notUtf8, 'windows-1252')}`;
  reading.warn(
    'encodingGuessed',
    `${quote(file.name)} was read as Windows-1252, in which ${example}. ${reading.advice.otherEncoding}`,
  );
  return 'windows-1252';
}

async function assertDecodes(file: DataFile, encoding: string, { advice }: Reading): Promise<void> {
  let line = 1;
  for await (const piece of decoded(file, encoding)) {
    const at = piece.indexOf('\ufffd');
    if (at >= 0) {
      const problem = `There are bytes that are not ${encoding}. ${advice.otherEncoding}`;
      throw fileFault(file, line + lineEndsIn(piece.slice(0, at)), problem);
    }
    line += lineEndsIn(piece);
  }
}

/** A byte-order mark counts most, then the option, then what the file declares. */
async function encodingOf(file: DataFile, reading: Reading, start: string): Promise<string> {
  const named =
    firstMatch(byteOrderMarks, start) ??
    reading.encoding ??
    /^\s*CHAR-SET +"?([\w.:-]+)/.exec(start)?.[1] ??
    firstMatch(unmarked, start);
  if (named === undefined || /^utf-?8$/i.test(named)) return utf8OrWestern(file, reading, named !== undefined);

  const isKnown: boolean = iconv.encodingExists(named);
  if (!isKnown)
    throw fileFault(file, undefined, `The encoding ${quote(named)} is unknown. ${reading.advice.otherEncoding}`);
  if (!/^utf/i.test(named)) await assertDecodes(file, named, reading);
  return named;
}

export async function openText(file: DataFile, reading: Reading): Promise<TextFile> {
  const first = await bytesAt(file, 0, startBytes);
  const encoding = await encodingOf(file, reading, first.toString('latin1', 0, 200));
  const start = iconv.decode(first, encoding);
  if (start.slice(0, 200).includes('\0'))
    throw fileFault(file, undefined, 'This is neither text nor an xlsx workbook.');
  return { name: file.name, encoding, start, pieces: () => decoded(file, encoding) };
}

/** A small file, such as a mapping. Undefined if it is neither UTF-8 nor UTF-16. */
export function decodeText(content: Uint8Array): string | undefined {
  const bytes = Buffer.from(content);
  const text = iconv.decode(bytes, /^(fffe|feff)/.test(bytes.toString('hex', 0, 2)) ? 'utf-16' : 'utf-8');
  return text.includes('\ufffd') ? undefined : text;
}

export async function* linesOf(file: TextFile): AsyncGenerator<Line[]> {
  let line = 0;
  let rest = '';
  for await (const piece of file.pieces()) {
    const texts = piece.split(lineEnds);
    texts[0] = rest + (texts[0] ?? '');
    rest = texts.pop() ?? '';
    yield texts.map((text) => ({ line: ++line, text }));
    if (rest.length > longestRow) throw fileFault(file, line + 1, 'The line is longer than 64 MB.');
  }
  // Old DOS programs end a file with Ctrl-Z.
  if (rest !== '' && rest !== '\x1a') yield [{ line: line + 1, text: rest }];
}

/** The first items of batches. */
export async function firstOf<Item>(batches: AsyncIterable<readonly Item[]>, count: number): Promise<Item[]> {
  let items: Item[] = [];
  for await (const batch of batches) {
    items = items.concat(batch);
    if (items.length >= count) break;
  }
  return items.slice(0, count);
}
