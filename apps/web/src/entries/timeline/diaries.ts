import { displayOf, fieldsIn, type Layout } from '@redress/forms';
import type { Field } from '@redress/model';
import type { Presentation } from '../form/presentation.js';

export interface Diaries {
  /** Those whose items the timeline has. */
  readonly shown: readonly Field[];
  /** Of those that the user may write, the ones to which someone has given a place on the form. */
  readonly placed: readonly Field[];
  /** The others, which are written below the timeline. */
  readonly composed: readonly Field[];
}

export function diariesOf(form: Presentation, layout: Layout, isOwnLayout: boolean): Diaries {
  const shown = form.window.schema.fields.filter(({ id, type }) => type.kind === 'diary' && form.shows(id));
  const writable = shown.filter((field) => !form.isReadOnly(field));
  const inLayout = fieldsIn({ ...layout, sections: layout.sections.filter(({ unplaced }) => !unplaced) });
  // An automatic layout has every field, and its fields have no display.
  const isPlaced = (field: Field) =>
    inLayout.includes(field.id) && (isOwnLayout || displayOf(field, form.settings.viewId));
  return { shown, placed: writable.filter(isPlaced), composed: writable.filter((field) => !isPlaced(field)) };
}
