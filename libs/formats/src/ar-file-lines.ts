import { error, quote, Refusal, type Message } from '@redress/model';
import { utf8, windows1252 } from './def/character-sets.js';
import { detectEncodings } from './def/encodings.js';

export interface ConfigLine {
  readonly number: number;
  readonly text: string;
}

export const placeOf = (file: string, line: number): string => `${quote(file)}, line ${line}:`;

export const lineFault = (file: string, line: number, text: string): Message =>
  error('badConfigFile', `${placeOf(file, line)} ${text}`);

/** The lines of an `ar` or `ar.conf` file, trimmed, without blank ones and comments. */
export function configLines(content: Uint8Array, file: string): { lines: ConfigLine[]; encodingGuessed: boolean } {
  const { bytes } = detectEncodings(content);
  const unicode = utf8.decode(bytes);
  const whole = unicode ?? windows1252.decode(bytes) ?? bytes.toString('latin1');
  // DOS programs end a file with Ctrl-Z.
  const lines = (whole.endsWith('\x1a') ? whole.slice(0, -1) : whole)
    .split(/\r*\n|\r/)
    .map((text, index) => ({ number: index + 1, text: text.trim() }))
    .filter(({ text }) => text !== '' && !text.startsWith('#'));

  const binary = lines.find(({ text }) => /[^\P{Cc}\t]/u.test(text));
  if (binary) throw new Refusal([lineFault(file, binary.number, 'It holds a control character, so it is not text.')]);
  return { lines, encodingGuessed: unicode === undefined && lines.some(({ text }) => /[^\t -~]/.test(text)) };
}
