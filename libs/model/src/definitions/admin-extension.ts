import type { Described } from './described.js';

/** A command that members of some groups can have the server run. */
export interface AdminExtension extends Described {
  /** Empty means administrators only. */
  readonly groups: readonly number[];
  readonly command: string;
}
