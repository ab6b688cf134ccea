import type { Display, Schema } from '@redress/model';
import { displayOf, newDisplay } from '../displays/displays.js';
import { lookOf, withLook, type Look } from '../displays/looks.js';
import { cornersOf, formWidth, Grid, lineHeight, type Box } from './boxes.js';
import { flow, gridColumns, type Cell, type Layout, type Row, type Section } from './tree.js';

const gap = 800;
const tabsHeight = 3000;
const listHeight = 12_000;
const mostRows = 100;
/** The boxes of the label, the data and the buttons inside a field's own. They do not fit a new one. */
const innerBoxes: readonly number[] = [21, 65, 66, 151];

/** A form or a page. */
interface Surface {
  readonly parent: number;
  readonly grid: Grid;
}

class Drawing {
  readonly displays = new Map<number, Display>();
  #tabOrder = 0;

  constructor(
    private readonly schema: Schema,
    private readonly viewId: number,
  ) {}

  /** Gives the height that they take. */
  sections(sections: readonly Section[], surface: Surface): number {
    let top = gap;
    for (const section of sections) {
      if (!section.unplaced && section.rows.some((row) => row.length > 0)) top = this.#section(section, surface, top);
    }
    return top;
  }

  toolbar(ids: readonly number[]): void {
    for (const id of ids) {
      const others = this.#lookOf(id).control?.filter((where) => where !== 'button') ?? [];
      this.#put(id, undefined, { parent: 0, control: others.length > 0 ? others : ['toolbar'] });
    }
  }

  #section({ title = '', heading, frame, rows }: Section, surface: Surface, start: number): number {
    const { parent, grid } = surface;
    const across = grid.edges(0, gridColumns);
    let top = start + gap;
    const isHeaded = heading !== undefined && title !== '';
    if (isHeaded) {
      const look = { parent, trim: 'text', trimText: title, section: null } as const;
      this.#put(heading, { ...across, top, bottom: top + lineHeight }, look);
      top += lineHeight + gap;
    }
    for (const [at, row] of rows.flatMap(flow).entries()) {
      top = this.#row(row, surface, top, at === 0 && !isHeaded ? title : undefined) + gap;
    }
    if (frame !== undefined) this.#frame(frame, parent, { ...across, top: start, bottom: top });
    return top + gap;
  }

  #frame(id: number, parent: number, around: Box): void {
    const isLine = this.#lookOf(id).trim === 'line';
    const box = isLine ? { ...around, bottom: around.top } : around;
    const { left, top, right, bottom } = box;
    const upper = cornersOf({ left, top, right, bottom: top });
    const outline = isLine ? upper : [...upper, { x: right, y: bottom }, { x: left, y: bottom }];
    this.#put(id, box, { parent, trim: isLine ? 'line' : 'shape', outline });
  }

  /** Gives its lower edge. */
  #row(row: Row, { parent, grid }: Surface, top: number, section: string | undefined): number {
    let column = 0;
    let lowest = top;
    for (const cell of row) {
      const edges = grid.edges(column, cell.span);
      const look: Look = {
        parent,
        tabOrder: ++this.#tabOrder,
        section: column === 0 ? section : undefined,
        ...this.#kindOf(cell),
      };
      const bottom = top + this.#inside(cell, edges.right - edges.left);
      this.#put(cell.field, { ...edges, top, bottom }, look);
      column += cell.span;
      lowest = Math.max(lowest, bottom);
    }
    return lowest;
  }

  #kindOf({ kind, field }: Cell): Look {
    if (kind === 'text') return { trim: 'text' };
    return kind === 'button' ? { control: ['button', ...(this.#lookOf(field).control ?? [])] } : {};
  }

  /** Draws what a cell holds, and gives the cell's height. */
  #inside(cell: Cell, width: number): number {
    switch (cell.kind) {
      case 'table':
        cell.columns.forEach((id, at) => this.#put(id, undefined, { columnOrder: at + 1 }));
        return listHeight;
      case 'attachments':
        for (const id of cell.attachments) this.#put(id, undefined, { parent: cell.field });
        return listHeight;
      case 'pages': {
        const grid = new Grid(width);
        const heights = cell.pages.map(({ field, sections }) => this.sections(sections, { parent: field, grid }));
        const bottom = tabsHeight + Math.max(lineHeight, ...heights);
        const box = { left: 0, top: tabsHeight, right: width, bottom };
        cell.pages.forEach(({ field }, at) => this.#put(field, box, { parent: cell.field, pageOrder: at }));
        return bottom;
      }
      default:
        return lineHeight * Math.min(mostRows, Math.max(1, this.#lookOf(cell.field).rows ?? 1));
    }
  }

  #lookOf(id: number): Look {
    const field = this.schema.find(id);
    return lookOf(field && displayOf(field, this.viewId));
  }

  #put(id: number, box: Box | undefined, look: Look): void {
    const field = this.schema.find(id);
    if (!field) return;
    const { bounds, properties, ...before } = displayOf(field, this.viewId) ?? newDisplay(this.viewId);
    const display = {
      ...before,
      ...(box && { bounds: cornersOf(box) }),
      properties: properties.filter((property) => !innerBoxes.includes(property.id)),
    };
    const tabOrder = look.tabOrder ?? ++this.#tabOrder;
    this.displays.set(id, withLook(display, { section: undefined, ...look, tabOrder }));
  }
}

/**
 * The display of each field that the layout places, by field id; all others are off the view. What the fields'
 * present displays say of other things than their places is kept. Empty and `unplaced` sections are left out.
 */
export function displaysFor(layout: Layout, schema: Schema, viewId: number): Map<number, Display> {
  const drawing = new Drawing(schema, viewId);
  drawing.sections(layout.sections, { parent: 0, grid: new Grid(formWidth) });
  drawing.toolbar(layout.toolbar);
  return drawing.displays;
}
