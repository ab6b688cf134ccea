import type { Place } from '@redress/forms';

/** A place, and the line on the screen that shows it. */
export interface DropTarget {
  readonly place: Place;
  readonly line: { readonly left: number; readonly top: number; readonly width: number; readonly height: number };
}

const thickness = 3;
/** The share of a row's height, at its top and its bottom, that means a row of its own. */
const rim = 0.25;
const widestRim = 18;

const childrenOf = (parent: Element, selector: string) =>
  Array.from(parent.querySelectorAll(`:scope > ${selector}`), (element) => ({
    element,
    box: element.getBoundingClientRect(),
  }));

/** The index of the first that reaches below `y`, or else of the last. */
const indexAt = (children: readonly { box: DOMRect }[], y: number) => {
  const at = children.findIndex(({ box }) => y <= box.bottom + 4);
  return at < 0 ? children.length - 1 : at;
};

const across = ({ left, width }: DOMRect, top: number) => ({ left, width, top: top - 1, height: thickness });

/** Reads the canvas as it is drawn: surfaces hold sections, which hold rows, which hold cells. */
export function dropTargetAt(x: number, y: number): DropTarget | undefined {
  const surface = document.elementsFromPoint(x, y).find((element) => element.matches('[data-surface]'));
  if (!surface) return undefined;
  const page = Number(surface.getAttribute('data-surface'));
  const sections = childrenOf(surface, '[data-section]');
  const section = indexAt(sections, y);
  const within = sections[section];
  if (!within) return undefined;

  const rows = childrenOf(within.element, '[data-row]');
  const row = indexAt(rows, y);
  const found = rows[row];
  if (!found) return { place: { page, section, row: 0 }, line: across(within.box, within.box.bottom) };

  const { box } = found;
  const edge = Math.min(widestRim, box.height * rim);
  if (y < box.top + edge) return { place: { page, section, row }, line: across(box, box.top) };
  if (y > box.bottom - edge) return { place: { page, section, row: row + 1 }, line: across(box, box.bottom) };

  const cells = childrenOf(found.element, '[data-cell]');
  const column = cells.filter((cell) => x > cell.box.left + cell.box.width / 2).length;
  const left = cells[column - 1]?.box.right ?? box.left;
  return { place: { page, section, row, column }, line: { left, top: box.top, width: thickness, height: box.height } };
}
