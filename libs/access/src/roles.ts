import { specialGroups } from '@redress/model';

/**
 * A set of ways to stand to an entry, as bits. Of a user it says which they hold; of a grant, which of them suffice.
 * Everyone holds `anyone`.
 */
export type Roles = number;

export const role = { anyone: 1, submitter: 2, assignee: 4, assigneeGroup: 8 } as const;

export const nobody: Roles = 0;

export const allows = (grant: Roles, held: Roles): boolean => (grant & held) !== 0;

/** Whether everyone who passes `first` also passes `second`. */
export const implies = (first: Roles, second: Roles): boolean => allows(second, role.anyone) || (first & ~second) === 0;

export const roleOfGroup: ReadonlyMap<number, Roles> = new Map([
  [specialGroups.submitter, role.submitter],
  [specialGroups.assignee, role.assignee],
  [specialGroups.assigneeGroup, role.assigneeGroup],
]);
