import type { Block } from './blocks.js';
import type { CharacterSet } from './character-sets.js';
import type { Encoding } from './encodings.js';
import { Fault } from './faults.js';
import { hasHighBytes, maxValueBytes, newlineMark, tooLong, type AttributeLine, type Bytes } from './lines.js';
import type { Servers } from './servers.js';

/** A whole value, joined and decoded. */
export interface Attribute {
  readonly label: string;
  readonly value: string;
  /** The first of its lines. */
  readonly line: number;
  /** The character set in whose bytes the lengths within the value are given. */
  readonly countedIn: CharacterSet;
}

/** How an object was written, and for whom. */
export interface Dialect extends Encoding {
  /** Up to export version 3, every line that is continued ends in `&`. */
  readonly ampersands: boolean;
  readonly servers: Servers;
}

/**
 * How a label that is repeated on the next line is meant.
 * - `plain`: the value goes on.
 * - `either`: the value goes on, and may say so with `&`.
 * - `ampersand`: the value goes on if the line ends in `&`, and then a line must follow.
 * - `markedList`: the next line is another value, unless this one ends in `&`.
 * - `menu`: the value goes on if the next line starts with a backslash, which is not part of it.
 * - `indexed`: the value goes on if both lines start with the same number, which the value holds once.
 * - `list`: the next line is another value.
 */
type Continuation = 'plain' | 'either' | 'ampersand' | 'markedList' | 'menu' | 'indexed' | 'list';

const plainLabels = new Set([
  ...['help-text', 'change-diary', 'description', 'object-prop', 'obj-props', 'display-prop', 'default', 'pattern'],
  ...['get-list-flds', 'sort-list', 'func-codes', 'allow-codes', 'value', 'data', 'data-mapping'],
  ...['command', 'message-text', 'notify-text', 'direct-sql', 'svc-InFld-map', 'svc-OutFld-map'],
  ...['open-input', 'open-output', 'open-msgtext', 'mapping', 'rtn-mapping', 'match-qual'],
  ...['redress-map', 'redress-match', 'tls-authorities', 'tls-certificate'],
  ...['event-match', 'event-key', 'event-values', 'repeat-values', 'open-qual'],
]);

const continuations = new Map<string, Continuation>([
  ['display-instance', 'ampersand'],
  ['char-menu', 'menu'],
  ...['set-field', 'push-field'].map((label) => [label, 'indexed'] as const),
  ...['notify-user', 'notify-subj', 'macro-text', 'log-file', 'open-rptstr'].map((label) => [label, 'either'] as const),
  ...['notify-field', 'macro-parms', 'owning-obj', 'permission'].map((label) => [label, 'markedList'] as const),
]);

export const continuationOf = (label: string): Continuation =>
  continuations.get(label) ?? (plainLabels.has(label) || label.endsWith('-query') ? 'plain' : 'list');

export type Run = readonly [AttributeLine, ...AttributeLine[]];

export const attributesOf = (block: Block, dialect: Dialect): Attribute[] =>
  Array.from(runsOf(block.lines, dialect), (run) => attributeOf(run, block, dialect));

export function attributeOf(run: Run, block: Block, dialect: Dialect): Attribute {
  const [{ label, number }] = run;
  const text = decode(join(run, block, dialect), dialect.saved);
  if (text === undefined) throw undecodable(run, dialect.saved);
  return { label, value: text.replaceAll(newlineMark, '\n'), line: number, countedIn: dialect.exported };
}

/** The lines of each value. */
export function* runsOf(lines: readonly AttributeLine[], dialect: Dialect): Generator<Run> {
  let run: [AttributeLine, ...AttributeLine[]] | undefined;
  let previous: AttributeLine | undefined;
  for (const line of lines) {
    if (run && previous && continues(previous, line, dialect)) run.push(line);
    else {
      if (run) yield run;
      run = [line];
    }
    previous = line;
  }
  if (run) yield run;
}

function continues(previous: AttributeLine, line: AttributeLine, { saved }: Dialect): boolean {
  if (previous.label !== line.label) return false;
  switch (continuationOf(line.label)) {
    case 'plain':
    case 'either':
      return true;
    case 'ampersand':
    case 'markedList':
      return previous.value.endsWith('&');
    case 'menu':
      return line.value.startsWith('\\');
    case 'indexed':
      return indexOf(previous) === indexOf(line);
    case 'list':
      // A label that we do not know may be plain. It shows when a line holds part of a character.
      return decode(previous.value, saved) === undefined;
  }
}

function indexOf({ label, value, number }: AttributeLine): Bytes {
  const index = /^\d+\\/.exec(value)?.[0];
  if (index === undefined) throw new Fault(number, `The ${label} line does not start with its assignment's number.`);
  return index;
}

/** What a line that continues a value adds to it. */
function payloadOf(line: AttributeLine): Bytes {
  const style = continuationOf(line.label);
  if (style === 'menu') return line.value.replace(/^\\/, '');
  return style === 'indexed' ? line.value.slice(indexOf(line).length) : line.value;
}

function join(run: Run, block: Block, dialect: Dialect): Bytes {
  const [first] = run;
  const last = run.at(-1) ?? first;
  const style = continuationOf(first.label);
  if (style === 'ampersand' && last.value.endsWith('&')) {
    throw new Fault(last.number, `The ${last.label} line ends in "&", but no line continues it.`);
  }
  if (first === last) return first.value;
  if (lengthOf(run) > maxValueBytes) throw tooLong(first.number, first.label);

  const canMark = dialect.ampersands || style === 'either' || style === 'ampersand' || style === 'markedList';
  const marked = canMark && style !== 'menu' && run.every((line) => line === last || line.value.endsWith('&'));
  const pieces = run.map((line, at) => {
    const piece = line === first ? line.value : payloadOf(line);
    if (marked) return line === last ? piece : piece.slice(0, -1);
    return hidesCarriageReturn(line, run[at + 1], block) ? `${piece}\r` : piece;
  });
  return pieces.join('');
}

const lengthOf = (lines: readonly AttributeLine[]): number => lines.reduce((sum, { text }) => sum + text.length, 0);

/** A cut within a value's CRLF leaves the CR at the end of a line, where it passes for a longer line break. */
export const hidesCarriageReturn = (line: AttributeLine, next: AttributeLine | undefined, block: Block): boolean =>
  line.breakLength > block.opening.breakLength && next?.label === line.label && payloadOf(next).startsWith(newlineMark);

export function decode(bytes: Bytes, characterSet: CharacterSet): string | undefined {
  // A line feed within a line is a value's CR that an editor took for a line break.
  const repaired = bytes.includes('\n') ? bytes.replace(/\r{0,2}\n/g, '\r') : bytes;
  return hasHighBytes(repaired) ? characterSet.decode(Buffer.from(repaired, 'latin1')) : repaired;
}

function undecodable(run: Run, characterSet: CharacterSet): Fault {
  const { number, label } = run.find(({ value }) => decode(value, characterSet) === undefined) ?? run[0];
  const { name } = characterSet;
  return new Fault(
    number,
    `The ${label} is not valid ${name} text. Save the file as ${name}, or name its character set in a first line ` +
      'such as "char-set: Shift_JIS".',
  );
}
