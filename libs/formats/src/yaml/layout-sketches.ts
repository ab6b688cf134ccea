import {
  cellFor,
  displayOf,
  displaysFor,
  gridColumns,
  isPlaceable,
  lookOf,
  placedLayoutOf,
  withLook,
  type Cell,
  type Look,
  type Row,
  type Section,
} from '@redress/forms';
import { quote, refusal, Schema, type Display, type Field, type LayoutKind } from '@redress/model';
import type { CellSketch, LayoutSketch, SectionSketch } from './layout-forms.js';

const isA = (kind: LayoutKind) => (field: Field) => field.type.kind === 'layout' && field.type.layout === kind;
const fault = (text: string) => refusal('badRequest', text);

/** The span of each cell of a row that gives none: they share what the others leave. */
function sharedSpan(spans: readonly (number | undefined)[]): number {
  const free = spans.reduce<number>((left, span = 0) => left - span, gridColumns);
  return Math.floor(free / Math.max(1, spans.filter((span) => span === undefined).length));
}

function lookFrom({ as, rows, access, text, width }: CellSketch, field: Field): Look {
  return {
    ...{ rows, access, columnWidth: width },
    ...(as === 'masked' ? { textStyle: as } : { selectionStyle: as }),
    ...(isA('control')(field) ? { buttonText: text } : { trimText: text }),
  };
}

class SketchReading {
  readonly looks = new Map<number, Display>();

  constructor(
    private readonly schema: Schema,
    private readonly viewId: number,
  ) {}

  sections(sketches: readonly SectionSketch[] = []): Section[] {
    return sketches.map(({ title, rows }) => ({ title, rows: rows.map((row) => this.#row(row)) }));
  }

  ids(sketches: readonly CellSketch[] | undefined, what: string, fits: (field: Field) => boolean): number[] {
    return (sketches ?? []).map((sketch) => this.#take(sketch, what, fits).id);
  }

  #take(sketch: CellSketch, what: string, fits: (field: Field) => boolean): Field {
    const field = this.schema.find(sketch.field);
    if (!field) throw fault(`The layout names the field ${sketch.field}, which is not under "fields".`);
    const name = `The field ${quote(field.name)}`;
    if (this.looks.has(field.id)) throw fault(`${name} is in the layout twice.`);
    if (!fits(field)) throw fault(`${name} cannot be ${what}.`);
    const owners = { columns: 'table', attachments: 'attachmentPool', pages: 'pageHolder', layout: 'page' } as const;
    for (const [key, kind] of Object.entries(owners)) {
      if (Reflect.get(sketch, key) && !isA(kind)(field)) throw fault(`${name} is no ${kind}, so it has no "${key}".`);
    }
    const { label, hidden } = sketch;
    const named = { ...(label !== undefined && { label }), ...(hidden !== undefined && { hidden }) };
    this.looks.set(field.id, withLook({ viewId: this.viewId, ...named, properties: [] }, lookFrom(sketch, field)));
    return field;
  }

  #row(sketches: readonly CellSketch[]): Row {
    const share = Math.max(1, sharedSpan(sketches.map(({ span }) => span)));
    const row = sketches.map((sketch) => this.#cell(sketch, sketch.span ?? share));
    if (row.reduce((sum, { span }) => sum + span, 0) <= gridColumns) return row;
    const names = row.map(({ field }) => quote(this.schema.field(field).name));
    throw fault(`The row of ${names.join(', ')} is more than ${gridColumns} columns wide.`);
  }

  #cell(sketch: CellSketch, span: number): Cell {
    const cell = cellFor(this.#take(sketch, 'in a row', isPlaceable), span);
    switch (cell.kind) {
      case 'table': {
        const fits = ({ type }: Field) => type.kind === 'layout' && type.column?.table === cell.field;
        return { ...cell, columns: this.ids(sketch.columns, 'a column of this table', fits) };
      }
      case 'attachments': {
        const fits = ({ type }: Field) => type.kind === 'attachment';
        return { ...cell, attachments: this.ids(sketch.attachments, 'in an attachment pool', fits) };
      }
      case 'pages': {
        const pages = (sketch.pages ?? []).map((page) => ({
          field: this.#take(page, 'a page', isA('page')).id,
          sections: this.sections(page.layout),
        }));
        return { ...cell, pages };
      }
      default:
        return cell;
    }
  }
}

/** By field id. It owes nothing to the displays that the fields have. Refuses a sketch that cannot be drawn. */
export function sketchedDisplays(sketch: LayoutSketch, schema: Schema, viewId: number): Map<number, Display> {
  const reading = new SketchReading(schema, viewId);
  const sections = reading.sections(sketch.layout);
  const toolbar = reading.ids(sketch.toolbar, 'on the toolbar', isA('control'));
  const fields = [...reading.looks].map(([id, display]) => ({ ...schema.field(id), displays: [display] }));
  return displaysFor({ sections, toolbar }, new Schema(schema.id, schema.definition, fields), viewId);
}

/** The nearest that a sketch comes to a view. */
export function sketchOf(schema: Schema, viewId: number): LayoutSketch {
  const named = (field: number): CellSketch => {
    const display = displayOf(schema.field(field), viewId);
    const { rows, access, columnWidth, selectionStyle, textStyle, buttonText, trimText } = lookOf(display);
    const as = textStyle === 'masked' ? textStyle : selectionStyle;
    const text = buttonText ?? trimText;
    return { field, label: display?.label, hidden: display?.hidden, rows, access, as, text, width: columnWidth };
  };
  const inside = (cell: Cell): Partial<CellSketch> => {
    if (cell.kind === 'table') return { columns: cell.columns.map(named) };
    if (cell.kind === 'attachments') return { attachments: cell.attachments.map(named) };
    if (cell.kind !== 'pages') return {};
    return { pages: cell.pages.map((page) => ({ ...named(page.field), layout: sections(page.sections) })) };
  };
  const row = (cells: Row) => {
    const isEven = cells.every(({ span }) => span === Math.floor(gridColumns / cells.length));
    return cells.map((cell) => ({ ...named(cell.field), span: isEven ? undefined : cell.span, ...inside(cell) }));
  };
  const sections = (all: readonly Section[]): SectionSketch[] =>
    all.map(({ title, rows }) => ({ title, rows: rows.map(row) }));

  const layout = placedLayoutOf(schema, viewId);
  return { layout: sections(layout.sections), toolbar: layout.toolbar.map(named) };
}
