import { Checkbox } from '@mantine/core';
import { coreFields, textIn, type Field } from '@redress/model';
import { memo, type MouseEvent } from 'react';
import { Link } from 'wouter';
import { ValueText } from '../fields/value-text.js';
import { paths } from '../paths.js';
import type { Row } from './entry-pages.js';
import classes from './entry-table.module.css';

interface TableRowProps {
  readonly id: string;
  readonly schema: string;
  readonly index: number;
  /** Unset while it is being fetched. */
  readonly row: Row | undefined;
  readonly fields: readonly Field[];
  readonly title: Field | undefined;
  readonly current: boolean;
  /** Unset where rows cannot be selected. */
  readonly selected: boolean | undefined;
  readonly onOpen: (index: number) => void;
  readonly onToggle: (index: number, range: boolean) => void;
}

const isPlainClick = ({ ctrlKey, metaKey, shiftKey, altKey }: MouseEvent) =>
  !(ctrlKey || metaKey || shiftKey || altKey);

export const TableRow = memo(function TableRow(props: TableRowProps) {
  const { index, row, fields, title, selected, onOpen, onToggle } = props;
  const shared = { id: props.id, role: 'row', 'aria-rowindex': index + 2, className: classes.row };
  if (!row) {
    return (
      <div {...shared}>
        <div role="gridcell" aria-label="Loading" className={classes.awaited} />
      </div>
    );
  }

  const follow = (event: MouseEvent) => {
    event.stopPropagation();
    if (!isPlainClick(event)) return;
    event.preventDefault();
    onOpen(index);
  };
  const toggle = (event: MouseEvent) => {
    event.stopPropagation();
    onToggle(index, event.shiftKey);
  };

  return (
    <div
      {...shared}
      aria-selected={selected}
      data-current={props.current || undefined}
      data-gone={row.gone || undefined}
      onClick={(event) => isPlainClick(event) && !getSelection()?.toString() && onOpen(index)}
    >
      {selected !== undefined && (
        <div role="gridcell" className={classes.check} onClick={toggle}>
          <Checkbox size="xs" radius="sm" aria-label={`Select ${row.id}`} tabIndex={-1} checked={selected} readOnly />
        </div>
      )}
      {fields.map((field) => {
        const value = row.values.get(String(field.id)) ?? null;
        const [text, isId] = [textIn(value), field.id === coreFields.entryId];
        const role = field === title ? 'title' : isId ? 'id' : undefined;
        return (
          <div
            key={field.id}
            role="gridcell"
            className={classes.cell}
            data-role={role}
            data-kind={field.type.kind}
            data-empty={(!value && !role) || undefined}
            title={text?.slice(0, 500)}
          >
            {role ? (
              <Link href={paths.entry(props.schema, row.id)} tabIndex={-1} onClick={follow}>
                {text?.slice(0, 500) || (value && !isId ? <ValueText value={value} field={field} /> : row.id)}
              </Link>
            ) : (
              <ValueText value={value} field={field} />
            )}
          </div>
        );
      })}
    </div>
  );
});
