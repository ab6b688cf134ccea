import { closing, isTemplateLine, opening, unquoted } from './template-lines.js';

const mask = '[removed]';

// The text can be raw mail, so quoted-printable can break a word, and markup can stand before the colon.
const word = (letters: string) => letters.split('').join(String.raw`(?:=\r?\n)?`);
const filler = String.raw`(?:[\s*_\u200b]|&nbsp;|&#160;|=\r?\n|=[\dA-F]{2}|<[^<>]{0,300}>){0,40}`;
const colon = '(?::|=3A|&#58;|\uff1a)';
/** A template with a mistyped label is refused, and the answer quotes it. */
const spellings = ['password', 'pasword', 'passwrod', 'passord', 'passwort', 'passwd'];
const header = `(?:${spellings.map(word).join('|')})${filler}${colon}`;
/** The Password field of the User schema, and any field whose label says that it holds one. */
const field = String.raw`(?:!\s{0,9}102|password[^!\n]{0,40}![ \t]{0,9}\d{1,10})\s{0,9}!${filler}${colon}`;

// The header comes first: in lines that have run together, its value could pass for part of a field's label.
const anywhere = new RegExp(`${header}|${field}`, 'gi');
const atLineStart = new RegExp(String.raw`^(?:[> \t\u00a0*_]|&gt;|&nbsp;|<[^<>\n]{0,300}>){0,200}${header}`, 'gim');
const templateSign = new RegExp(
  String.raw`AR-Message-|!\s{0,9}\d{1,10}\s{0,9}!|(?:${word('login')}|${word('schema')})${filler}${colon}`,
  'i',
);

/**
 * The text with a mask in place of each password of a template, be it quoted, wrapped, run into one line, HTML or raw
 * mail. In text that shows no sign of a template, only a line that starts with "Password:" is touched.
 */
export function withoutPasswords(text: string): string {
  return masked(inBase64(text));
}

function masked(text: string): string {
  const isTemplate = templateSign.test(text);
  let result = '';
  let done = 0;
  for (const match of text.matchAll(isTemplate ? anywhere : atLineStart)) {
    const start = match.index + match[0].length;
    if (start <= done) continue;
    const end = isTemplate ? endOfValue(text, start) : endOfLine(text, start);
    if (text.slice(start, end).trim() === '') continue;
    result += `${text.slice(done, start)} ${mask}`;
    done = end;
  }
  return result + text.slice(done);
}

function endOfLine(text: string, from: number): number {
  const lineBreak = /[\r\n]/g;
  lineBreak.lastIndex = from;
  return lineBreak.exec(text)?.index ?? text.length;
}

/** A value goes on over the lines that have no label of their own. */
function endOfValue(text: string, start: number): number {
  let end = endOfLine(text, start);
  const first = text.slice(start, end).trim();
  let isEmpty = first === '';
  let isBracketed = first.startsWith(opening) && !first.endsWith(closing);

  for (let at = end; at < text.length;) {
    const from = at + (text.startsWith('\r\n', at) ? 2 : 1);
    at = endOfLine(text, from);
    const line = unquoted(text.slice(from, at)).text.trim();
    if (line === '' && (isEmpty || isBracketed)) continue;
    // Two hyphens begin the next part of raw mail, or a signature.
    if (!isBracketed && (line === '' || isTemplateLine(line) || (!isEmpty && line.startsWith('--')))) break;
    isBracketed = (isBracketed || (isEmpty && line.startsWith(opening))) && !line.endsWith(closing);
    isEmpty = false;
    end = at;
  }
  return end;
}

/** Masks within the base64 parts of raw mail. */
function inBase64(text: string): string {
  if (!/content-transfer-encoding:\s*base64/i.test(text)) return text;
  const result: string[] = [];
  let run: string[] = [];
  const flush = () => {
    const decoded = Buffer.from(run.join(''), 'base64').toString('latin1');
    const clean = masked(decoded);
    const ending = run[0]?.endsWith('\r') ? '\r' : '';
    const encoded = () =>
      Buffer.from(clean, 'latin1')
        .toString('base64')
        .match(/.{1,76}/g) ?? [];
    result.push((clean === decoded ? run : encoded().map((line) => line + ending)).join('\n'));
    run = [];
  };
  for (const line of text.split('\n')) {
    const isBase64 = /^[A-Za-z\d+/=]+\r?$/.test(line) && (run.length > 0 || line.length >= 16);
    if (!isBase64 && run.length > 0) flush();
    (isBase64 ? run : result).push(line);
  }
  if (run.length > 0) flush();
  return result.join('\n');
}
