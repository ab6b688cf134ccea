import { quote, refusal, type Refusal } from '@redress/model';

// Text stands bare where it can, and else as a JSON string.

const jsonString = String.raw`"(?:[^"\\]|\\.)*"`;
const unprintable = /[\p{Cc}\p{Surrogate}\u2028\u2029]/u;

export const misread = (text: string): Refusal => refusal('badSyntax', text);

export const lineFault = (line: number, text: string): Refusal =>
  refusal('badSyntax', `The macro has a fault at line ${line}. ${text}`);

function unquoted(text: string): string | undefined {
  try {
    const parsed: unknown = text.startsWith('"') ? JSON.parse(text) : undefined;
    return typeof parsed === 'string' ? parsed : undefined;
  } catch {
    return undefined;
  }
}

const quoted = (text: string) =>
  JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028\u2029]/g,
    (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** The rest of a line. */
export const readText = (rest: string): string => unquoted(rest.trim()) ?? rest.trim();

export const spellText = (text: string): string =>
  readText(text) === text && !unprintable.test(text) ? text : quoted(text);

/** A name that something follows on its line. */
export const spellName = (name: string): string =>
  /^$|^[\s-]|\s$|[,=":]/.test(name) || unprintable.test(name) ? quoted(name) : name;

export function readName(spelled: string): string {
  const name = spelled.trim();
  const read = name.startsWith('"') ? unquoted(name) : name || undefined;
  if (read === undefined) throw misread(name ? `${quote(name)} is not one name in quotes.` : 'A name is missing.');
  return read;
}

/** Cuts a text at each mark that is not within quotes. */
export function cutAt(text: string, mark: ',' | '=' | ':'): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const { 0: found, index } of text.matchAll(new RegExp(`${jsonString}|${mark}`, 'gs'))) {
    if (found !== mark) continue;
    pieces.push(text.slice(start, index));
    start = index + 1;
  }
  return [...pieces, text.slice(start)];
}
