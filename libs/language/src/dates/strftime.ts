import { quote, refusal, textFault } from '@redress/model';

/** One piece of a format, in Luxon's notation. */
interface Piece {
  readonly token: string;
  readonly about?: 'year' | 'month' | 'day' | 'weekday' | 'clock' | 'zone';
}

export type DateFormat = readonly Piece[];

/** What `%x` and `%X` stand for. */
export interface LanguageFormats {
  readonly date: string;
  readonly timeOfDay: string;
}

const longestFormat = 100;

const pieces: Partial<Record<string, Piece>> = {
  Y: { token: 'yyyy', about: 'year' },
  y: { token: 'yy', about: 'year' },
  m: { token: 'MM', about: 'month' },
  b: { token: 'MMM', about: 'month' },
  h: { token: 'MMM', about: 'month' },
  B: { token: 'MMMM', about: 'month' },
  d: { token: 'dd', about: 'day' },
  e: { token: 'd', about: 'day' },
  j: { token: 'ooo', about: 'day' },
  a: { token: 'EEE', about: 'weekday' },
  A: { token: 'EEEE', about: 'weekday' },
  H: { token: 'HH', about: 'clock' },
  k: { token: 'H', about: 'clock' },
  I: { token: 'hh', about: 'clock' },
  l: { token: 'h', about: 'clock' },
  M: { token: 'mm', about: 'clock' },
  S: { token: 'ss', about: 'clock' },
  p: { token: 'a', about: 'clock' },
  z: { token: 'ZZZ', about: 'zone' },
  Z: { token: 'ZZZZ', about: 'zone' },
};

// Luxon has no escape for an apostrophe between other quoted text, so the typographic one stands in.
const literal = (text: string): Piece => ({ token: `'${text.replaceAll("'", '’')}'` });

function expand(format: string, { date, timeOfDay }: LanguageFormats): string {
  const shorthands: Partial<Record<string, string>> = {
    c: `${date} ${timeOfDay}`,
    x: date,
    X: timeOfDay,
    D: '%m/%d/%y',
    F: '%Y-%m-%d',
    T: '%H:%M:%S',
    R: '%H:%M',
    r: '%I:%M:%S %p',
    n: '\n',
    t: '\t',
  };
  return format.replace(/%(.)/gs, (directive, letter: string) => shorthands[letter] ?? directive);
}

export function readStrftime(format: string, language: LanguageFormats): DateFormat {
  const refuse = (fault: string) => refusal('badRequest', `The date format ${quote(format)} ${fault}.`);
  const fault = format.length > longestFormat ? `is longer than ${longestFormat} characters` : textFault(format);
  if (fault) throw refuse(fault);

  return Array.from(expand(format, language).matchAll(/(?:[^%]|%%)+|%(-?)(.?)/gs), ([text, unpadded, letter]) => {
    if (letter === undefined) return literal(text.replaceAll('%%', '%'));
    const piece = pieces[letter];
    if (!piece) throw refuse(`has the unknown directive ${quote(text)}`);
    return unpadded && /^[mdHIMS]$/.test(letter) ? { ...piece, token: piece.token.charAt(0) } : piece;
  });
}

export const luxonFormat = (format: DateFormat): string => format.map(({ token }) => token).join('');

export const shows = (format: DateFormat, part: Piece['about']): boolean => format.some(({ about }) => about === part);

/** The run of pieces that shows the date, or the time of day, if nothing else interrupts it. */
export function partOf(format: DateFormat, part: keyof LanguageFormats): DateFormat | undefined {
  const wanted: Piece['about'][] = part === 'date' ? ['year', 'month', 'day', 'weekday'] : ['clock'];
  const isWanted = ({ about }: Piece) => wanted.includes(about);
  const run = format.slice(format.findIndex(isWanted), format.findLastIndex(isWanted) + 1);
  return run.length > 0 && run.every((piece) => isWanted(piece) || !piece.about) ? run : undefined;
}
