import { quote } from '@redress/model';
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { fileFault, type Cell, type Row, type Table } from '../table.js';
import { lineEndsIn, linesOf, longestRow, type Line, type TextFile } from './text-file.js';

const mostKeys = 5000;

export const withoutLeadingComments = (text: string): string => text.replace(/^(?:\s*\/\/.*)*\s*/, '');

async function* oneEachLine(file: TextFile): AsyncGenerator<Line[]> {
  for await (const lines of linesOf(file)) yield lines.filter(({ text }) => !/^\s*(\/\/|$)/.test(text));
}

/** The objects of an array, or objects that follow each other, however they are laid out. */
async function* objectsOf(file: TextFile): AsyncGenerator<Line[]> {
  let [line, depth, text] = [1, 0, ''];
  let within: 'string' | 'escape' | 'comment' | undefined;
  for await (const piece of file.pieces()) {
    const objects: Line[] = [];
    let from = 0;
    for (let at = 0; at < piece.length; at++) {
      const character = piece.charAt(at);
      if (within === 'escape') within = 'string';
      else if (within === 'string') within = character === '\\' ? 'escape' : character === '"' ? undefined : within;
      else if (within === 'comment') within = /[\r\n]/.test(character) ? undefined : within;
      else if (character === '/') within = 'comment';
      else if (depth === 0 && !/[\s[\],{]/.test(character)) {
        const place = line + lineEndsIn(text + piece.slice(from, at));
        throw fileFault(file, place, `An object was expected, and not ${quote(piece.slice(at, at + 20))}.`);
      } else if (character === '"') within = 'string';
      else if ((character === '{' && depth++ === 0) || (character === '}' && --depth === 0)) {
        const end = depth === 0 ? at + 1 : at;
        text += piece.slice(from, end);
        if (depth === 0) objects.push({ line, text });
        line += lineEndsIn(text);
        [from, text] = [end, ''];
      }
    }
    text += piece.slice(from);
    if (text.length > longestRow) throw fileFault(file, line, 'The object is longer than 64 MB.');
    yield objects;
  }
  if (depth > 0) throw fileFault(file, line, 'The object is not closed.');
}

function cellOf({ type, value, offset, length }: Node, source: string): Cell {
  if (type === 'string') return String(value);
  if (type === 'null') return '';
  // A number keeps its digits, of which a double would lose some.
  return { kind: type === 'number' ? 'number' : 'json', text: source.slice(offset, offset + length) };
}

/** An object's members, or why the text is not an object. */
function membersOf(source: string): Map<string, Cell> | string {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(source.replace(/(?<=\}),\s*$/, ''), errors, { allowTrailingComma: true });
  } catch (thrown) {
    if (thrown instanceof RangeError) return 'The JSON is nested too deeply.';
    throw thrown;
  }
  const [error] = errors;
  if (error) return `The JSON has a fault at character ${error.offset + 1}: ${printParseErrorCode(error.error)}.`;
  if (tree?.type !== 'object') return 'The row is not a JSON object.';

  const members = new Map<string, Cell>();
  for (const { children: [key, value] = [] } of tree.children ?? []) {
    const name = String(key?.value);
    if (members.has(name)) return `The key ${quote(name)} is given twice.`;
    members.set(name, value && cellOf(value, source));
  }
  return members;
}

export async function openJson(file: TextFile): Promise<Table> {
  const isLaidOut = /^(\[|\{\s*[\r\n])/.test(withoutLeadingComments(file.start));
  const objects = () => (isLaidOut ? objectsOf(file) : oneEachLine(file));

  // Any row can bring a key that those before it lack.
  const keys = new Set<string>();
  for await (const lines of objects()) {
    for (const { line, text } of lines) {
      const members = membersOf(text);
      if (typeof members !== 'string') for (const key of members.keys()) keys.add(key);
      if (keys.size > mostKeys) throw fileFault(file, line, `The rows have more than ${mostKeys} different keys.`);
    }
  }
  const names = [...keys];

  function rowOf({ line, text }: Line): Row | [] {
    const members = membersOf(text);
    if (typeof members === 'string') return { line, cells: [], fault: members, source: text };
    return members.size > 0 ? { line, cells: names.map((name) => members.get(name)) } : [];
  }
  return {
    format: 'json',
    columns: names.map((name) => ({ name })),
    async *rows() {
      for await (const lines of objects()) yield lines.flatMap(rowOf);
    },
  };
}
