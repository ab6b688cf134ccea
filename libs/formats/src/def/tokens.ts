import { excerpt, quote, type MessageName } from '@redress/model';
import { utf8 } from './character-sets.js';
import type { Codes } from './codes.js';
import type { Attribute } from './continuation.js';
import { Fault, Unrepresentable } from './faults.js';
import { codeIn, counts, integerIn, type Range } from './numbers.js';

const separator = '\\';

/** A packed value that comes from no file. */
export const ownAttribute = (value: string): Attribute => ({ label: 'value', value, line: 0, countedIn: utf8 });

/** Reads a packed value to its very end, so that a wrong count or length cannot pass. */
export function unpack<T>(attribute: Attribute, read: (tokens: Tokens) => T): T {
  const tokens = new Tokens(attribute);
  const result = read(tokens);
  if (!tokens.atEnd) throw tokens.fault(`goes on after its end, with ${quote(excerpt(tokens.rest(), 40))}`);
  return result;
}

/** A cursor in a packed value: tokens that each end in a backslash, which the last may lack. */
export class Tokens {
  #at = 0;
  readonly #text: string;

  constructor(readonly attribute: Attribute) {
    this.#text = attribute.value;
  }

  get position(): number {
    return this.#at;
  }

  get atEnd(): boolean {
    return this.#text.slice(this.#at).trim() === '';
  }

  since(position: number): string {
    return this.#text.slice(position, this.#at);
  }

  /** `predicate` completes a sentence about the attribute. */
  fault(predicate: string, name?: MessageName): Fault {
    return new Fault(this.attribute.line, `The ${this.attribute.label} ${predicate}.`, name);
  }

  next(): string {
    const start = this.#at;
    if (start >= this.#text.length) throw this.fault('ends too soon');
    const found = this.#text.indexOf(separator, start);
    const end = found < 0 ? this.#text.length : found;
    this.#at = end + 1;
    return this.#text.slice(start, end);
  }

  rest(): string {
    const start = this.#at;
    this.#at = this.#text.length;
    return this.#text.slice(start);
  }

  /** Passes the next token if it is the given one. */
  skip(token: string | number): boolean {
    const expected = `${token}${separator}`;
    const found = this.#text.startsWith(expected, this.#at);
    if (found) this.#at += expected.length;
    return found;
  }

  integer(range?: Range): number {
    return integerIn(this.attribute, range, this.next());
  }

  /** A code from a closed list: any other is damage. */
  code<Name extends string>(codes: Codes<Name>): Name {
    return codeIn(this.attribute, codes, this.next());
  }

  /** A code from a list that later releases add to. */
  knownCode<Name extends string>(codes: Codes<Name>, what: string): Name {
    return known(codes, this.integer(counts), what);
  }

  /** A count, then that many items. */
  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let left = this.integer(counts); left > 0; left--) items.push(readItem());
    // A grown array keeps spare room, which over millions of short lists is most of the memory.
    return items.slice();
  }

  /** A length in bytes, then a string, which may hold backslashes. An `unterminated` one can even end in one. */
  string({ unterminated = false } = {}): string {
    const length = this.integer(counts);
    const start = Math.min(this.#at, this.#text.length);
    let end = start;
    let counted = 0;
    while (counted < length) {
      const codePoint = this.#text.codePointAt(end);
      if (codePoint === undefined) break;
      counted += this.attribute.countedIn.widthOf(codePoint);
      end += codePoint > 0xffff ? 2 : 1;
    }

    const string = this.#text.slice(start, end);
    // At the end of the value, a backslash in the string is its terminator, reached by too great a length.
    const closed =
      end < this.#text.length ? this.#text[end] === separator : unterminated || !string.endsWith(separator);
    if (counted !== length || !closed) {
      const sample = quote(excerpt(this.#text.slice(start), 40));
      throw this.fault(`gives a length of ${length} bytes, which does not fit the text at ${sample}`);
    }
    this.#at = end + 1;
    return string;
  }
}

export function known<Name extends string>(codes: Codes<Name>, code: number, what: string): Name {
  const name = codes.nameOf(code);
  if (name === undefined) throw new Unrepresentable(`${what} ${code}`);
  return name;
}
