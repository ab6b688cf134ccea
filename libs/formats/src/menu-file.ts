import { limits, quote, refusal, warning, type MenuItem, type Message } from '@redress/model';
import { characterSetNamed, utf8, windows1252 } from './def/character-sets.js';
import { detectEncodings } from './def/encodings.js';
import { Fault } from './def/faults.js';

export interface MenuFile {
  readonly items: readonly MenuItem[];
  readonly messages: readonly Message[];
}

interface Line {
  readonly number: number;
  readonly indent: number;
  readonly label: string;
  /** Unset if the line has no backslash. */
  readonly value?: string;
  readonly children: Line[];
}

/** Reads lines of `label\value`, in which indentation makes submenus. `name` is for messages. */
export function readMenuFile(content: Uint8Array, name: string): MenuFile {
  try {
    const { text, guessed } = decoded(content);
    const advice = `The menu file ${quote(name)} is not UTF-8, and was read as windows-1252. Save it as UTF-8, or name its encoding in a line such as "# char-set: windows-1252".`;
    return {
      items: nested(linesOf(text)).map(itemOf),
      messages: guessed ? [warning('encodingGuessed', advice)] : [],
    };
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    throw refusal('badMenuFile', `The menu file ${quote(name)} is faulty at line ${thrown.line}. ${thrown.message}`);
  }
}

const lineEnd = /\r*\n|\r/;

function decoded(content: Uint8Array): { text: string; guessed?: true } {
  const { bytes, encodings } = detectEncodings(content);
  const unicode = utf8.decode(bytes);
  if (unicode !== undefined) return { text: unicode };

  const lines = bytes.toString('latin1').split(lineEnd);
  const named = lines.map((line) => /^#\s*char-set:\s*(\S+)/i.exec(line)?.[1]);
  const name = named.find(Boolean);
  const set = name === undefined ? (encodings[0]?.saved ?? windows1252) : characterSetNamed(name);
  if (!set) throw new Fault(named.indexOf(name) + 1, `The character set ${quote(name ?? '')} cannot be read.`);

  const text = set.decode(bytes);
  if (text !== undefined) return name === undefined ? { text, guessed: true } : { text };
  const broken = lines.findIndex((line) => set.decode(Buffer.from(line, 'latin1')) === undefined);
  throw new Fault(broken + 1, `The text is not valid ${set.name}.`);
}

function* linesOf(text: string): Iterable<Line> {
  let indentedWith: string | undefined;
  // DOS programs end a file with Ctrl-Z.
  for (const [index, raw] of (text.endsWith('\x1a') ? text.slice(0, -1) : text).split(lineEnd).entries()) {
    const number = index + 1;
    const line = raw.replace(/^\uFEFF/, '');
    // An indented "#1" is a label.
    if (line.trim() === '' || /^(#|\s+#(\s|$))/.test(line)) continue;
    if (/[^\P{Cc}\t]/u.test(line)) throw new Fault(number, 'It holds a control character, so it is not text.');

    // Editors turn tabs into spaces. A single space is a slip.
    const margin = line.slice(0, line.length - line.trimStart().length);
    const tabs = margin.split('\t').length - 1;
    const indent = tabs > 0 ? tabs : Math.floor(margin.length / 2);
    const unit = tabs > 0 ? 'tabs' : 'spaces';
    if (indent > 0 && (indentedWith ??= unit) !== unit) {
      throw new Fault(number, `It is indented with ${unit}, and earlier lines with ${indentedWith}. Use tabs.`);
    }

    const [label = '', value] = line.split(/\\(.*)/s).map((part) => part.trim());
    if (label === '') throw new Fault(number, 'The item has no label.');
    yield { number, indent, label, value, children: [] };
  }
}

function nested(lines: Iterable<Line>): Line[] {
  const top: Line[] = [];
  const open: Line[] = [];
  for (const line of lines) {
    while ((open.at(-1)?.indent ?? -1) >= line.indent) open.pop();
    const parent = open.at(-1);
    const siblings = parent?.children ?? top;
    const fault = (text: string) => new Fault(line.number, `The item ${quote(line.label)} ${text}.`);

    if (parent?.value) throw fault(`is indented under ${quote(parent.label)}, which has a value and so is no submenu`);
    if (line.indent !== (siblings[0] ?? line).indent) throw fault('does not line up with the items before it');
    if (open.push(line) > limits.menuDepth) throw fault(`is more than ${limits.menuDepth} levels deep`);
    siblings.push(line);
  }
  return top;
}

const itemOf = ({ label, value = label, children }: Line): MenuItem =>
  children.length > 0 ? { kind: 'submenu', label, items: children.map(itemOf) } : { kind: 'value', label, value };
