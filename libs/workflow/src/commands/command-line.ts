import { compileText, type Environment, type Scope } from '@redress/language';
import { quote, refusal } from '@redress/model';

export interface Word {
  readonly text: string;
  /** Where it stands in the command, quotes included. */
  readonly start: number;
  readonly end: number;
}

// Remedy marks a command that is to run on a server with `@@:` or `@name:`.
const prefix = /^\s*(?:\$PROCESS\$\s*)?(?:@[^\s:]*:)?/;
const piece = /"((?:\\"|""|[^"])*)"|'([^']*)'|([^\s"']+)/y;

/**
 * Splits a command at blanks, as far as `most` words. Either kind of quote keeps blanks together; within double quotes,
 * `\"` or `""` is one. No other character means anything, since no shell ever sees the command.
 */
export function wordsOf(command: string, most = Infinity): Word[] {
  const words: Word[] = [];
  let at = prefix.exec(command)?.[0].length ?? 0;
  while (words.length < most) {
    while (/\s/.test(command.charAt(at))) at++;
    if (at >= command.length) break;

    const start = at;
    let text = '';
    while (at < command.length && !/\s/.test(command.charAt(at))) {
      piece.lastIndex = at;
      const [whole, double, single, bare] = piece.exec(command) ?? [];
      if (whole === undefined)
        throw refusal('badSyntax', `The quote at column ${at + 1} of the command ${quote(command)} is not closed.`);
      text += double?.replace(/\\"|""/g, '"') ?? single ?? bare ?? '';
      at += whole.length;
    }
    words.push({ text, start, end: at });
  }
  if (words.length === 0) throw refusal('badDefinition', 'A command is empty.');
  return words;
}

/** The command is split first and filled in afterwards, so whatever a value holds, it stays within its argument. */
export function compileCommandLine(command: string, scope: Scope): (environment: Environment) => string[] {
  const fills = wordsOf(command).map(({ text }) => compileText(text));
  return (environment) => fills.map((fill) => fill(environment, scope));
}
