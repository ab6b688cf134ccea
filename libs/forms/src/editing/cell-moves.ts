import { flow, gridColumns, type Cell, type Layout, type Row } from '../layouts/tree.js';
import { endOf, findCell, holderOf, mapRows, sectionsOn, withSections, type FoundCell, type Place } from './places.js';

export type Direction = 'up' | 'down' | 'left' | 'right';

/** A cell is made no narrower to make room for another. */
const narrowest = 3;
/** Holds a moving cell's old place, so that the new one's numbers stay true. */
const gap: Cell = { kind: 'field', field: -1, span: 0 };

const spanOf = (row: Row) => row.reduce((sum, { span }) => sum + span, 0);

/** In a row that is too full, the cells that may give way share what is left. Failing that, the row wraps. */
function fitted(row: Row, keepsSpan: (cell: Cell) => boolean): Row[] {
  if (spanOf(row) <= gridColumns) return [row];
  const givesWay = (cell: Cell) => cell.span > narrowest && !keepsSpan(cell);
  const free = gridColumns - spanOf(row.filter((cell) => !givesWay(cell)));
  const share = Math.floor(free / Math.max(1, row.filter(givesWay).length));
  return flow(share < narrowest ? row : row.map((cell) => (givesWay(cell) ? { ...cell, span: share } : cell)));
}

/** Replaces the cell of the same field. */
export const withCell = (layout: Layout, cell: Cell): Layout =>
  mapRows(layout, (row) =>
    fitted(
      row.map((each) => (each.field === cell.field ? cell : each)),
      (each) => each === cell,
    ),
  );

export function withSpan(layout: Layout, field: number, span: number): Layout {
  const cell = findCell(layout, field)?.cell;
  const allowed = Math.max(1, Math.min(gridColumns, span));
  return cell && cell.span !== allowed ? withCell(layout, { ...cell, span: allowed }) : layout;
}

/** Takes fields off, wherever they stand, with all that they hold. Sections and pages stay, even if empty. */
export function withoutFields(layout: Layout, ids: readonly number[]): Layout {
  const stays = (id: number) => !ids.includes(id);
  const inside = (cell: Cell): Cell => {
    if (cell.kind === 'table') return { ...cell, columns: cell.columns.filter(stays) };
    if (cell.kind === 'attachments') return { ...cell, attachments: cell.attachments.filter(stays) };
    return cell.kind === 'pages' ? { ...cell, pages: cell.pages.filter(({ field }) => stays(field)) } : cell;
  };
  const { sections } = mapRows(layout, (row) => [row.filter(({ field }) => stays(field)).map(inside)]);
  return { sections, toolbar: layout.toolbar.filter(stays) };
}

/** Puts a cell in a place, and takes it from where it was. Nothing happens if the place is inside the cell itself. */
export function withCellAt(layout: Layout, cell: Cell, { page, section, row, column }: Place): Layout {
  const from = findCell(layout, cell.field);
  const isThere = from?.page === page && from.section === section;
  const offset = column === undefined ? row - (from?.row ?? 0) : column - (from?.column ?? 0);
  const isAlone = isThere && sectionsOn(layout, page)[section]?.rows[from.row]?.length === 1;
  if (isThere && (offset === 0 || offset === 1) && (column === undefined ? isAlone : row === from.row)) return layout;

  const vacated = mapRows(layout, (cells) => [cells.map((each) => (each.field === cell.field ? gap : each))]);
  const placed = withSections(vacated, page, (sections) => {
    const { rows, ...marks } = sections[section] ?? { rows: [] };
    const next =
      column === undefined
        ? rows.toSpliced(row, 0, [cell])
        : rows.toSpliced(row, 1, (rows[row] ?? []).toSpliced(column, 0, cell));
    return sections.toSpliced(section, 1, { ...marks, rows: next });
  });
  if (!findCell(placed, cell.field)) return layout;
  const { sections } = mapRows(placed, (cells) =>
    fitted(
      cells.filter((each) => each !== gap),
      ({ kind }) => kind === 'button',
    ),
  );
  return { sections, toolbar: layout.toolbar.filter((id) => id !== cell.field) };
}

/** Beside the cell before `place` if there is room, else as it is. */
export function besideIfRoom(layout: Layout, place: Place, { span }: Cell): Place {
  const before = sectionsOn(layout, place.page)[place.section]?.rows[place.row - 1];
  return before && spanOf(before) + span <= gridColumns
    ? { ...place, row: place.row - 1, column: before.length }
    : place;
}

/** Past the end of a section is the next one, and past the end of a page is what holds the page. */
function beyondSection(layout: Layout, { page, section }: Place, step: number): Place | undefined {
  if (sectionsOn(layout, page)[section + step]) {
    return step < 0 ? endOf(layout, page, section - 1) : { page, section: section + 1, row: 0 };
  }
  const holder = holderOf(layout, page);
  return holder && { page: holder.page, section: holder.section, row: holder.row + Math.max(0, step) };
}

function stepFrom(layout: Layout, found: FoundCell, direction: Direction): Place | undefined {
  const { cell, page, section, row, column } = found;
  const rows = sectionsOn(layout, page)[section]?.rows ?? [];
  const step = direction === 'up' || direction === 'left' ? -1 : 1;
  const [own = [], next] = [rows[row], rows[row + step]];
  const joining = next && { page, section, row: row + step, column: step < 0 ? next.length : 0 };

  if (direction === 'left' || direction === 'right') {
    return own[column + step] ? { page, section, row, column: step < 0 ? column - 1 : column + 2 } : joining;
  }
  if (own.length > 1) return { page, section, row: row + Math.max(0, step) };
  if (!next) return beyondSection(layout, found, step);
  return spanOf(next) + cell.span <= gridColumns ? joining : { page, section, row: step < 0 ? row - 1 : row + 2 };
}

/**
 * One step, as by an arrow key. Up or down, a cell leaves a row that it shares, joins one that has room, and passes one
 * that has none. Left or right, it passes its neighbour, and at the end of its row pushes into the next.
 */
export function withCellMoved(layout: Layout, field: number, direction: Direction): Layout {
  const found = findCell(layout, field);
  const place = found && stepFrom(layout, found, direction);
  return place ? withCellAt(layout, found.cell, place) : layout;
}
