import type { Custody } from './custody.js';
import type { Values } from './values.js';

/** An entry as read from the database, with the fields that were asked for. It never holds a password. */
export interface StoredEntry {
  readonly id: string;
  readonly version: number;
  readonly values: Values;
  /** Set if it is distributed, and was read alone. It is for the server, and never part of an answer. */
  readonly custody?: Custody;
}
