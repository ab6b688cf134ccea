import type { AsWritten } from '../definitions/actions.js';
import type { MenuItem, MenuSource } from '../definitions/menu.js';
import type { Call } from './call.js';
import type { InputValues } from './entry-calls.js';

/** It has either a name or a source. */
export interface ExpandMenu {
  /** A stored menu. */
  readonly name?: string;
  /** Only an administrator can send that of a file or SQL menu. */
  readonly source?: MenuSource<AsWritten>;
  /** The schema of the entry in which the menu is opened. */
  readonly schema?: string;
  /** That entry's values, for the `$id$` operands of a query or SQL menu. The rest are null. */
  readonly values: InputValues;
  /** Text to stand for keywords, by their names, such as `USER`. In an SQL menu it counts only for administrators. */
  readonly keywords?: Readonly<Record<string, string>>;
}

export interface MenuExpansionCalls {
  expandMenu: Call<ExpandMenu, { items: readonly MenuItem[] }>;
}
