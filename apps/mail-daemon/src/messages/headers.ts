import libmime from 'libmime';
import addressparser from 'nodemailer/lib/addressparser';
import { decodeText, oneLine } from './character-sets.js';
import type { Person } from './plain-message.js';

/** More of one header than this is never looked at. */
const longestValue = 32 * 1024;
const addressForm = /^[^\s\p{Cc}@<>,;:"()\\]{1,128}(@[^\s\p{Cc}@<>,;"()\\]{1,255})?$/u;

/** Encoded words name a wrong character set as often as bodies do. */
class Words extends libmime.Libmime {
  override decodeWord(charset: string, encoding: string, text: string): string {
    const unescaped = () =>
      text.replaceAll('_', ' ').replace(/=([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    if (/\P{ASCII}/u.test(text)) return super.decodeWord(charset, encoding, text);
    const bytes = /b/i.test(encoding)
      ? Buffer.concat(text.split(/=+/).map((piece) => Buffer.from(piece, 'base64')))
      : Buffer.from(unescaped(), 'latin1');
    return decodeText(bytes, charset.split('*')[0]);
  }
}
const words = new Words();

export const isAddress = (text: string): boolean => addressForm.test(text);

/** The header of a message or of one of its parts. Names are asked for in lower case. */
export class Header {
  private readonly values = new Map<string, string[]>();

  /** Each line has a character for each of its bytes. `charset` is the best guess for those that are not ASCII. */
  constructor(
    lines: readonly { readonly key: string; readonly line: string }[],
    private readonly charset = '',
  ) {
    for (const { key, line } of lines) {
      const value = line.slice(line.indexOf(':') + 1).slice(0, longestValue);
      const values = this.values.get(key) ?? [];
      if (values.length < 100) values.push(value.replace(/\r?\n/g, '').trim());
      this.values.set(key, values);
    }
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  /** Without decoding encoded words. */
  raw(name: string): string[] {
    return (this.values.get(name) ?? []).map((value) => decodeText(Buffer.from(value, 'latin1'), this.charset));
  }

  text(name: string): string {
    return oneLine(words.decodeWords(this.raw(name)[0] ?? ''));
  }

  /** A parameter, such as the `filename` of Content-Disposition. */
  parameter(name: string, parameter: string): string {
    const { params } = words.parseHeaderValue(this.raw(name)[0] ?? '', { stripComments: true });
    return oneLine(words.decodeWords(params[parameter] ?? ''));
  }

  /** Addresses keep their case. */
  people(name: string): Person[] {
    return this.raw(name)
      .flatMap((value) => addressparser(value, { flatten: true }))
      .flatMap(({ address, name: shown }) => {
        // Mail from the same machine can be from a bare login.
        if (address === '') return /^[\w.+-]{1,64}$/.test(shown) ? { address: shown, name: '' } : [];
        return isAddress(address) ? { address, name: oneLine(words.decodeWords(shown)) } : [];
      });
  }

  messageIds(name: string): string[] {
    const text = this.text(name);
    const bracketed = text.match(/<[^<>]{1,900}>/g) ?? (/^\S{1,450}@\S{1,450}$/.test(text) ? [`<${text}>`] : []);
    // Some programs fold a line within an id.
    return bracketed.map((id) => id.replaceAll(' ', '')).filter((id) => /^<[!-;=?-~]+>$/.test(id));
  }
}
