import type { Cell, Layout, Page, Row, Section } from '../layouts/tree.js';

/** Stands for the form itself, where the id of a page could. */
export const onForm = 0;

export interface SectionPlace {
  readonly page: number;
  readonly section: number;
}

/** Before the cell in that column. Without a column, on a row of its own before that row. */
export interface Place extends SectionPlace {
  readonly row: number;
  readonly column?: number;
}

export interface FoundCell extends Required<Place> {
  readonly cell: Cell;
}

const pagesIn = (sections: readonly Section[]): Page[] =>
  sections
    .flatMap(({ rows }) => rows.flat())
    .flatMap((cell) => (cell.kind === 'pages' ? cell.pages : []))
    .flatMap((page) => [page, ...pagesIn(page.sections)]);

/** The form and each of its pages. */
export const surfacesOf = ({ sections }: Layout): Page[] => [{ field: onForm, sections }, ...pagesIn(sections)];

export const sectionsOn = (layout: Layout, page: number): readonly Section[] =>
  surfacesOf(layout).find(({ field }) => field === page)?.sections ?? [];

export function findCell(layout: Layout, matches: number | ((cell: Cell) => boolean)): FoundCell | undefined {
  const isIt = typeof matches === 'number' ? ({ field }: Cell) => field === matches : matches;
  for (const { field: page, sections } of surfacesOf(layout)) {
    for (const [section, { rows }] of sections.entries()) {
      for (const [row, cells] of rows.entries()) {
        const cell = cells.find(isIt);
        if (cell) return { cell, page, section, row, column: cells.indexOf(cell) };
      }
    }
  }
  return undefined;
}

export const holderOf = (layout: Layout, page: number): FoundCell | undefined =>
  findCell(layout, (cell) => cell.kind === 'pages' && cell.pages.some(({ field }) => field === page));

/** Changes the sections of the form and of every page, the innermost first. */
export function mapSurfaces(
  layout: Layout,
  change: (sections: readonly Section[], page: number) => readonly Section[],
): Layout {
  const inCell = (cell: Cell): Cell =>
    cell.kind === 'pages'
      ? { ...cell, pages: cell.pages.map(({ field, sections }) => ({ field, sections: on(sections, field) })) }
      : cell;
  const on = (sections: readonly Section[], page: number) =>
    change(
      sections.map((section) => ({ ...section, rows: section.rows.map((row) => row.map(inCell)) })),
      page,
    );
  return { ...layout, sections: on(layout.sections, onForm) };
}

/** Each row can become several, or none. */
export const mapRows = (layout: Layout, change: (row: Row) => readonly Row[]): Layout =>
  mapSurfaces(layout, (sections) =>
    sections.map((section) => ({ ...section, rows: section.rows.flatMap(change).filter((row) => row.length > 0) })),
  );

export const withSections = (
  layout: Layout,
  page: number,
  change: (sections: readonly Section[]) => readonly Section[],
): Layout => mapSurfaces(layout, (sections, each) => (each === page ? change(sections) : sections));

/** After the last row of a section, or of a page's last section. */
export function endOf(layout: Layout, page: number, section?: number): Place {
  const sections = sectionsOn(layout, page);
  const at = section ?? Math.max(0, sections.length - 1);
  return { page, section: at, row: sections[at]?.rows.length ?? 0 };
}

/** Its rows join the section before it, or else the one after it. */
export const withoutSection = (layout: Layout, { page, section }: SectionPlace): Layout =>
  withSections(layout, page, (sections) => {
    const first = Math.max(0, section - 1);
    const pair = sections.slice(first, first + 2);
    const kept = pair.find((it) => it !== sections[section]);
    return sections.toSpliced(first, 2, { ...kept, rows: pair.flatMap(({ rows }) => rows) });
  });

/** Starts a section at a row: the rows from there on are its own. Gives the new section's place too. */
export function withSectionAt(layout: Layout, { page, section, row }: Place, title: string): [Layout, SectionPlace] {
  const split = sectionsOn(layout, page)[section];
  const parts = split
    ? [
        { ...split, rows: split.rows.slice(0, row) },
        { title, rows: split.rows.slice(row) },
      ]
    : [{ title, rows: [] }];
  const next = withSections(layout, page, (sections) => sections.toSpliced(section, 1, ...parts));
  return [next, { page, section: section + parts.length - 1 }];
}
