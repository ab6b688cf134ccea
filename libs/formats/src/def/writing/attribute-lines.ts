import { continuationOf } from '../continuation.js';
import { newlineMark } from '../lines.js';

const labelWidth = 18;
const pieceBytes = 152;

/** An attribute as its lines, which are cut as a server cuts them. */
export function attributeLines(label: string, value: string, indent: number): string {
  const head = `${(' '.repeat(indent) + label).padEnd(labelWidth)}: `;
  return head + piecesOf(label, value.replaceAll('\n', newlineMark)).join(`\n${head}`);
}

/** Readers drop one CR at the end of a line, so a value that ends in one needs a second. */
export const withFileLineEnds = (text: string): string => text.replaceAll('\r\n', '\r\r\n');

function piecesOf(label: string, value: string): string[] {
  const index = /^\d+\\/.exec(value)?.[0];
  switch (continuationOf(label)) {
    case 'plain':
      return cut(value);
    case 'ampersand':
      return marked(cut(value));
    case 'markedList':
      return marked([value]);
    case 'indexed':
      return index ? cut(value.slice(index.length)).map((piece) => index + piece) : [value];
    case 'menu':
      // Elsewhere than in a menu, the label holds a name, which servers do not continue.
      return index ? cut(value).map((piece, at) => (at > 0 ? `\\${piece}` : piece)) : [value];
    case 'either':
    case 'list':
      return [value];
  }
}

/** A last piece that ends in `&` by itself is closed by an empty one. */
function marked(pieces: readonly string[]): string[] {
  const all = pieces.at(-1)?.endsWith('&') ? [...pieces, ''] : pieces;
  return all.map((piece, at) => (at < all.length - 1 ? `${piece}&` : piece));
}

/** Never within a character, nor after a CR or an `&`, which mean something at the end of a line. */
function cut(value: string): string[] {
  if (Buffer.byteLength(value) <= pieceBytes) return [value];
  const pieces: string[] = [];
  let [start, end, bytes] = [0, 0, 0];
  for (const character of value) {
    end += character.length;
    bytes += character < '\x80' ? 1 : Buffer.byteLength(character);
    if (bytes < pieceBytes || character === '\r' || character === '&') continue;
    pieces.push(value.slice(start, end));
    [start, bytes] = [end, 0];
  }
  return start < end ? [...pieces, value.slice(start)] : pieces;
}
