import { areaOf, heightOf, lineHeight, sharedArea, widthOf, type Box, type Grid } from './boxes.js';
import {
  byReadingOrder,
  flowed,
  isLone,
  linesOf,
  needsRow,
  piledAmong,
  rowOnGrid,
  rowsOfLine,
  type Placed,
} from './rows.js';
import type { Row, Section } from './tree.js';

const longestTitle = 60;
/** 4,000 pixels: fields are put that far out to be out of sight. */
const farRight = 400_000;

type Draft = Omit<Section, 'rows'> & { rows: Row[] };

/** What follows each other down a form. */
type Block = { readonly top: number } & (
  | { readonly kind: 'line'; readonly items: readonly Placed[] }
  | { readonly kind: 'rule'; readonly trim: Placed }
  | { readonly kind: 'box'; readonly trim: Placed; readonly items: readonly Placed[] }
);

const isDrawn = ({ cell, look }: Placed) => cell.kind === 'text' && (look.trim === 'line' || look.trim === 'shape');
const isOffScreen = (box: Box) => box.right <= 0 || box.bottom <= 0 || box.left > farRight || areaOf(box) === 0;

/** A short text that has a line to itself, unless it was put on the grid as a text. */
function headingIn(line: readonly Placed[], grid: Grid): Placed | undefined {
  const [only] = line;
  if (line.length > 1 || only?.cell.kind !== 'text') return undefined;
  if (only.look.section === null) return only;
  const text = only.look.trimText?.trim() ?? '';
  const isShort = text !== '' && text.length <= longestTitle && !/[\p{Cc}<]|[.!?]$/u.test(text);
  return isShort && !only.hidden && !rowOnGrid(line, grid) ? only : undefined;
}

/** Each field belongs to the smallest box that holds most of it. */
function blocksOf(items: readonly Placed[], drawn: readonly Placed[], grid: Grid): Block[] {
  const boxes = drawn.filter(({ look }) => look.trim === 'shape').sort((a, b) => areaOf(a.box) - areaOf(b.box));
  const around = new Map(
    items.map((item) => [item, boxes.find(({ box }) => sharedArea(box, item.box) > areaOf(item.box) / 2)]),
  );
  const inside = (trim: Placed | undefined) => items.filter((item) => around.get(item) === trim);
  // A table or the like that stands beside a column of fields follows them, and does not cut them in two.
  const isAside = (item: Placed) => needsRow(item) && !rowOnGrid([item], grid);
  const loose = inside(undefined);
  const rules = drawn.filter(({ look, box }) => look.trim === 'line' && widthOf(box) > heightOf(box));
  return [
    ...rules.map((trim): Block => ({ kind: 'rule', top: trim.box.top, trim })),
    ...boxes
      .sort(byReadingOrder)
      .map((trim) => ({ kind: 'box', top: trim.box.top, trim, items: inside(trim) }) as const)
      .filter((box) => box.items.length > 0),
    ...linesOf(loose.filter(isAside)).map((line): Block => ({
      kind: 'line',
      top: Math.max(...line.map(({ box }) => Math.max(box.top, box.bottom - lineHeight / 2))),
      items: line,
    })),
    ...linesOf(loose.filter((item) => !isAside(item))).map((line): Block => ({
      kind: 'line',
      top: line[0]?.box.top ?? 0,
      items: line,
    })),
  ].sort((a, b) => a.top - b.top);
}

class Sections {
  readonly all: Draft[] = [];
  #open: Draft | undefined;
  /** The latest row that is a lone field. */
  #lone: Row | undefined;

  constructor(private readonly grid: Grid) {}

  add(block: Block): void {
    if (block.kind === 'line') {
      this.#addLine(block.items);
      return;
    }
    this.#start({ frame: block.trim.field.id });
    if (block.kind === 'rule') return;
    for (const line of linesOf(block.items)) this.#addLine(line);
    this.#open = undefined;
  }

  addRows(rows: readonly Row[]): void {
    if (rows.length > 0) (this.#open ?? this.#start({})).rows.push(...rows);
  }

  #addLine(line: readonly Placed[]): void {
    const heading = headingIn(line, this.grid);
    if (heading) {
      this.#start({ title: heading.look.trimText?.trim() ?? '', heading: heading.field.id });
      return;
    }
    const title = line[0]?.look.section;
    if (typeof title === 'string') this.#start(title === '' ? {} : { title });
    const rows = rowsOfLine(line, this.grid);
    if (isLone(line, this.grid)) this.#addLone(rows.flat());
    else this.addRows(rows);
  }

  /** A column of short fields would leave half the form empty, so they go in pairs. */
  #addLone(row: Row): void {
    const rows = this.#open?.rows ?? [];
    const last = rows.at(-1);
    if (last && last === this.#lone) rows.splice(-1, 1, [...last, ...row]);
    else this.addRows([row]);
    this.#lone = row;
  }

  /** A title and a frame that follow each other start one section. */
  #start(marks: Omit<Section, 'rows'>): Draft {
    const open = this.#open;
    const joins = open?.rows.length === 0 && (open.heading === undefined || marks.title === undefined);
    if (joins) return Object.assign(open, marks);
    this.#open = { ...marks, rows: [] };
    this.all.push(this.#open);
    return this.#open;
  }
}

/** The sections of one form or page. Fields that are piled up or out of sight come last. */
export function sectionsOf(children: readonly Placed[], grid: Grid): Section[] {
  const fields = children.filter((item) => !isDrawn(item));
  const onScreen = fields.filter(({ box }) => !isOffScreen(box));
  // Text is often a backdrop, or has a box much larger than its words.
  const piled = piledAmong(onScreen.filter(({ cell }) => cell.kind !== 'text'));

  const sections = new Sections(grid);
  const orderly = onScreen.filter((item) => !piled.has(item));
  for (const block of blocksOf(orderly, children.filter(isDrawn), grid)) sections.add(block);

  const strays = [...[...piled].sort(byReadingOrder), ...fields.filter(({ box }) => isOffScreen(box))];
  sections.addRows(flowed(strays.filter(({ hidden }) => !hidden)));
  sections.addRows(flowed(strays.filter(({ hidden }) => hidden)));
  return sections.all.flatMap(({ heading, ...section }): Section[] => {
    if (section.rows.length > 0) return [heading === undefined ? section : { ...section, heading }];
    // A heading with nothing under it is just a text.
    const text = children.filter(({ field }) => field.id === heading);
    return text.length > 0 ? [{ rows: flowed(text) }] : [];
  });
}
