import { excerpt, quote } from '@redress/model';
import { characterSetLabel, type EncodedFile } from './encodings.js';
import { Fault } from './faults.js';
import { asAttribute, isFiller, linesOf, type AttributeLine, type Line } from './lines.js';

/** An object, from `begin` to `end`, or one of its parts, from `{` to `}`. */
export interface Block {
  readonly kind: string;
  readonly opening: Line;
  readonly lines: AttributeLine[];
  readonly parts: Block[];
}

export const wrapperKinds = ['application', 'lock block'];

/** More than the largest file holds in full lines. It bounds the memory that one object of tiny lines can take. */
const maxObjectLines = 4_000_000;

/** Yields each object as it ends, so that only one is held as lines. A wrapper follows the objects within it. */
export function* objectsIn(file: EncodedFile): Generator<Block> {
  const structure = new Structure(file.declared);
  for (const line of linesOf(file.bytes)) {
    const ended = structure.add(line);
    if (ended) yield ended;
  }
  structure.finish();
}

class Structure {
  /** At most a wrapper and an object within it. */
  readonly #objects: Block[] = [];
  #part: Block | undefined;
  #begun = false;
  #lastLine = 1;
  #heldLines = 0;

  constructor(private readonly characterSet: string) {}

  /** Returns the object that the line ends, if it ends one. */
  add(line: Line): Block | undefined {
    this.#lastLine = line.number;
    if (line.text.includes('\0')) {
      throw this.#begun ? new Fault(line.number, 'The line holds a NUL character.') : foreign(line);
    }
    const attribute = asAttribute(line);
    if (attribute) this.#addAttribute(attribute);
    else if (line.text.trim() === 'end') return this.#end(line);
    else if (!isFiller(line)) this.#addDelimiter(line);
    return undefined;
  }

  finish(): void {
    const open = this.#part ?? this.#objects.at(-1);
    if (open) throw new Fault(this.#lastLine, `The file is cut short: ${mention(open)} has no end.`);
    if (!this.#begun) throw new Fault(this.#lastLine, 'The file holds no definitions.');
  }

  #addAttribute(line: AttributeLine): void {
    const owner = this.#part ?? this.#objects.at(-1);
    if (owner) {
      if (owner.lines.length === 0 && isPadded(owner.opening) && isPadded(line)) {
        throw new Fault(
          line.number,
          'Spaces were added at the ends of lines, where they change values. Use the original.',
        );
      }
      this.#hold(line);
      owner.lines.push(line);
    } else if (line.label === characterSetLabel) {
      if (line.value.trim().toLowerCase() === this.characterSet.toLowerCase()) return;
      throw new Fault(line.number, 'Another character set begins here. Import the joined files one by one.');
    }
  }

  #addDelimiter(line: Line): void {
    const text = line.text.trim();
    const objectKind = /^begin ([a-z][\w -]{0,60})$/i.exec(text)?.[1];
    const partKind = /^([a-z][\w -]{0,60})\{$/i.exec(text)?.[1];

    if (objectKind) this.#beginObject(objectKind, line);
    else if (partKind) this.#beginPart(partKind.trimEnd(), line);
    else if (text === '}' && this.#part) this.#part = undefined;
    else throw this.#misplaced(line);
  }

  #beginObject(kind: string, opening: Line): void {
    if (kind.endsWith(' definition')) {
      throw new Fault(opening.number, 'This is an Innovation Studio file, not an AR System definition file.');
    }
    const outer = this.#part ?? this.#objects.at(-1);
    if (outer && (this.#part || this.#objects.length > 1 || !wrapperKinds.includes(outer.kind))) {
      throw unclosed(outer, opening);
    }
    this.#begun = true;
    this.#objects.push({ kind, opening, lines: [], parts: [] });
  }

  #beginPart(kind: string, opening: Line): void {
    const object = this.#objects.at(-1);
    if (!object) throw this.#misplaced(opening);
    if (this.#part) throw unclosed(this.#part, opening);
    this.#hold(opening);
    this.#part = { kind, opening, lines: [], parts: [] };
    object.parts.push(this.#part);
  }

  #end(line: Line): Block {
    if (this.#part) throw unclosed(this.#part, line);
    const object = this.#objects.pop();
    if (!object) throw this.#misplaced(line);
    this.#heldLines -= object.parts.reduce((count, part) => count + 1 + part.lines.length, object.lines.length);
    return object;
  }

  #hold(line: Line): void {
    if (++this.#heldLines <= maxObjectLines) return;
    throw new Fault(line.number, `The object has more than the limit of ${maxObjectLines} lines.`, 'pastLimit');
  }

  #misplaced(line: Line): Fault {
    if (!this.#begun) return foreign(line);
    const hint = line.breakLength === 0 ? 'The file may be cut short.' : 'The file is damaged.';
    return new Fault(line.number, `${sample(line)} makes no sense here. ${hint}`);
  }
}

const mention = ({ kind, opening }: Block): string => `the ${kind} that begins at line ${opening.number}`;

const isPadded = ({ text }: Line): boolean => text.endsWith(' ') || text.endsWith('\t');

const sample = (line: Line): string => quote(excerpt(line.text.trim(), 40));

const unclosed = (block: Block, line: Line): Fault =>
  new Fault(line.number, `${sample(line)} comes before the end of ${mention(block)}.`);

function foreign(line: Line): Fault {
  const is = (what: string): Fault => new Fault(line.number, `This is not a definition file: ${what}.`);
  const { text } = line;
  if (text.startsWith('PK\x03\x04') || text.startsWith('\x1f\x8b')) return is('it is compressed, so unpack it first');
  if (text.includes('\0')) return is('it holds a NUL character, as binary files do');
  if (text.trimStart().startsWith('<')) return is('it holds XML, so export the objects again in the .def format');
  if (/^(CHAR-SET |SCHEMA ")/.test(text)) return is('it holds entries in the .arx format');
  return is(`it has ${sample(line)} where a line such as "begin schema" belongs`);
}
