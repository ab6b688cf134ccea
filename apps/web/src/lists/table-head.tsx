import { UnstyledButton } from '@mantine/core';
import { labelOf } from '@redress/forms';
import type { Field, SortKey } from '@redress/model';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import { useState, type DragEvent, type ReactNode } from 'react';
import { withMoved } from '../ui/reordering.js';
import { isListable, sortAfterClick } from './columns.js';
import classes from './entry-table.module.css';
import { weightColumn } from './weight.js';

export interface HeadActions {
  /** Empty means the schema's own order. */
  readonly sort: readonly SortKey[];
  readonly onSort?: (sort: SortKey[]) => void;
  /** Lets headings be dragged into another order. */
  readonly onColumns?: (columns: number[]) => void;
  /** A control beside a heading. */
  readonly filterFor?: (field: Field) => ReactNode;
}

interface TableHeadProps extends HeadActions {
  readonly fields: readonly Field[];
  readonly schemaSort: readonly SortKey[];
  readonly selectAll: ReactNode;
}

export function TableHead({ fields, sort, schemaSort, onSort, onColumns, filterFor, selectAll }: TableHeadProps) {
  const [dragged, setDragged] = useState<number>();
  const order = sort.length > 0 ? sort : schemaSort;
  const ids = fields.filter((field) => field !== weightColumn).map(({ id }) => id);

  const dragging = (at: number) => ({
    draggable: true,
    onDragStart: () => setDragged(at),
    onDragEnd: () => setDragged(undefined),
    onDragOver: (event: DragEvent) => dragged !== undefined && event.preventDefault(),
    onDrop: () => dragged !== undefined && dragged !== at && onColumns?.(withMoved(ids, dragged, at)),
  });

  function clicked(field: number, adding: boolean) {
    const [own] = schemaSort;
    const reversesOwn = sort.length === 0 && own?.field === field;
    onSort?.(reversesOwn ? [{ field, descending: !own.descending }] : sortAfterClick(sort, field, adding));
  }

  return (
    <div role="row" aria-rowindex={1} className={classes.head}>
      {selectAll}
      {fields.map((field, at) => {
        const rank = order.findIndex((key) => key.field === field.id);
        const direction = order[rank] && (order[rank].descending ? 'descending' : 'ascending');
        const Arrow = direction === 'descending' ? IconArrowDown : IconArrowUp;
        const heading = (
          <>
            <span className={classes.clipped}>{labelOf(field)}</span>
            {direction && <Arrow size={14} />}
            {direction && order.length > 1 && <small aria-hidden>{rank + 1}</small>}
          </>
        );
        return (
          <div
            key={field.id}
            role="columnheader"
            aria-sort={direction}
            className={classes.heading}
            data-kind={field.type.kind}
            data-dragged={dragged === at || undefined}
            {...(onColumns && field !== weightColumn && dragging(at))}
          >
            {onSort && isListable(field) ? (
              <UnstyledButton
                className={classes.sorter}
                title="Click to sort. With Shift, to sort by this as well"
                onClick={({ shiftKey }) => clicked(field.id, shiftKey)}
              >
                {heading}
              </UnstyledButton>
            ) : (
              <span className={classes.sorter}>{heading}</span>
            )}
            {filterFor?.(field)}
          </div>
        );
      })}
    </div>
  );
}
