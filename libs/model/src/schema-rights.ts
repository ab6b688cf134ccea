/** A way to stand to an entry. Everyone holds `anyone`; fields 2, 4 and 112 give the others. */
export type Role = 'anyone' | 'submitter' | 'assignee' | 'assigneeGroup';

/** In each list, any one of the roles suffices. An empty list means never. */
export interface FieldRights {
  readonly fieldId: number;
  readonly view: readonly Role[];
  /** In a stored entry, with the licence and the submitter mode taken in. */
  readonly change: readonly Role[];
  /** In a new entry. */
  readonly create: readonly Role[];
}

/**
 * What one user may do with one schema. A join's rights take in those of its members. Where a member asks for a role
 * that the join's own fields do not show, the user is taken to hold it, and the server decides entry by entry.
 */
export interface SchemaRights {
  readonly login: string;
  readonly administers: boolean;
  /** Empty if the user has no access to the schema. */
  readonly use: readonly Role[];
  /** The user sees an entry on which they hold one of these roles, and one of `use`. */
  readonly entries: readonly Role[];
  readonly canDelete: boolean;
  /** The items of an Assignee Group value that take the user in: group ids, and their login in single quotes. */
  readonly groupItems: readonly string[];
  /** The user lacks a write licence, which narrows `change`. */
  readonly readLicence: boolean;
  /** Nobody changes field 2, and a submitter needs no write licence. */
  readonly submitterLocked: boolean;
  readonly fields: readonly FieldRights[];
}
