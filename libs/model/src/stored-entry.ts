import type { Values } from './values.js';

/** An entry as read from the database, with the fields that were asked for. It never holds a password. */
export interface StoredEntry {
  readonly id: string;
  readonly version: number;
  readonly values: Values;
}
