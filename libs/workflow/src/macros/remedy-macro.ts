import { keywordByNumber, quote } from '@redress/model';
import type { FieldText, Macro, QueryStep } from './macro.js';
import { lineFault } from './spelling.js';
import { literalTemplate, looksLikeName, macroKeywords, parameterNameFault } from './templates.js';

// Remedy never published this format. What is read here is what public programs write for its User Tool: a name, a
// schema, queries by example, and the lines that show their results. A guess at the rest could write wrong data.

/** It parts the items of a line. A definition file has it for a line break too, so the two cannot be told apart. */
const separator = '\x01';

const command = /^([A-Z][A-Za-z-]*):\s?(.*)$/s;

/** These open the window with the results, as a query here does anyway. */
const showsResults: Partial<Record<string, string>> = {
  'Form-open': '',
  'Form-entry-list': '0',
  'Form-final': 'modify',
};

/** A macro file is UTF-8, or else in the code page of Windows, as Remedy's User Tool wrote it. */
export function macroTextIn(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

const piecesOf = (text: string) =>
  text
    .split(/\r\n?|\n/)
    .flatMap((line, at) => line.split(separator).map((piece) => ({ piece: piece.trim(), line: at + 1 })))
    .filter(({ piece }) => piece !== '');

/** Its first or second line has the form `Set-schema: …`, and none of ours starts with a capital. */
export function isRemedyMacro(text: string): boolean {
  const [first, second] = piecesOf(text).map(({ piece }) => piece);
  if (first === undefined || first.startsWith('#')) return false;
  return command.test(first) || command.test(second ?? '');
}

export function remedyMacroName(text: string): string | undefined {
  const first = piecesOf(text)[0]?.piece;
  return first === undefined || !isRemedyMacro(text) || first.startsWith('Set-schema:') ? undefined : first;
}

/** Remedy declares no parameters: any name between dollars is one. */
function templateOf(text: string, line: number, names: Set<string>): string {
  return text.replace(/\$([^$]+)\$|\$/g, (whole, inner: string | undefined = '') => {
    const name = /^-\d+$/.test(inner) ? (keywordByNumber(-Number(inner)) ?? inner) : inner === '--1' ? 'NULL' : inner;
    if (macroKeywords.some((keyword) => keyword === name)) return `$${name}$`;
    if (name === '' || (/^\d/.test(name) && !looksLikeName(name))) return literalTemplate(whole);
    if (inner.startsWith('-') || parameterNameFault(name))
      throw lineFault(line, `${quote(whole)} cannot be filled in.`);
    names.add(name);
    return whole;
  });
}

export function readRemedyMacro(text: string): Macro {
  const steps: QueryStep[] = [];
  const names = new Set<string>();
  let schema: string | undefined;
  let example: FieldText[] = [];
  /** The command whose further items may follow. */
  let open: string | undefined;
  let hasEnded = false;

  for (const { piece, line } of piecesOf(text).slice(remedyMacroName(text) === undefined ? 0 : 1)) {
    const unreadable = () =>
      lineFault(line, `Of Remedy's macros only queries by example can be read, and ${quote(piece)} is no part of one.`);
    const addExample = (item: string) => {
      const [, field, value = ''] = /^(\d+)=(.*)$/s.exec(item) ?? [];
      if (field === undefined) throw unreadable();
      example.push({ field, text: templateOf(value, line, names) });
    };
    const [, word, rest = ''] = command.exec(piece) ?? [];
    const before = open;
    open = word;

    if (hasEnded) throw lineFault(line, `${quote(piece)} comes after the end.`);
    if (piece === 'end') hasEnded = true;
    else if (word === 'Set-schema' && rest !== '') schema = rest;
    else if (word === 'Query') {
      if (schema === undefined) throw lineFault(line, 'No Set-schema comes before it.');
      steps.push({ kind: 'query', schema, qualification: '', example: (example = []), columns: [], sort: [] });
      if (rest !== '') addExample(rest);
    } else if (word !== undefined) {
      if (showsResults[word] !== rest || steps.length === 0) throw unreadable();
    } else if (before === 'Query') {
      addExample(piece);
      open = before;
      // After these two comes the name of a server, and a macro runs on the one that the user is logged in to.
    } else if (before !== 'Set-schema' && before !== 'Form-final') throw unreadable();
  }
  return { description: '', parameters: Array.from(names, (name) => ({ name })), steps };
}
