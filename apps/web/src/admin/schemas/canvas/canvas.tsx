import { useDroppable } from '@dnd-kit/core';
import { VisuallyHidden } from '@mantine/core';
import {
  fieldsIn,
  findCell,
  gridColumns,
  isHidden,
  labelOf,
  onForm,
  sectionsOn,
  withCellAt,
  withSpan,
  type Cell,
  type Page,
  type Section,
} from '@redress/forms';
import { useEffect, useId, useState, type PointerEvent } from 'react';
import type { Arrangement, Selection } from './arrangement.js';
import { onCanvasKey } from './canvas-keys.js';
import classes from './canvas.module.css';
import { CellFace, descriptionOf } from './cell-face.js';
import { useCargo } from './dragging.js';

interface On {
  readonly on: Arrangement;
}

const keyOf = (selection: Selection) =>
  typeof selection === 'object' ? `${selection.page} ${selection.section}` : selection;

/** The canvas is one stop for the Tab key: what is selected, or else the first section. */
function stop({ selection, select }: Arrangement, own: Selection) {
  const choose = () => select(own);
  return {
    type: 'button',
    'data-stop': true,
    'aria-pressed': keyOf(selection) === keyOf(own),
    tabIndex: keyOf(selection ?? { page: onForm, section: 0 }) === keyOf(own) ? 0 : -1,
    onFocus: choose,
    onClick: choose,
  } as const;
}

const labelIn = ({ schema, viewId }: Arrangement, id: number) => {
  const field = schema.find(id);
  return field ? labelOf(field, viewId) : '';
};

function Pages({ on, pages }: On & { pages: readonly Page[] }) {
  const { selection } = on;
  const selected = typeof selection === 'object' ? selection.page : selection;
  const holding = pages.find(
    ({ field, sections }) =>
      selected !== undefined && [field, ...fieldsIn({ sections, toolbar: [] })].includes(selected),
  );
  const [last, setLast] = useState<number>();
  if (holding && holding.field !== last) setLast(holding.field);
  const open = holding ?? pages.find(({ field }) => field === last) ?? pages[0];
  return (
    <div className={classes.pages}>
      <div className={classes.tabs}>
        {pages.map((page) => (
          <button key={page.field} {...stop(on, page.field)} data-open={page === open || undefined}>
            {labelIn(on, page.field)}
          </button>
        ))}
      </div>
      {open && <Surface on={on} page={open.field} sections={open.sections} />}
    </div>
  );
}

function CellView({ on, cell }: On & { cell: Cell }) {
  const { schema, viewId, rearrange, select } = on;
  const field = schema.find(cell.field);
  const label = labelIn(on, cell.field);
  const cargo = useCargo(`cell ${cell.field}`, label, (place) => {
    rearrange((layout) => withCellAt(layout, cell, place));
    select(cell.field);
  });
  /** The width while its edge is held. */
  const [held, setHeld] = useState<number>();
  const stretch = ({ currentTarget, clientX }: PointerEvent) => {
    const [own, row] = ['[data-cell]', '[data-row]'].map((it) => currentTarget.closest(it)?.getBoundingClientRect());
    if (!own || !row) return;
    setHeld(Math.max(1, Math.min(gridColumns, Math.round(((clientX - own.left) / row.width) * gridColumns))));
  };
  if (!field) return null;

  return (
    <div
      data-cell
      data-kind={cell.kind}
      data-hidden={isHidden(field, viewId) || undefined}
      className={classes.cell}
      style={{ width: `${((held ?? cell.span) / gridColumns) * 100}%`, flexShrink: held ? 0 : 1 }}
    >
      <button
        {...stop(on, cell.field)}
        {...cargo}
        className={classes.face}
        aria-description={descriptionOf(field, viewId)}
      >
        <CellFace cell={cell} field={field} schema={schema} viewId={viewId} />
      </button>
      {cell.kind === 'pages' && <Pages on={on} pages={cell.pages} />}
      <div
        data-edge
        className={classes.edge}
        onPointerDown={({ currentTarget, pointerId }) => {
          currentTarget.setPointerCapture(pointerId);
          setHeld(cell.span);
          select(cell.field);
        }}
        onPointerMove={held ? stretch : undefined}
        onPointerUp={() => held && rearrange((layout) => withSpan(layout, cell.field, held))}
        onLostPointerCapture={() => setHeld(undefined)}
      />
    </div>
  );
}

const blank: readonly Section[] = [{ rows: [] }];

const Surface = ({ on, page, sections }: On & { page: number; sections: readonly Section[] }) => (
  <div data-surface={page} className={classes.surface}>
    {(sections.length > 0 ? sections : blank).map(({ title, rows }, section) => (
      <div key={section} data-section>
        {(page === onForm || sections.length > 1 || title) && (
          <button {...stop(on, { page, section })} className={classes.heading} data-untitled={!title || undefined}>
            {title || 'Section without a title'}
          </button>
        )}
        {rows.map((row, at) => (
          <div key={at} data-row className={classes.row}>
            {row.map((cell) => (
              <CellView key={cell.field} on={on} cell={cell} />
            ))}
          </div>
        ))}
        {rows.length === 0 && <div className={classes.vacant}>Drop fields here</div>}
      </div>
    ))}
  </div>
);

function whereIs(on: Arrangement): string {
  const found = typeof on.selection === 'number' ? findCell(on.layout, on.selection) : undefined;
  if (!found) return '';
  const { cell, page, section, row, column } = found;
  const within = sectionsOn(on.layout, page)[section]?.title || `section ${section + 1}`;
  return `Row ${row + 1} of ${within}, place ${column + 1}, ${cell.span} of ${gridColumns} columns wide`;
}

/** A layout as the form shows it, whose parts are selected, dragged and stretched. It goes inside `Dragging`. */
export function Canvas({ on }: On) {
  // Being over it is what makes a drag scroll it.
  const { setNodeRef, node } = useDroppable({ id: 'canvas' });
  const hint = useId();
  const selected = keyOf(on.selection);
  useEffect(() => {
    // Under a pointer that may be starting a drag, nothing must move.
    const element = node.current?.querySelector('[aria-pressed=true]:not(:hover)');
    if (!node.current?.querySelector('[data-edge]:hover')) element?.scrollIntoView({ block: 'nearest' });
  }, [selected, node]);

  return (
    <div className={classes.canvas}>
      <div
        ref={setNodeRef}
        role="group"
        aria-label="Form canvas"
        aria-describedby={hint}
        className={classes.sheet}
        onKeyDown={(event) => onCanvasKey(event, on)}
      >
        {on.layout.toolbar.length > 0 && (
          <div className={classes.toolbar}>
            {on.layout.toolbar.map((id) => (
              <button key={id} {...stop(on, id)}>
                {labelIn(on, id)}
              </button>
            ))}
          </div>
        )}
        <Surface on={on} page={onForm} sections={on.layout.sections} />
      </div>
      <VisuallyHidden id={hint}>
        Arrow keys select. With Alt they move, and with Shift they resize. Enter goes to the properties.
      </VisuallyHidden>
      <VisuallyHidden role="status">{whereIs(on)}</VisuallyHidden>
    </div>
  );
}
