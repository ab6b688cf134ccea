import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface CharacterSet {
  readonly name: string;
  readonly multiByte: boolean;
  /** Undefined if the bytes are not text in this character set. */
  decode(bytes: Buffer): string | undefined;
  /** How many bytes a character takes. */
  widthOf(codePoint: number): number;
}

export const utf8: CharacterSet = {
  name: 'UTF-8',
  multiByte: true,
  decode: (bytes) => (isUtf8(bytes) ? bytes.toString() : undefined),
  widthOf: (codePoint) => (codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4),
};

const bytesFrom = (first: number): Buffer => Buffer.from(Array.from({ length: 0x80 }, (_, at) => first + at));
const asciiBytes = bytesFrom(0);
const highBytes = bytesFrom(0x80);

function codePage(name: string): CharacterSet {
  const multiByte = iconv.decode(highBytes, name).length < highBytes.length;
  const widths = new Map<number, number>();
  return {
    name,
    multiByte,
    decode(bytes) {
      const text = iconv.decode(bytes, name);
      return text.includes('\ufffd') ? undefined : text;
    },
    widthOf(codePoint) {
      if (!multiByte || codePoint < 0x80) return 1;
      const width = widths.get(codePoint) ?? iconv.encode(String.fromCodePoint(codePoint), name).length;
      widths.set(codePoint, width);
      return width;
    },
  };
}

export const windows1252 = codePage('windows-1252');

/** Only supersets of ASCII qualify, since labels and numbers are read before anything is decoded. */
export function characterSetNamed(name: string): CharacterSet | undefined {
  if (/^utf[-_]?8$/i.test(name)) return utf8;
  if (!/^[a-z][\w.:-]{0,40}$/i.test(name) || !iconv.encodingExists(name)) return undefined;
  return iconv.decode(asciiBytes, name) === asciiBytes.toString() ? codePage(name) : undefined;
}
