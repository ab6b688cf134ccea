import { findCell, withCellMoved, withoutFields, withSpan, type Direction } from '@redress/forms';
import type { KeyboardEvent } from 'react';
import { focusCanvas, focusProperties, type Arrangement } from './arrangement.js';

const directions: Partial<Record<string, Direction>> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'left',
  ArrowRight: 'right',
};

/** Whatever can be selected is a stop. This selects the one that is `step` away, in reading order. */
function visit({ currentTarget, target }: KeyboardEvent, step: number): void {
  const stops = [...currentTarget.querySelectorAll<HTMLElement>('[data-stop]')];
  const next = stops[Math.max(0, Math.min(stops.length - 1, stops.findIndex((stop) => stop === target) + step))];
  next?.focus();
}

function act(event: KeyboardEvent, { layout, selection, rearrange }: Arrangement): boolean {
  const direction = directions[event.key];
  const step = direction === 'up' || direction === 'left' ? -1 : 1;
  const cell = typeof selection === 'number' ? findCell(layout, selection)?.cell : undefined;

  if (direction && event.altKey) {
    if (cell) rearrange((it) => withCellMoved(it, cell.field, direction));
    focusCanvas();
  } else if (direction && event.shiftKey) {
    if (cell) rearrange((it) => withSpan(it, cell.field, cell.span + step), `span ${cell.field}`);
    focusCanvas();
  } else if (direction) visit(event, step);
  else if (event.key === 'Home' || event.key === 'End') visit(event, event.key === 'Home' ? -Infinity : Infinity);
  else if (event.key === 'Enter') focusProperties();
  else if (cell && (event.key === 'Delete' || event.key === 'Backspace')) {
    visit(event, -1);
    rearrange((it) => withoutFields(it, [cell.field]));
    focusCanvas();
  } else return false;
  return true;
}

export function onCanvasKey(event: KeyboardEvent, arrangement: Arrangement): void {
  if (act(event, arrangement)) event.preventDefault();
}
