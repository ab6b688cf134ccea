import { character, integer, numberIn, textIn, type FunctionName } from '@redress/model';
import { bounds, textTooLong } from '../bounds.js';
import type { Argument, FunctionDefinition } from './definition.js';

/** How much a code point counts: its bytes in UTF-8, or 1. */
type Unit = (code: number) => number;

const bytes: Unit = (code) => (code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4);
const characters: Unit = () => 1;

/** Walks over whole characters while they fit within `most` units. */
function advance(text: string, most: number, unit: Unit): { index: number; units: number } {
  let index = 0;
  let units = 0;
  while (index < text.length) {
    const code = text.codePointAt(index) ?? 0;
    if (units + unit(code) > most) break;
    units += unit(code);
    index += code > 0xffff ? 2 : 1;
  }
  return { index, units };
}

const lengthOf = (text: string, unit: Unit): number => advance(text, Infinity, unit).units;

/** The characters that lie wholly from `start` up to `end`, so that none is cut in half. */
function slice(text: string, start: number, end: number, unit: Unit): string {
  const { index, units } = advance(text, start, unit);
  const kept = text.slice(index, advance(text, end, unit).index);
  return units < start ? kept.replace(/^./su, '') : kept;
}

function padding(
  name: FunctionName,
  text: string,
  [length, pad]: readonly (Argument | undefined)[],
  unit: Unit,
): string {
  const wanted = numberIn(length) ?? 0;
  if (wanted > bounds.textLength) throw textTooLong(name);
  const filler = textIn(pad) ?? '';
  const missing = wanted - lengthOf(text, unit);
  if (missing <= 0 || filler === '') return '';
  return slice(filler.repeat(Math.ceil(missing / lengthOf(filler, unit))), 0, missing, unit);
}

function replace(text: string, old: string, replacement: string): string {
  if (old === '') return text;
  let length = text.length;
  for (let at = text.indexOf(old); at >= 0; at = text.indexOf(old, at + old.length)) {
    length += replacement.length - old.length;
  }
  if (length > bounds.textLength) throw textTooLong('REPLACE');
  return text.replaceAll(old, () => replacement);
}

const isBlank = (unit: string | undefined) => unit === ' ' || unit === '\t';

function trimEnd(text: string): string {
  let end = text.length;
  while (isBlank(text[end - 1])) end--;
  return text.slice(0, end);
}

/** A function from text to text. Null counts as empty, and stays null if nothing is added to it. */
const reshaping = (
  more: FunctionDefinition['parameters'],
  reshape: (text: string, rest: readonly Argument[]) => string,
): FunctionDefinition => ({
  parameters: ['character', ...more],
  result: 'character',
  run: ([subject, ...rest]) => {
    const text = reshape(textIn(subject) ?? '', rest);
    return !subject && text === '' ? null : character(text);
  },
});

const length = (unit: Unit): FunctionDefinition => ({
  parameters: ['character'],
  result: 'integer',
  run: ([text]) => integer(lengthOf(textIn(text) ?? '', unit)),
});

const position = (unit: Unit): FunctionDefinition => ({
  parameters: ['character', 'character'],
  result: 'integer',
  run: ([subject, sought]) => {
    const text = textIn(subject) ?? '';
    const index = text.indexOf(textIn(sought) ?? '');
    return integer(index < 0 ? -1 : lengthOf(text.slice(0, index), unit));
  },
});

const substring = (unit: Unit): FunctionDefinition => ({
  ...reshaping(['integer', 'integer'], (text, [from, to]) =>
    slice(text, numberIn(from) ?? 0, to === undefined ? Infinity : (numberIn(to) ?? 0) + 1, unit),
  ),
  optional: 1,
});

const left = (unit: Unit) => reshaping(['integer'], (text, [count]) => slice(text, 0, numberIn(count) ?? 0, unit));

const right = (unit: Unit) =>
  reshaping(['integer'], (text, [count]) => slice(text, lengthOf(text, unit) - (numberIn(count) ?? 0), Infinity, unit));

const padLeft = (name: FunctionName, unit: Unit) =>
  reshaping(['integer', 'character'], (text, rest) => padding(name, text, rest, unit) + text);

const padRight = (name: FunctionName, unit: Unit) =>
  reshaping(['integer', 'character'], (text, rest) => text + padding(name, text, rest, unit));

export const textFunctions = {
  UPPER: reshaping([], (text) => text.toUpperCase()),
  LOWER: reshaping([], (text) => text.toLowerCase()),
  LTRIM: reshaping([], (text) => text.replace(/^[ \t]+/, '')),
  RTRIM: reshaping([], trimEnd),
  REPLACE: reshaping(['character', 'character'], (text, [old, replacement]) =>
    replace(text, textIn(old) ?? '', textIn(replacement) ?? ''),
  ),
  LENGTH: length(bytes),
  LENGTHC: length(characters),
  STRSTR: position(bytes),
  STRSTRC: position(characters),
  SUBSTR: substring(bytes),
  SUBSTRC: substring(characters),
  LEFT: left(bytes),
  LEFTC: left(characters),
  RIGHT: right(bytes),
  RIGHTC: right(characters),
  LPAD: padLeft('LPAD', bytes),
  LPADC: padLeft('LPADC', characters),
  RPAD: padRight('RPAD', bytes),
  RPADC: padRight('RPADC', characters),
};
