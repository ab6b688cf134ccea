import { displayOf, lookOf, withLook, type Look } from '@redress/forms';
import type { Display, Field } from '@redress/model';
import type { Arrangement } from '../canvas/arrangement.js';
import { restyled, withField } from '../design/design.js';
import type { Designing } from '../design/use-design.js';

/** One view of a design, on the canvas. */
export interface FormDesigning extends Designing, Arrangement {
  readonly viewId: number;
}

/** What each part of the property panel gets. */
export interface FieldProps {
  readonly on: FormDesigning;
  readonly field: Field;
}

/** Ways to change a field. What is typed into one input is undone in one step. */
export function editsOf({ on: { change, viewId }, field }: FieldProps) {
  const { id } = field;
  const display = displayOf(field, viewId);
  const topic = (changes: object) => `${id} ${Object.keys(changes).join()}`;
  return {
    display,
    look: lookOf(display),
    set: (changes: Partial<Field>, about: object = changes) => change((it) => withField(it, id, changes), topic(about)),
    setDisplay: (changes: Partial<Display>) =>
      change((it) => restyled(it, id, viewId, (was) => ({ ...was, ...changes })), topic(changes)),
    setLook: (changes: Look) =>
      change((it) => restyled(it, id, viewId, (was) => withLook(was, changes)), topic(changes)),
  };
}
