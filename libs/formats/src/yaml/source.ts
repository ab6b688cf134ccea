import { isUtf8 } from 'node:buffer';
import { characterCount } from '@redress/model';
import { Faults } from './faults.js';

function encodingOf([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

/** The text of a file, and where its lines start. */
export class Source {
  readonly text: string;
  readonly #intact: boolean;
  readonly #lineStarts = [0];

  constructor(
    readonly name: string,
    content: Uint8Array,
  ) {
    const encoding = encodingOf(content);
    const decoded = new TextDecoder(encoding).decode(content).replace(/\r+\n?/g, '\n');
    // DOS programs end a file with Ctrl-Z.
    this.text = decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded;
    this.#intact = encoding === 'utf-8' ? isUtf8(content) : !this.text.includes('\ufffd');
    for (const { index } of this.text.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
  }

  /** YAML is Unicode, and a file in a code page does not say which. */
  assertUnicode(): void {
    if (this.#intact) return;
    throw new Faults([{ at: this.text.indexOf('\ufffd'), text: 'The text is not Unicode. Save the file as UTF-8.' }]);
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  describe(offset: number): string {
    const line = this.lineAt(offset);
    const column = characterCount(this.text.slice(this.#lineStarts[line - 1], offset)) + 1;
    return `${this.name}, line ${line}, column ${column}`;
  }
}
