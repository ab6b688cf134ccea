import type { Field } from '@redress/model';
import type { Look } from '../displays/looks.js';
import { areaOf, heightOf, lineHeight, sharedArea, widthOf, type Box, type Grid } from './boxes.js';
import { naturalSpan } from './cells.js';
import { flow, gridColumns, type Cell, type Row } from './tree.js';

/** A field where a view has it. */
export interface Placed {
  readonly field: Field;
  readonly look: Look;
  readonly hidden: boolean;
  readonly box: Box;
  /** Its span is yet to be settled. */
  readonly cell: Cell;
}

const half = gridColumns / 2;
const mostInRow = 4;
/** 400 pixels. */
const wideBox = 40_000;

export const byReadingOrder = (a: Placed, b: Placed): number => a.box.top - b.box.top || a.box.left - b.box.left;

/** Boxes whose tops are within half a line of each other, from left to right. */
export function linesOf(items: readonly Placed[]): Placed[][] {
  const lines: { top: number; items: Placed[] }[] = [];
  for (const item of items.toSorted(byReadingOrder)) {
    const last = lines.at(-1);
    if (last && item.box.top - last.top <= lineHeight / 2) last.items.push(item);
    else lines.push({ top: item.box.top, items: [item] });
  }
  return lines.map((line) => line.items.sort((a, b) => a.box.left - b.box.left));
}

/** Those that lie on top of another. Visible fields keep their place before hidden ones, and older before newer. */
export function piledAmong(items: readonly Placed[]): Set<Placed> {
  const covers = ({ box: a }: Placed, { box: b }: Placed) => sharedArea(a, b) > Math.min(areaOf(a), areaOf(b)) / 4;
  const ranked = items.toSorted((a, b) => Number(a.hidden) - Number(b.hidden) || a.field.id - b.field.id);
  return new Set(ranked.filter((item, at) => ranked.some((other, rank) => rank < at && covers(item, other))));
}

const isTall = ({ look, box }: Placed) => (look.rows ?? 1) > 1 && heightOf(box) > lineHeight * 1.5;

/** Tables, pages and the like are cramped beside anything else. */
export const needsRow = ({ field, cell }: Placed) =>
  field.type.kind === 'diary' || (field.type.kind === 'layout' && cell.kind !== 'button' && cell.kind !== 'text');

function spanAlone(item: Placed): number {
  if (item.field.type.kind === 'layout') return naturalSpan(item.field);
  const isWideText = item.field.type.kind === 'character' && (isTall(item) || widthOf(item.box) >= wideBox);
  return isWideText || needsRow(item) ? gridColumns : half;
}

/** For fields whose boxes say nothing of where they belong. */
export const flowed = (items: readonly Placed[]): Row[] =>
  flow(items.map((item) => ({ ...item.cell, span: spanAlone(item) })));

/** Buttons keep their width, and the others share the rest evenly, so that columns line up from row to row. */
function evenRow(items: readonly Placed[]): Row {
  const buttons = items.filter(({ cell }) => cell.kind === 'button');
  const free = buttons.reduce((left, item) => left - spanAlone(item), gridColumns);
  const share = Math.floor(free / Math.max(1, items.length - buttons.length));
  return items.map((item) => {
    const ownWidth = buttons.includes(item) || items.length - buttons.length === 1;
    return { ...item.cell, span: ownWidth ? Math.min(spanAlone(item), share) : share };
  });
}

function evenRows(items: readonly Placed[]): Row[] {
  if (items.every(({ cell }) => cell.kind === 'button')) return flowed(items);
  const count = Math.ceil(items.length / mostInRow);
  const size = Math.ceil(items.length / count);
  return Array.from({ length: count }, (_, at) => evenRow(items.slice(at * size, (at + 1) * size)));
}

/** A line that was drawn on the grid is kept exactly. */
export function rowOnGrid(line: readonly Placed[], grid: Grid): Row | undefined {
  const row = line.map(({ cell, box }) => ({ ...cell, span: grid.spanOf(box) ?? Infinity }));
  return row.reduce((sum, { span }) => sum + span, 0) <= gridColumns ? row : undefined;
}

/** A short field that has a line to itself, and was not put on the grid so. */
export const isLone = ([only, ...others]: readonly Placed[], grid: Grid): boolean =>
  only?.cell.kind === 'field' &&
  others.length === 0 &&
  !only.hidden &&
  spanAlone(only) === half &&
  !rowOnGrid([only], grid);

/** Hidden fields follow the line, so that they leave no gap in it. */
export function rowsOfLine(line: readonly Placed[], grid: Grid): Row[] {
  const exact = rowOnGrid(line, grid);
  if (exact) return [exact];
  const visible = line.filter(({ hidden }) => !hidden);
  return [
    ...evenRows(visible.filter((item) => !needsRow(item))),
    ...flowed(visible.filter(needsRow)),
    ...flowed(line.filter(({ hidden }) => hidden)),
  ];
}
