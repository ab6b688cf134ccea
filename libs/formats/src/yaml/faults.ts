import type { Message } from '@redress/model';

export interface Fault {
  /** An offset in the file's text. */
  readonly at: number;
  readonly text: string;
  /** The refusal behind it, if there is one. */
  readonly cause?: Message;
  /** The schema whose absence it comes from. */
  readonly missing?: string;
}

export class Faults extends Error {
  constructor(readonly faults: readonly Fault[]) {
    super(faults[0]?.text);
  }
}

export const faultAt = (at: number, text: string): Faults => new Faults([{ at, text }]);

/** Runs one step among many, and adds its faults to `found`. */
export function noting<T>(found: Fault[], step: () => T): T | undefined {
  try {
    return step();
  } catch (thrown) {
    if (!(thrown instanceof Faults)) throw thrown;
    for (const fault of thrown.faults) found.push(fault);
    return undefined;
  }
}

/** Like `map`, but goes on after a fault, so that all are reported at once. */
export function readEach<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  const found: Fault[] = [];
  const results: Result[] = [];
  for (const item of items) noting(found, () => results.push(read(item)));
  if (found.length > 0) throw new Faults(found);
  return results;
}
