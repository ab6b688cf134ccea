import type { Call } from './call.js';

export const savedKinds = ['search', 'report', 'macro', 'defaults', 'view', 'preferences'] as const;

/** A `view` is a user's own layout of a schema, which only the Customize group can save. */
export type SavedKind = (typeof savedKinds)[number];

/** Something that a user keeps on the server. Its owner, kind, schema and name tell it from all others. */
export interface SavedItem {
  readonly kind: SavedKind;
  readonly name: string;
  readonly schema?: string;
  readonly owner: string;
  /** The members of these groups can read it. Of another's item, a non-administrator is told only their own groups. */
  readonly groups: readonly number[];
  /** The server does not read it. */
  readonly content: string;
  /** Starts at 1 and grows with each save. */
  readonly version: number;
  readonly modifiedTime: number;
}

export interface SavedItemDraft extends Pick<SavedItem, 'kind' | 'name' | 'schema' | 'content'> {
  /** Unset shares it with nobody. Sharing is for administrators, and for those who administer its schema. */
  readonly groups?: readonly number[];
}

export interface SavedItemAddress extends Pick<SavedItem, 'kind' | 'name' | 'schema'> {
  readonly owner?: string;
}

export interface ListSavedItems {
  readonly kind?: SavedKind;
  /** Unset means the items of every schema, and those of none. */
  readonly schema?: string;
  /** Unset means 1,000. A page of large items holds fewer. */
  readonly pageSize?: number;
  readonly pageToken?: string;
}

export interface SavedItemCalls {
  /** Creates or replaces the caller's own. Refuses with 309 if `version` is not the stored one; 0 stands for none. */
  saveItem: Call<{ item: SavedItemDraft; version?: number }, { item: SavedItem }>;
  /** Without an owner: the caller's own, else the latest that is shared with them. */
  getSavedItem: Call<SavedItemAddress, { item: SavedItem }>;
  /** The caller's own and those shared with them, by name, but none of a schema that they cannot use. */
  listSavedItems: Call<ListSavedItems, { items: readonly SavedItem[]; nextPageToken?: string }>;
  /** The caller's own. An administrator can name any owner. */
  deleteSavedItem: Call<SavedItemAddress>;
}
