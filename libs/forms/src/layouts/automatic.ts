import { coreFields, isPassword, reservedFields, type Field, type Schema } from '@redress/model';
import { cellFor, columnsOf, isPlaceable, layoutKindOf, naturalSpan } from './cells.js';
import { flow, gridColumns, type Cell, type Layout, type Row, type Section } from './tree.js';

const { shortDescription, status, assignedTo, submitter } = coreFields;
const leading: readonly number[] = [reservedFields.loginName, reservedFields.groupName, shortDescription, status];
const people: readonly number[] = [assignedTo, submitter];

const spanOf = (field: Field) =>
  isPassword(field) || field.id === reservedFields.groupList ? gridColumns / 2 : naturalSpan(field);

function rankOf(field: Field): number {
  if (leading.includes(field.id)) return leading.indexOf(field.id) - leading.length;
  if (field.type.kind === 'layout') return layoutKindOf(field) === 'control' ? 6 : 5;
  if (field.type.kind === 'diary') return 4;
  if (field.type.kind === 'attachment') return 3;
  if (spanOf(field) === gridColumns) return 2;
  return people.includes(field.id) ? 1 : 0;
}

/** The summary, short fields in pairs, long texts, attachments, diaries, tables and buttons. */
export function automaticRows(schema: Schema, fields: readonly Field[]): Row[] {
  const isNamed = fields.some(({ id }) => id === reservedFields.loginName || id === reservedFields.groupName);
  const cells = fields
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map((field): Cell => {
      // In a user or a group, field 8 is a longer name, and stands beside the short one.
      const cell = cellFor(field, isNamed && field.id === shortDescription ? gridColumns / 2 : spanOf(field));
      return cell.kind === 'table' ? { ...cell, columns: columnsOf(schema, field.id).map(({ id }) => id) } : cell;
    });
  return [
    ...flow(cells.filter(({ kind }) => kind !== 'button')),
    ...flow(cells.filter(({ kind }) => kind === 'button')),
  ];
}

/** Trim, pages and pools mean nothing without a view. */
export const standsAlone = (field: Field): boolean =>
  isPlaceable(field) && [undefined, 'table', 'control'].includes(layoutKindOf(field));

/** For a schema that has no view. */
export function automaticLayout(schema: Schema): Layout {
  const fields = schema.fields.filter(standsAlone);
  const own = fields.filter(({ option }) => option !== 'system');
  const system = fields.filter(({ option }) => option === 'system');
  const sections: Section[] = [
    { rows: automaticRows(schema, own) },
    { title: 'Record', rows: flow(system.map((field) => cellFor(field, gridColumns / 2))) },
  ];
  return { sections: sections.filter(({ rows }) => rows.length > 0), toolbar: [] };
}
