import type { Field, Schema } from '@redress/model';
import { cellFor, columnsOf, isPlaceable, layoutKindOf } from './cells.js';
import { layoutOf, withRequired } from './layout-of.js';
import { flow, gridColumns, type Cell, type Layout, type Section } from './tree.js';

type PageJson = readonly [field: number, sections: readonly SectionJson[]];
/** The third part is a table's columns, a pool's attachments or a holder's pages. */
type CellJson = readonly [field: number, span: number, inside?: readonly number[] | readonly PageJson[]];

interface SectionJson {
  readonly title?: string;
  readonly rows: readonly (readonly CellJson[])[];
}

/** A layout as a user's own view stores it. */
export interface LayoutJson {
  readonly sections: readonly SectionJson[];
  readonly toolbar: readonly number[];
}

function cellToJson(cell: Cell): CellJson {
  const { field, span } = cell;
  if (cell.kind === 'pages')
    return [field, span, cell.pages.map((it): PageJson => [it.field, sectionsToJson(it.sections)])];
  if (cell.kind === 'table') return [field, span, cell.columns];
  return cell.kind === 'attachments' ? [field, span, cell.attachments] : [field, span];
}

const sectionsToJson = (sections: readonly Section[]): SectionJson[] =>
  sections.map(({ title, rows }) => ({ ...(title && { title }), rows: rows.map((row) => row.map(cellToJson)) }));

export const layoutToJson = ({ sections, toolbar }: Layout): LayoutJson => ({
  sections: sectionsToJson(sections),
  toolbar,
});

const listIn = (json: unknown): readonly unknown[] => (Array.isArray(json) ? json : []);
const valueAt = (json: unknown, key: string): unknown =>
  typeof json === 'object' && json ? Reflect.get(json, key) : undefined;

class JsonReading {
  readonly #used = new Set<Field>();

  constructor(private readonly schema: Schema) {}

  sections(json: unknown): Section[] {
    return listIn(json).flatMap((section) => {
      const title = valueAt(section, 'title');
      const rows = listIn(valueAt(section, 'rows')).flatMap((row) => flow(listIn(row).flatMap((it) => this.#cell(it))));
      return rows.length > 0 ? [{ ...(typeof title === 'string' && title !== '' && { title }), rows }] : [];
    });
  }

  ids(json: unknown, fits: (field: Field) => boolean): number[] {
    return listIn(json).flatMap((id) => this.#take(id, fits)?.id ?? []);
  }

  #take(id: unknown, fits: (field: Field) => boolean): Field | undefined {
    const field = typeof id === 'number' ? this.schema.find(id) : undefined;
    if (!field || this.#used.has(field) || !fits(field)) return undefined;
    this.#used.add(field);
    return field;
  }

  #cell(json: unknown): Cell[] {
    const [id, span, inside] = listIn(json);
    const field = this.#take(id, isPlaceable);
    if (!field) return [];
    const fits = typeof span === 'number' && Number.isInteger(span) && span >= 1 && span <= gridColumns;
    const cell = cellFor(field, fits ? span : undefined);
    switch (cell.kind) {
      case 'table':
        return [{ ...cell, columns: this.ids(inside, (it) => columnsOf(this.schema, field.id).includes(it)) }];
      case 'attachments':
        return [{ ...cell, attachments: this.ids(inside, ({ type }) => type.kind === 'attachment') }];
      case 'pages': {
        const pages = listIn(inside).flatMap((each) => {
          const [pageId, sections] = listIn(each);
          const page = this.#take(pageId, (it) => layoutKindOf(it) === 'page');
          return page ? [{ field: page.id, sections: this.sections(sections) }] : [];
        });
        return [{ ...cell, pages }];
      }
      default:
        return [cell];
    }
  }
}

/**
 * Takes anything, since the schema can have changed: what is unknown, repeated or malformed is dropped, and required
 * fields that are missing are added. If nothing is left, it gives the default view.
 */
export function layoutFromJson(json: unknown, schema: Schema): Layout {
  const reading = new JsonReading(schema);
  const sections = reading.sections(valueAt(json, 'sections'));
  const toolbar = reading.ids(valueAt(json, 'toolbar'), (field) => layoutKindOf(field) === 'control');
  return sections.length > 0 ? withRequired({ sections, toolbar }, schema) : layoutOf(schema);
}
