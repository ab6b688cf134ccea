import {
  coreFields,
  groupListItems,
  reservedFields,
  specialGroups,
  textIn,
  type Role,
  type Values,
} from '@redress/model';

/**
 * A set of ways to stand to an entry, as bits. Of a user it says which they hold; of a grant, which of them suffice.
 * Everyone holds `anyone`.
 */
export type Roles = number;

export const role = { anyone: 1, submitter: 2, assignee: 4, assigneeGroup: 8 } as const satisfies Record<Role, Roles>;

export const nobody: Roles = 0;

export const allows = (grant: Roles, held: Roles): boolean => (grant & held) !== 0;

/** Whether everyone who passes `first` also passes `second`. */
export const implies = (first: Roles, second: Roles): boolean => allows(second, role.anyone) || (first & ~second) === 0;

export const roleOfGroup: ReadonlyMap<number, Roles> = new Map([
  [specialGroups.submitter, role.submitter],
  [specialGroups.assignee, role.assignee],
  [specialGroups.assigneeGroup, role.assigneeGroup],
]);

export const roleOfField: ReadonlyMap<number, Roles> = new Map([
  [coreFields.submitter, role.submitter],
  [coreFields.assignedTo, role.assignee],
  [reservedFields.assigneeGroup, role.assigneeGroup],
]);

/** The fields whose values decide a user's roles. */
export const roleFields: readonly number[] = [...roleOfField.keys()];

const roleNames: readonly Role[] = ['anyone', 'submitter', 'assignee', 'assigneeGroup'];

export const namesOfRoles = (roles: Roles): Role[] => roleNames.filter((name) => allows(role[name], roles));

export const rolesNamed = (names: readonly Role[]): Roles => names.reduce((roles, name) => roles | role[name], nobody);

export interface RoleHolder {
  readonly login: string;
  /** The items of an Assignee Group value that take in this user. */
  readonly groupItems: ReadonlySet<string>;
}

export function rolesOn(values: Values, { login, groupItems }: RoleHolder): Roles {
  const assignedGroups = groupListItems(textIn(values.get(reservedFields.assigneeGroup)));
  return (
    role.anyone |
    (textIn(values.get(coreFields.submitter)) === login ? role.submitter : nobody) |
    (textIn(values.get(coreFields.assignedTo)) === login ? role.assignee : nobody) |
    (assignedGroups.some((item) => groupItems.has(item)) ? role.assigneeGroup : nobody)
  );
}

/** Which of the roles `held` on a new entry count. Nobody gains the right to name the assignee by naming themselves. */
export function rolesAtCreate(held: Roles, given: readonly { fieldId: number; grant: Roles }[]): Roles {
  const asSubmitter = held & (role.anyone | role.submitter);
  const earned = given.every(({ fieldId, grant }) => !roleOfField.has(fieldId) || allows(grant, asSubmitter));
  return earned ? held : asSubmitter;
}
