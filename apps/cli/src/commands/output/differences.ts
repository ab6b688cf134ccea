import { safeLine } from './safe-text.js';

interface Differing {
  readonly kind: string;
  readonly name: string;
  readonly difference?: string;
}

/** Each difference under its object's name, with a blank line after it. */
export const differenceLines = (objects: readonly Differing[]): string[] =>
  objects.flatMap(({ kind, name, difference }) =>
    difference ? [`=== ${kind} ${name}`.trimEnd(), ...difference.split('\n')].map(safeLine) : [],
  );
