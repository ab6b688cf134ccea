import { isCore, isStored, type Display, type Field, type Schema } from '@redress/model';
import { displayOf } from '../displays/displays.js';
import { lookOf, type Look } from '../displays/looks.js';
import { defaultViewOf } from '../displays/views.js';
import { automaticLayout, automaticRows, standsAlone } from './automatic.js';
import { boxOf, formWidth, Grid, widthOf, type Box } from './boxes.js';
import { cellFor, columnsOf, isPlaceable, layoutKindOf } from './cells.js';
import { sectionsOf } from './sections.js';
import { fieldsIn, type Cell, type Layout, type Section } from './tree.js';

interface Shown {
  readonly field: Field;
  readonly display: Display;
  readonly look: Look;
}

const nowhere: Box = { left: 0, top: 0, right: 0, bottom: 0 };

const inOrder = (items: readonly Shown[], order: 'tabOrder' | 'pageOrder' | 'columnOrder'): number[] =>
  items.toSorted((a, b) => (a.look[order] ?? 0) - (b.look[order] ?? 0)).map(({ field }) => field.id);

const isOnToolbar = ({ field, look: { control } }: Shown) =>
  layoutKindOf(field) === 'control' && control !== undefined && control.length > 0 && !control.includes('button');

function canHold(parent: Field, child: Field): boolean {
  if (layoutKindOf(child) === 'page') return layoutKindOf(parent) === 'pageHolder';
  return (
    layoutKindOf(parent) === 'page' || (layoutKindOf(parent) === 'attachmentPool' && child.type.kind === 'attachment')
  );
}

/** The fields of one view, by their parents. */
class ViewReading {
  readonly #shown = new Map<number, Shown>();
  readonly #children = new Map<number | undefined, Shown[]>();

  constructor(
    private readonly schema: Schema,
    viewId: number,
  ) {
    for (const field of schema.fields) {
      const display = displayOf(field, viewId);
      if (display) this.#shown.set(field.id, { field, display, look: lookOf(display) });
    }
    for (const item of this.#shown.values()) {
      const parent = this.#isRooted(item) ? this.#parentOf(item)?.field.id : undefined;
      const siblings = this.#children.get(parent) ?? [];
      siblings.push(item);
      this.#children.set(parent, siblings);
    }
  }

  layout(): Layout {
    const toolbar = inOrder([...this.#shown.values()].filter(isOnToolbar), 'tabOrder');
    return { sections: this.#sectionsIn(undefined, formWidth), toolbar };
  }

  #parentOf({ field, look }: Shown): Shown | undefined {
    const parent = this.#shown.get(look.parent ?? 0);
    return parent && canHold(parent.field, field) ? parent : undefined;
  }

  /** False in a page without a holder, and in a circle of parents. Such fields go on the form itself. */
  #isRooted(item: Shown): boolean {
    const seen = new Set<Shown>();
    for (let at = item; !seen.has(at);) {
      seen.add(at);
      const parent = this.#parentOf(at);
      if (!parent) return layoutKindOf(at.field) !== 'page';
      at = parent;
    }
    return false;
  }

  #sectionsIn(parent: number | undefined, width: number): Section[] {
    const placed = (this.#children.get(parent) ?? [])
      .filter((item) => isPlaceable(item.field) && !isOnToolbar(item))
      .map(({ field, display, look }) => {
        const box = boxOf(display) ?? nowhere;
        return { field, look, box, hidden: display.hidden === true, cell: this.#cellOf(field, box) };
      });
    return sectionsOf(placed, new Grid(width));
  }

  #cellOf(field: Field, box: Box): Cell {
    const cell = cellFor(field);
    const children = this.#children.get(field.id) ?? [];
    switch (cell.kind) {
      case 'table': {
        const columns = columnsOf(this.schema, field.id);
        const shown = columns.flatMap(({ id }) => this.#shown.get(id) ?? []);
        const onNoView = columns.filter(({ displays }) => displays.length === 0).map(({ id }) => id);
        return { ...cell, columns: shown.length > 0 ? inOrder(shown, 'columnOrder') : onNoView };
      }
      case 'attachments':
        return { ...cell, attachments: inOrder(children, 'tabOrder') };
      case 'pages': {
        const ids = inOrder(children, 'pageOrder');
        return { ...cell, pages: ids.map((id) => ({ field: id, sections: this.#sectionsIn(id, widthOf(box)) })) };
      }
      default:
        return cell;
    }
  }
}

/** Just what the view has, for a designer. */
export const placedLayoutOf = (schema: Schema, viewId: number): Layout => new ViewReading(schema, viewId).layout();

/** Nobody could submit an entry without it. */
const isNeeded = (field: Field) => field.option === 'required' && !field.default && isStored(field);

/** A field that came from a Remedy server without a display was kept off the views on purpose. */
const awaitsPlace = (field: Field) =>
  field.displays.length === 0 &&
  isStored(field) &&
  !isCore(field) &&
  field.fileTime === undefined &&
  field.retained.length === 0;

function withUnplaced(layout: Layout, schema: Schema, unplaced: 'required' | 'optional'): Layout {
  const placed = new Set(fieldsIn(layout));
  const wanted = unplaced === 'required' ? isNeeded : awaitsPlace;
  const fields = schema.fields.filter((field) => !placed.has(field.id) && standsAlone(field) && wanted(field));
  if (fields.length === 0) return layout;
  const title = unplaced === 'required' ? 'Also required' : 'More fields';
  return { ...layout, sections: [...layout.sections, { title, unplaced, rows: automaticRows(schema, fields) }] };
}

export const withRequired = (layout: Layout, schema: Schema): Layout => withUnplaced(layout, schema, 'required');

/**
 * The form of a view, or of the default one. Required fields that it lacks, and new fields that no view has yet, follow
 * in `unplaced` sections. A schema without a view, or with an empty one, is laid out automatically.
 */
export function layoutOf(schema: Schema, viewId?: number): Layout {
  // The oldest files have displays, but no views.
  const id = viewId ?? defaultViewOf(schema)?.id ?? schema.fields.flatMap(({ displays }) => displays)[0]?.viewId;
  const placed = id === undefined ? undefined : placedLayoutOf(schema, id);
  if (!placed || placed.sections.length === 0) return automaticLayout(schema);
  return withUnplaced(withRequired(placed, schema), schema, 'optional');
}
