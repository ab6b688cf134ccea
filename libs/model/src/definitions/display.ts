import type { RetainedAttribute } from './described.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A display property under Remedy's id for it. `dataType` is Remedy's code for the type that it was given in. */
export interface DisplayProperty {
  readonly id: number;
  readonly dataType: number;
  readonly value: null | number | string | readonly Point[];
}

/** How a field appears on one view. */
export interface Display {
  readonly viewId: number;
  readonly label?: string;
  readonly hidden?: boolean;
  /** The field's position: one corner, or two opposite ones. */
  readonly bounds?: readonly Point[];
  /** All other properties. */
  readonly properties: readonly DisplayProperty[];
}

/** One layout of a schema. */
export interface View {
  readonly id: number;
  readonly name: string;
  readonly label: string;
  readonly properties: readonly DisplayProperty[];
  readonly retained: readonly RetainedAttribute[];
}
