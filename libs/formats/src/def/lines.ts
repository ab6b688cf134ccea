import { limits } from '@redress/model';
import { Fault } from './faults.js';

/** Undecoded text, one character for each byte. A line can end inside a character, so decoding waits for joining. */
export type Bytes = string;

export const hasHighBytes = (bytes: Bytes): boolean => /[\x80-\xff]/.test(bytes);

export interface Line {
  readonly number: number;
  readonly text: Bytes;
  /** The bytes between this line's text and the next one's. */
  readonly breakLength: number;
}

export interface AttributeLine extends Line {
  readonly label: string;
  readonly value: Bytes;
}

/** Stands for a line feed in a value, so a CRLF there is a bare CR and this. */
export const newlineMark = '\x01';

/** A value must fit in the calls that carry its definition. */
export const maxValueBytes = limits.requestBytes;

export const tooLong = (line: number, what: string): Fault =>
  new Fault(line, `The ${what} is longer than the limit of ${maxValueBytes / 1024 / 1024} MB.`, 'pastLimit');

const LF = 10;
const CR = 13;
const MARK = newlineMark.charCodeAt(0);

/**
 * The lines that are not empty. They end in LF, CRLF or, after a conversion too many, CR CR LF; CR ends them only in
 * a file without LF. A break before the newline mark ends no line: it is a value's CR, or what an editor made of it.
 */
export function* linesOf(file: Buffer): Generator<Line> {
  const firstLf = file.indexOf(LF);
  const terminator = firstLf < 0 ? CR : LF;
  const carriageReturns = file[firstLf - 1] === CR && file[firstLf - 2] === CR ? 2 : 1;

  for (let start = 0, nextNumber = 1; start < file.length;) {
    const number = nextNumber;
    let stop = file.indexOf(terminator, start);
    for (; stop >= 0 && file[stop + 1] === MARK; stop = file.indexOf(terminator, stop + 1)) nextNumber++;
    if (stop < 0) stop = file.length;

    let end = stop;
    while (end > start && stop - end < carriageReturns && file[end - 1] === CR) end--;
    let next = stop;
    for (; file[next] === LF || file[next] === CR; next++) if (file[next] === terminator) nextNumber++;

    if (end - start > maxValueBytes) throw tooLong(number, 'line');
    if (end > start) yield { number, text: file.toString('latin1', start, end), breakLength: next - end };
    start = next;
  }
}

export const labelColumn = /^[ \t]{0,40}([A-Za-z][\w .\t-]{0,80}): ?/;

export function asAttribute({ number, text, breakLength }: Line): AttributeLine | undefined {
  const match = labelColumn.exec(text);
  if (!match?.[1]) return undefined;
  return { number, text, breakLength, label: match[1].trimEnd(), value: text.slice(match[0].length) };
}

/** A comment, a blank line, or the Ctrl-Z with which DOS tools end a file. */
export const isFiller = ({ text }: Line): boolean => text.startsWith('#') || text === '\x1a' || text.trim() === '';
