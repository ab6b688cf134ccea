import { lookOf, mapSurfaces, withLook, type Cell, type Layout } from '@redress/forms';
import type { Field } from '@redress/model';
import { withDefinition, type Design } from './design.js';

type NewId = (id: number) => number;

function inField(field: Field, newId: NewId): Field {
  const { type } = field;
  const column = type.kind === 'layout' ? type.column : undefined;
  return {
    ...field,
    id: newId(field.id),
    type: type.kind === 'layout' && column ? { ...type, column: { ...column, table: newId(column.table) } } : type,
    displays: field.displays.map((display) => {
      const { parent = 0 } = lookOf(display);
      return newId(parent) === parent ? display : withLook(display, { parent: newId(parent) });
    }),
  };
}

function inLayout(layout: Layout, newId: NewId): Layout {
  const inCell = (cell: Cell): Cell => {
    const field = newId(cell.field);
    if (cell.kind === 'table') return { ...cell, field, columns: cell.columns.map(newId) };
    if (cell.kind === 'attachments') return { ...cell, field, attachments: cell.attachments.map(newId) };
    if (cell.kind !== 'pages') return { ...cell, field };
    return { ...cell, field, pages: cell.pages.map((page) => ({ ...page, field: newId(page.field) })) };
  };
  const { sections } = mapSurfaces(layout, (each) =>
    each.map((section) => ({ ...section, rows: section.rows.map((row) => row.map(inCell)) })),
  );
  return { sections, toolbar: layout.toolbar.map(newId) };
}

/** Gives another id to a field that is not saved yet. */
export function renumbered(design: Design, from: number, to: number): Design {
  const newId: NewId = (id) => (id === from ? to : id);
  const inPart = <Part extends { field: number }>(part: Part) => ({ ...part, field: newId(part.field) });
  const { name, indexes, listFields, sort } = design.definition;
  const ownTables = design.fields.filter(({ type }) => type.kind === 'layout' && type.table?.schema === name);
  const inOwnColumn = (field: Field): Field => {
    const { type } = field;
    if (type.kind !== 'layout' || !type.column || !ownTables.some(({ id }) => id === type.column?.table)) return field;
    return { ...field, type: { ...type, column: inPart(type.column) } };
  };
  return {
    ...withDefinition(design, {
      indexes: indexes.map((index) => ({ ...index, fields: index.fields.map(newId) })),
      listFields: listFields.map(inPart),
      sort: sort.map(inPart),
    }),
    fields: design.fields.map((field) => inField(inOwnColumn(field), newId)),
    layouts: new Map(Array.from(design.layouts, ([viewId, layout]) => [viewId, inLayout(layout, newId)])),
    conditions: new Map(Array.from(design.conditions, ([id, text]) => [newId(id), text])),
  };
}
