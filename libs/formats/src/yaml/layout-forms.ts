import { gridColumns, type Look } from '@redress/forms';
import { z } from 'zod';
import { converted, either, inline, list, some, titled, type Form } from './forms.js';
import { fieldName } from './names.js';
import { object, optional, record, required, usually, type Part } from './records.js';
import { count, flag, text, wholeNumber, word } from './scalars.js';

export const selectionStyles = ['dropDown', 'radio', 'checkbox'] as const;

/** A field as a layout names it, with how it looks. */
export interface CellSketch extends Pick<Look, 'rows' | 'access'> {
  readonly field: number;
  readonly span?: number;
  readonly label?: string;
  readonly hidden?: boolean;
  readonly as?: (typeof selectionStyles)[number] | 'masked';
  readonly text?: string;
  readonly width?: number;
  readonly columns?: readonly CellSketch[];
  readonly attachments?: readonly CellSketch[];
  readonly pages?: readonly CellSketch[];
  /** Of a page. */
  readonly layout?: readonly SectionSketch[];
}

export interface SectionSketch {
  readonly title?: string;
  readonly rows: readonly (readonly CellSketch[])[];
}

export interface LayoutSketch {
  readonly layout?: readonly SectionSketch[];
  readonly toolbar: readonly CellSketch[];
}

const later = <Model>(form: () => Form<Model>): Form<Model> => ({
  shape: z.lazy(() => form().shape),
  read: (node, place) => form().read(node, place),
  write: (model, place) => form().write(model, place),
});

const cells: Form<readonly CellSketch[]> = later(() => someCells);

const detailed = object<CellSketch>({
  field: required(fieldName),
  span: optional(wholeNumber(1, gridColumns)),
  label: optional(text),
  text: optional(text),
  as: optional(word(...selectionStyles, 'masked')),
  rows: optional(count),
  width: optional(count),
  access: optional(word('readOnly', 'readWrite', 'disabled')),
  hidden: optional(flag),
  columns: optional(cells),
  attachments: optional(cells),
  pages: optional(cells),
  layout: optional(later((): Form<readonly SectionSketch[]> => sections)),
});

const cell: Form<CellSketch> = titled('cell', "A field's name, or the field with how it looks.", {
  shape: z.union([fieldName.shape, detailed.shape]),
  read: (node, place) => (node.kind === 'scalar' ? { field: fieldName.read(node, place) } : detailed.read(node, place)),
  write(sketch, place) {
    const isBare = Object.values(sketch).filter((value) => value !== undefined).length === 1;
    return isBare ? fieldName.write(sketch.field, place) : inline(detailed).write(sketch, place);
  },
});

const someCells = some(cell);

type Lone = readonly [CellSketch];

/** A field that has a row to itself needs no brackets. */
const row = either<readonly CellSketch[], Lone>(
  converted(
    cell,
    (only): Lone => [only],
    ([only]) => only,
  ),
  (node) => node.kind !== 'list',
  (all): all is Lone => all.length === 1,
  list(cell),
);

const sections: Form<readonly SectionSketch[]> = titled(
  'layout',
  'Sections, each with rows of fields on a grid of 12 columns.',
  list(object<SectionSketch>({ title: optional(text, 'section'), rows: required(list(row)) })),
);

export const layoutSketch: Part<LayoutSketch> = record<LayoutSketch>({
  toolbar: usually([], cells),
  layout: optional(sections),
});
