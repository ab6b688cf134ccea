import { error, quote, Refusal, type Message } from '@redress/model';
import { detectEncodings } from './def/encodings.js';
import { Fault } from './def/faults.js';

export interface ConfigLine {
  readonly number: number;
  readonly text: string;
}

export const placeOf = (file: string, line: number): string => `${quote(file)}, line ${line}:`;

export const lineFault = (file: string, line: number, text: string): Message =>
  error('badConfigFile', `${placeOf(file, line)} ${text}`);

function decoded(content: Uint8Array, file: string): string {
  try {
    return detectEncodings(content).bytes.toString();
  } catch (thrown) {
    throw thrown instanceof Fault ? new Refusal([lineFault(file, thrown.line, thrown.message)]) : thrown;
  }
}

/**
 * The lines of an `ar` or `ar.conf` file, trimmed, without blank ones and comments. Nothing in such a file names its
 * code page, so what is not Unicode becomes U+FFFD: harmless in a comment, and a fault where it matters.
 */
export function configLines(content: Uint8Array, file: string): ConfigLine[] {
  const whole = decoded(content, file);
  // DOS programs end a file with Ctrl-Z.
  const lines = (whole.endsWith('\x1a') ? whole.slice(0, -1) : whole)
    .split(/\r*\n|\r/)
    .map((text, index) => ({ number: index + 1, text: text.trim() }))
    .filter(({ text }) => text !== '' && !text.startsWith('#'));

  const binary = lines.find(({ text }) => /[^\P{Cc}\t]/u.test(text));
  if (binary) throw new Refusal([lineFault(file, binary.number, 'It holds a control character, so it is not text.')]);
  return lines;
}
