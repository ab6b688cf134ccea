export const gridColumns = 12;

/** A form on a grid. It holds fields by id, hidden ones too; how each looks is in its display. */
export interface Layout {
  readonly sections: readonly Section[];
  /** Controls that are menu items or toolbar buttons. */
  readonly toolbar: readonly number[];
}

export interface Section {
  readonly title?: string;
  /** The trim text that gives the title, if one does. */
  readonly heading?: number;
  /** The box of trim around the section, or the line above it. */
  readonly frame?: number;
  /** Its fields are not on the view, and are here so that they can be reached. A form can fold optional ones away. */
  readonly unplaced?: 'required' | 'optional';
  readonly rows: readonly Row[];
}

/** Its spans add up to 12 or less. */
export type Row = readonly Cell[];

export type Cell = { readonly field: number; readonly span: number } & (
  | { readonly kind: 'field' | 'button' | 'text' }
  | { readonly kind: 'table'; readonly columns: readonly number[] }
  | { readonly kind: 'attachments'; readonly attachments: readonly number[] }
  | { readonly kind: 'pages'; readonly pages: readonly Page[] }
);

/** One tab. */
export interface Page {
  readonly field: number;
  readonly sections: readonly Section[];
}

/** All cells in reading order, those in pages too. */
export const cellsIn = ({ sections }: Pick<Layout, 'sections'>): Cell[] =>
  sections
    .flatMap(({ rows }) => rows.flat())
    .flatMap((cell) => [cell, ...(cell.kind === 'pages' ? cell.pages.flatMap(cellsIn) : [])]);

function fieldsInCell(cell: Cell): readonly number[] {
  switch (cell.kind) {
    case 'table':
      return [cell.field, ...cell.columns];
    case 'attachments':
      return [cell.field, ...cell.attachments];
    case 'pages':
      return [cell.field, ...cell.pages.flatMap((page) => [page.field, ...fieldsInSections(page.sections)])];
    default:
      return [cell.field];
  }
}

const fieldsInSections = (sections: readonly Section[]): number[] =>
  sections.flatMap(({ frame, heading, rows }) => [
    ...[frame, heading].filter((id) => id !== undefined),
    ...rows.flat().flatMap(fieldsInCell),
  ]);

/** The id of every field that has a place, in reading order. */
export const fieldsIn = ({ sections, toolbar }: Layout): number[] => [...fieldsInSections(sections), ...toolbar];

/** Without the fields that `keep` turns down, such as hidden ones, and without all that this leaves empty. */
export function filterLayout(layout: Layout, keep: (field: number) => boolean): Layout {
  const keptCell = (cell: Cell): Cell[] => {
    if (!keep(cell.field)) return [];
    if (cell.kind === 'table') return [{ ...cell, columns: cell.columns.filter(keep) }];
    if (cell.kind === 'attachments') {
      const attachments = cell.attachments.filter(keep);
      return attachments.length > 0 ? [{ ...cell, attachments }] : [];
    }
    if (cell.kind !== 'pages') return [cell];
    const pages = cell.pages
      .filter(({ field }) => keep(field))
      .map((page) => ({ ...page, sections: keptSections(page.sections) }))
      .filter(({ sections }) => sections.length > 0);
    return pages.length > 0 ? [{ ...cell, pages }] : [];
  };
  const keptSections = (sections: readonly Section[]): Section[] =>
    sections
      .map((it) => ({ ...it, rows: it.rows.map((row) => row.flatMap(keptCell)).filter((row) => row.length > 0) }))
      .filter(({ rows }) => rows.length > 0);
  return { sections: keptSections(layout.sections), toolbar: layout.toolbar.filter(keep) };
}

/** Fills rows from the left, and starts a new one when a cell does not fit. */
export function flow(cells: readonly Cell[]): Row[] {
  const rows: Cell[][] = [];
  let free = 0;
  for (const cell of cells) {
    if (cell.span > free) {
      rows.push([]);
      free = gridColumns;
    }
    rows.at(-1)?.push(cell);
    free -= cell.span;
  }
  return rows;
}
