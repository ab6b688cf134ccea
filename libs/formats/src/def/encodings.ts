import { isAscii, isUtf8 } from 'node:buffer';
import { quote } from '@redress/model';
import iconv from 'iconv-lite';
import { characterSetNamed, utf8, windows1252, type CharacterSet } from './character-sets.js';
import { Fault } from './faults.js';
import { asAttribute, hasHighBytes, isFiller, linesOf } from './lines.js';

/** The two differ once an editor has saved the file again: it converts the text, but not the lengths within it. */
export interface Encoding {
  /** What the bytes are in now. */
  readonly saved: CharacterSet;
  /** What the server wrote, and so what lengths count. */
  readonly exported: CharacterSet;
}

export interface EncodedFile {
  /** Without a byte-order mark, and in a superset of ASCII. */
  readonly bytes: Buffer;
  /** The value of the `char-set` line, or empty. */
  readonly declared: string;
  /** Likeliest first. Under a wrong one, the lengths of strings do not add up. */
  readonly encodings: readonly Encoding[];
}

export const characterSetLabel = 'char-set';

export function detectEncodings(content: Uint8Array): EncodedFile {
  const given = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const order = utf16Order(given);
  const unicode = order ? fromUtf16(given, order) : given;
  const bytes = unicode.toString('hex', 0, 3) === 'efbbbf' ? unicode.subarray(3) : unicode;
  const declared = declaredSet(bytes);
  return { bytes, declared: declared?.text ?? '', encodings: candidates(bytes, declared?.set, bytes !== given) };
}

function candidates(bytes: Buffer, declared: CharacterSet | undefined, markedAsUnicode: boolean): Encoding[] {
  const native = declared ?? windows1252;
  const untouched = { saved: native, exported: native };
  if (native === utf8 || isAscii(bytes)) return [untouched];

  const converted = { saved: utf8, exported: native };
  const unicode = { saved: utf8, exported: utf8 };
  if (markedAsUnicode) return declared ? [converted] : [converted, unicode];
  if (declared) return isUtf8(bytes) ? [converted, untouched] : [untouched];
  return isUtf8(bytes) || isMostlyUtf8(bytes) ? [unicode, converted] : [untouched];
}

function declaredSet(bytes: Buffer): { text: string; set: CharacterSet } | undefined {
  for (const line of linesOf(bytes)) {
    if (isFiller(line)) continue;
    const attribute = asAttribute(line);
    if (!attribute) break;
    const text = attribute.value.trim();
    if (attribute.label !== characterSetLabel || text === '') continue;

    const set = characterSetNamed(text);
    if (!set) throw new Fault(line.number, `The character set ${quote(text)} is not one that can be read.`);
    return { text, set };
  }
  return undefined;
}

/**
 * True also of UTF-8 with a stray byte, which is then refused at its line and not garbled throughout. Servers cut long
 * values inside characters, so what stands between the halves is passed over.
 */
function isMostlyUtf8(bytes: Buffer): boolean {
  const decoder = new TextDecoder();
  let lead = 0;
  for (const line of linesOf(bytes)) {
    if (!hasHighBytes(line.text)) continue;
    const payload = asAttribute(line)?.value.replace(/^\d+\\|&$/g, '') ?? line.text;
    for (const character of decoder.decode(Buffer.from(payload, 'latin1'), { stream: true })) {
      if (character > '\x7f') lead += character === '\ufffd' ? -1 : 1;
    }
  }
  return lead > 0;
}

/** Without a byte-order mark, UTF-16 shows in the zero halves of the first two characters, which are ASCII. */
function utf16Order([a, b, c, d]: Buffer): 'utf16le' | 'utf16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf16be';
  return undefined;
}

const chunkBytes = 1024 * 1024;

function fromUtf16(bytes: Buffer, order: 'utf16le' | 'utf16be'): Buffer {
  const decoder = iconv.getDecoder('utf16le', { stripBOM: false });
  const converted: Buffer[] = [];
  let line = 1;
  const add = (text: string): void => {
    const broken = text.search(/\p{Surrogate}/u);
    line += (broken < 0 ? text : text.slice(0, broken)).split('\n').length - 1;
    if (broken >= 0) throw new Fault(line, 'The text is not valid UTF-16.');
    converted.push(Buffer.from(text));
  };

  const evenLength = bytes.length - (bytes.length % 2);
  for (let at = 0; at < evenLength; at += chunkBytes) {
    const chunk = bytes.subarray(at, Math.min(at + chunkBytes, evenLength));
    add(decoder.write(order === 'utf16le' ? chunk : Buffer.from(chunk).swap16()));
  }
  add(decoder.end() ?? '');
  if (evenLength < bytes.length) throw new Fault(line, 'The file is cut short in the middle of a UTF-16 character.');
  return Buffer.concat(converted);
}
