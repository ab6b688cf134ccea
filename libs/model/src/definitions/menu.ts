import type { AsWritten, Resolved } from './actions.js';
import type { Described } from './described.js';
import type { FieldRef } from './field.js';

export type MenuItem =
  | { readonly kind: 'value'; readonly label: string; readonly value: string }
  | { readonly kind: 'submenu'; readonly label: string; readonly items: readonly MenuItem[] };

/** Where a menu's items come from. Several label fields or columns make levels of submenus. */
export type MenuSource<Form extends AsWritten = Resolved> =
  | { readonly kind: 'list'; readonly items: readonly MenuItem[] }
  /** In the qualification, `$id$` is a field of the entry in which the menu is opened. */
  | {
      readonly kind: 'query';
      readonly schema: string;
      readonly qualification?: Form['qualification'];
      readonly labelFields: readonly Form['field'][];
      readonly valueField: Form['field'];
      readonly sortOnLabel: boolean;
    }
  /** The same, from a schema of another install, which resolves the names of its fields. */
  | {
      readonly kind: 'peerQuery';
      readonly server: string;
      readonly schema: string;
      readonly qualification?: Form['qualification'];
      readonly labelFields: readonly FieldRef[];
      readonly valueField: FieldRef;
      readonly sortOnLabel: boolean;
    }
  | { readonly kind: 'file'; readonly location: 'server' | 'client'; readonly file: string }
  /** Columns count from 1. */
  | {
      readonly kind: 'sql';
      readonly sql: string;
      readonly labelColumns: readonly number[];
      readonly valueColumn: number;
    };

export type PeerMenuSource<Form extends AsWritten = Resolved> = Extract<MenuSource<Form>, { kind: 'peerQuery' }>;

export interface Menu extends Described {
  /** When clients should expand it again. */
  readonly refresh: 'connect' | 'open' | 'interval';
  readonly source: MenuSource;
}
