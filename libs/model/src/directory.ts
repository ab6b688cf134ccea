/** The most that a group's permissions can grant. */
export type GroupType = 'none' | 'view' | 'change';

export interface Group {
  readonly id: number;
  /** Several entries in the Group schema can share an id. */
  readonly names: readonly string[];
  readonly type: GroupType;
}

export type Licence = 'read' | 'fixed' | 'floating';
export type FullTextLicence = 'none' | 'fixed' | 'floating';

export interface User {
  readonly login: string;
  readonly fullName: string;
  readonly email: string;
  readonly licence: Licence;
  readonly fullTextLicence: FullTextLicence;
  /** The groups in the user's group list. */
  readonly groups: readonly number[];
  readonly guest: boolean;
}
