import type { AsWritten, MenuSource } from '@redress/model';
import type { Drafts } from './named-definitions.js';
import { modelValues, type PlainInputs } from './plain-values.js';
import type { CallOptions, ClientCalls } from './session.js';

export interface ExpandOptions extends CallOptions {
  /** The schema of the entry in which the menu is opened. */
  readonly schema?: string;
  /** That entry's values, for the `$id$` operands of a query or SQL menu. */
  readonly values?: PlainInputs;
  /** Text to stand for keywords, such as `USER`. In an SQL or peer menu it counts only for administrators. */
  readonly keywords?: Readonly<Record<string, string>>;
}

export const menuExpansionOn = (calls: ClientCalls) => ({
  /** The items of a stored menu, or of a source. */
  async expand(
    menu: string | NonNullable<Drafts['menu']['source']>,
    { schema, values = {}, keywords, ...options }: ExpandOptions = {},
  ) {
    // The codec fills in the defaults.
    const which = typeof menu === 'string' ? { name: menu } : { source: menu as MenuSource<AsWritten> };
    return calls.expandMenu({ ...which, schema, keywords, values: modelValues(schema ?? '', values) }, options);
  },
});
