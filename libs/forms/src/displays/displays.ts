import { choicesOf, type Choice, type Display, type Field } from '@redress/model';
import { lookOf, type FieldAccess } from './looks.js';

export const newDisplay = (viewId: number): Display => ({ viewId, properties: [] });

/** Without a view, the field's first display. */
export const displayOf = ({ displays }: Pick<Field, 'displays'>, viewId?: number): Display | undefined =>
  displays.find((display) => viewId === undefined || display.viewId === viewId);

/** A field's displays, with that of one view replaced, added or, if undefined, removed. */
export function withDisplay(displays: readonly Display[], viewId: number, display: Display | undefined): Display[] {
  const at = displays.findIndex((each) => each.viewId === viewId);
  return displays.toSpliced(at < 0 ? displays.length : at, 1, ...(display ? [display] : []));
}

/** What people see the field as: a button's or trim's text, else its label, else its name. */
export function labelOf(field: Field, viewId?: number): string {
  const display = displayOf(field, viewId);
  const { buttonText, menuText, trimText } = lookOf(display);
  return [buttonText, menuText, trimText, display?.label].find((text) => text?.trim()) ?? field.name;
}

/** As a window opens. Active links can change it. */
export const isHidden = (field: Field, viewId?: number): boolean => displayOf(field, viewId)?.hidden === true;

/** As a window opens, whatever the user's permissions. */
export const accessOf = (field: Field, viewId?: number): FieldAccess =>
  lookOf(displayOf(field, viewId)).access ?? 'readWrite';

/** A selection's choices, with the labels that the view gives them. */
export function choiceLabelsOf(field: Field, viewId?: number): Choice[] {
  const { choiceLabels } = lookOf(displayOf(field, viewId));
  return choicesOf(field).map(({ value, label }) => {
    const shown = choiceLabels?.get(value);
    return { value, label: shown?.trim() ? shown : label };
  });
}
