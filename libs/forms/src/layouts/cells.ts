import { coreFields, type Field, type LayoutKind, type Schema } from '@redress/model';
import { gridColumns, type Cell } from './tree.js';

const longestShortText = 255;
const buttonSpan = 2;

export const layoutKindOf = ({ type }: Field): LayoutKind | undefined =>
  type.kind === 'layout' ? type.layout : undefined;

/** Whether it can be a cell. Pages and columns stand only in their holders and tables. */
export const isPlaceable = (field: Field): boolean =>
  field.id !== coreFields.statusHistory && layoutKindOf(field) !== 'page' && layoutKindOf(field) !== 'column';

export const columnsOf = (schema: Schema, table: number): Field[] =>
  schema.fields.filter(({ type }) => type.kind === 'layout' && type.column?.table === table);

/** The width that suits a field if nothing else is known. */
export function naturalSpan({ id, type }: Field): number {
  if (type.kind === 'layout') return type.layout === 'control' ? buttonSpan : gridColumns;
  const isLong = type.kind === 'character' && !type.menu && (type.maxLength ?? Infinity) > longestShortText;
  return isLong || type.kind === 'diary' || id === coreFields.shortDescription ? gridColumns : gridColumns / 2;
}

/** A cell of the kind that the field calls for, with nothing in it. */
export function cellFor(field: Field, span = naturalSpan(field)): Cell {
  const place = { field: field.id, span };
  switch (layoutKindOf(field)) {
    case 'control':
      return { kind: 'button', ...place };
    case 'trim':
      return { kind: 'text', ...place };
    case 'table':
      return { kind: 'table', ...place, columns: [] };
    case 'attachmentPool':
      return { kind: 'attachments', ...place, attachments: [] };
    case 'pageHolder':
      return { kind: 'pages', ...place, pages: [] };
    default:
      return { kind: 'field', ...place };
  }
}
