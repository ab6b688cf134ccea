import {
  besideIfRoom,
  cellFor,
  columnsOf,
  endOf,
  findCell,
  holderOf,
  layoutKindOf,
  lookOf,
  onForm,
  type Cell,
  type Layout,
  type Place,
  type SectionPlace,
} from '@redress/forms';
import type { Field, Schema } from '@redress/model';
import { flushSync } from 'react-dom';
import type { Change } from '../../../ui/undo.js';

/** A field's id, or a section. */
export type Selection = number | SectionPlace | undefined;

/** What the canvas and the panels beside it work on. */
export interface Arrangement {
  readonly schema: Schema;
  readonly viewId: number | undefined;
  readonly layout: Layout;
  readonly rearrange: Change<Layout>;
  readonly selection: Selection;
  readonly select: (selection: Selection) => void;
}

/** Where something goes that is added by a click: after what is selected, or else at the end of the first section. */
export function placeAfter({ layout, selection }: Arrangement, cell?: Cell): Place {
  const rowAfter = (): Place => {
    if (typeof selection === 'object') return endOf(layout, selection.page, selection.section);
    if (selection !== undefined && holderOf(layout, selection)) return endOf(layout, selection);
    const found = selection === undefined ? undefined : findCell(layout, selection);
    return found ? { page: found.page, section: found.section, row: found.row + 1 } : endOf(layout, onForm, 0);
  };
  return cell ? besideIfRoom(layout, rowAfter(), cell) : rowAfter();
}

/** For a field that comes onto a view. It brings its columns, and what it holds on other views and this one lacks. */
export function filledCell(schema: Schema, field: Field, placed: readonly number[]): Cell {
  const cell = cellFor(field);
  const held = schema.fields.filter(
    ({ id, displays }) => !placed.includes(id) && displays.some((display) => lookOf(display).parent === field.id),
  );
  if (cell.kind === 'table') return { ...cell, columns: columnsOf(schema, field.id).map(({ id }) => id) };
  if (cell.kind === 'attachments') return { ...cell, attachments: held.map(({ id }) => id) };
  if (cell.kind !== 'pages') return cell;
  const pages = held.filter((it) => layoutKindOf(it) === 'page');
  return { ...cell, pages: pages.map(({ id }) => ({ field: id, sections: [] })) };
}

/** Once what has just been changed is drawn. */
export function focusSoon(selector: string): void {
  // Waiting for the next frame would let a quick key press go to the wrong place.
  void Promise.resolve().then(() => {
    flushSync(() => undefined);
    const element = document.querySelector<HTMLElement>(selector);
    element?.focus();
    if (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement) element.select();
  });
}

export const focusCanvas = (): void => focusSoon('[data-stop][tabindex="0"]');
export const focusProperties = (): void => focusSoon('[data-properties] :is(input, textarea, [role=slider])');
