import type { Reading, Row, Table } from '../table.js';
import { findHeader, rowsSampled, tableBelow, type Header } from './header-row.js';
import { lineEnds, linesOf, type Line, type TextFile } from './text-file.js';

export interface Layout {
  /** Where each column begins, in characters from 0. */
  readonly starts: readonly number[];
  /** Those of them before which all sampled rows have a blank. */
  readonly gutters: readonly number[];
  readonly header: Header | undefined;
}

interface Span {
  readonly start: number;
  readonly end: number;
}

const longestName = 8;

/** How a log of rejected rows gives line and cause, in the formats that have no room for more columns. */
export const logNote = '# Rejected line';

const isRuler = (text: string) => /^[-=+ ]*$/.test(text) && /[-=]{2}/.test(text);
const isContent = ({ text }: Line) => text.trim() !== '' && !isRuler(text) && !text.startsWith(logNote);
const isBlank = (character: string | undefined) => character === undefined || character.trim() === '';

function wordsIn(characters: readonly string[]): Span[] {
  const shape = characters.map((character) => (isBlank(character) ? ' ' : 'x')).join('');
  return [...shape.matchAll(/x+/g)].map(({ index, 0: word }) => ({ start: index, end: index + word.length }));
}

/** Words with one blank between them are one title, unless they are the names of several fields. */
function titlesIn(text: string, { knows }: Reading): Span[] {
  const characters = Array.from(text);
  const words = wordsIn(characters);
  const titles: (Span & { known: boolean })[] = [];
  for (const [at, word] of words.entries()) {
    const last = titles.at(-1);
    if (last && word.start < last.end) continue;
    const end = words.slice(at, at + longestName).findLast(({ end }) => {
      const name = characters.slice(word.start, end).join('');
      return !/\s\s/.test(name) && knows(name);
    })?.end;
    if (end === undefined && last && !last.known && word.start === last.end + 1) {
      titles[titles.length - 1] = { ...last, end: word.end };
    } else {
      titles.push({ start: word.start, end: end ?? word.end, known: end !== undefined });
    }
  }
  return titles;
}

function rowOf({ line, text }: Line, { starts, gutters }: Omit<Layout, 'header'>, advice = ''): Row {
  const characters = Array.from(text);
  const cells = starts.map((start, at) =>
    characters
      .slice(start, starts[at + 1])
      .join('')
      .trim(),
  );
  const cut = gutters.find((start) => !isBlank(characters[start - 1]) && !isBlank(characters[start]));
  const fault = cut && `A value runs across the edge of a column, after character ${cut}. ${advice}`;
  return { line, cells, source: text, ...(fault ? { fault } : {}) };
}

export function findLayout(file: TextFile, reading: Reading): Layout {
  const lines = file.start
    .split(lineEnds, rowsSampled + (reading.headerLine ?? 0))
    .map((text, at) => ({ line: at + 1, text }));
  const content = lines.filter(isContent);
  const laidOut = (starts: readonly number[], gutters: readonly number[], chosen: Reading): Layout => {
    const sample = content.map((line) => rowOf(line, { starts, gutters }));
    return { starts, gutters, header: findHeader(sample, chosen) };
  };

  const { widths } = reading;
  if (widths) {
    const starts = widths.map((_, at) => widths.slice(0, at).reduce((sum, width) => sum + width, 0));
    return laidOut(starts, [], reading);
  }

  const titled = content.map(({ line, text }) => ({
    line,
    cells: titlesIn(text, reading).map(({ start, end }) => Array.from(text).slice(start, end).join('')),
  }));
  const line = findHeader(titled, reading)?.line ?? 0;
  const [header, next] = [lines[line - 1], lines[line]];
  if (!header) return { starts: [0], gutters: [], header: undefined };

  const ruled = next && isRuler(next.text) ? wordsIn(Array.from(next.text.replaceAll('+', ' '))) : [];
  const titles = ruled.length > 1 ? ruled : titlesIn(header.text, reading);
  const rows = content.filter((row) => row.line > line).map(({ text }) => Array.from(text));
  const isGutter = (at: number) => rows.every((characters) => isBlank(characters[at]));
  // Numbers that are set to the right can begin before their title.
  const starts = titles.map(({ start }, at) => {
    for (let edge = start; at > 0 && edge > (titles[at - 1]?.end ?? 0); edge--) if (isGutter(edge - 1)) return edge;
    return at > 0 ? start : 0;
  });
  // Full columns can touch, but then most rows show it.
  const mostlyBlank = (at: number) => rows.filter((characters) => isBlank(characters[at])).length * 2 >= rows.length;
  const gutters = starts.filter((start) => start > 0 && mostlyBlank(start - 1));
  return laidOut(starts, gutters, { ...reading, headerLine: line });
}

export function openFixedWidth(file: TextFile, layout: Layout, reading: Reading): Table {
  async function* grid() {
    for await (const lines of linesOf(file))
      yield lines.filter(isContent).map((line) => rowOf(line, layout, reading.advice.widths));
  }
  const line = layout.header?.line ?? 0;
  const lines = file.start.split(lineEnds, line + 1);
  // The header stays on its line, in case an option names that.
  const heading = lines.flatMap((text, at) => (at < line - 1 ? '' : at < line || isRuler(text) ? text : []));
  return { format: 'fixed', heading, ...tableBelow(file, layout.header, grid, reading) };
}
