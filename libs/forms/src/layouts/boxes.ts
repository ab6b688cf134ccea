import type { Display, Point } from '@redress/model';
import { gridColumns } from './tree.js';

/** In hundredths of a pixel, from the corner of the parent. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const lineHeight = 2100;
export const formWidth = 97_000;
/** The oldest files give only a corner. */
const usualWidth = 20_000;

export function boxOf({ bounds = [] }: Display): Box | undefined {
  const [first, second] = bounds;
  if (!first) return undefined;
  const { x, y } = second ?? { x: first.x + usualWidth, y: first.y + lineHeight };
  const [left, right] = [Math.min(first.x, x), Math.max(first.x, x)];
  return { left, right, top: Math.min(first.y, y), bottom: Math.max(first.y, y) };
}

export const cornersOf = ({ left, top, right, bottom }: Box): Point[] => [
  { x: left, y: top },
  { x: right, y: bottom },
];

export const widthOf = ({ left, right }: Box): number => right - left;
export const heightOf = ({ top, bottom }: Box): number => bottom - top;
export const areaOf = (box: Box): number => widthOf(box) * heightOf(box);

export const sharedArea = (a: Box, b: Box): number =>
  Math.max(0, Math.min(a.right, b.right) - Math.max(a.left, b.left)) *
  Math.max(0, Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top));

const guttersInColumn = 8;

/** The twelve columns of a form or a page. Each is seven units wide, after a gutter of one. */
export class Grid {
  readonly #gutter: number;

  constructor(width: number) {
    this.#gutter = Math.max(1, Math.floor(width / (gridColumns * guttersInColumn + 1)));
  }

  edges(column: number, span: number): Pick<Box, 'left' | 'right'> {
    const pitch = this.#gutter * guttersInColumn;
    return { left: column * pitch + this.#gutter, right: (column + span) * pitch };
  }

  /** Undefined unless both sides of the box lie exactly on the grid. */
  spanOf({ left, right }: Box): number | undefined {
    const pitch = this.#gutter * guttersInColumn;
    const [first, end] = [(left - this.#gutter) / pitch, right / pitch];
    return Number.isInteger(first) && Number.isInteger(end) && first >= 0 && end <= gridColumns
      ? end - first
      : undefined;
  }
}
