import type { Cell } from '../table.js';

/** Resolves when the bytes have been taken, so that a slow reader slows the writer. */
export type Sink = (chunk: string | Uint8Array) => Promise<void>;

export interface TableWriter<Item = readonly Cell[]> {
  write(rows: readonly Item[]): Promise<void>;
  /** Finishes the file, even one without rows. */
  end(): Promise<void>;
}

/** For the formats that are a heading and then a text for each row. */
export async function textWriter<Item>(
  sink: Sink,
  heading: string,
  spell: (rows: readonly Item[]) => string,
): Promise<TableWriter<Item>> {
  await sink(heading);
  return { write: (rows) => sink(spell(rows)), end: () => Promise.resolve() };
}
