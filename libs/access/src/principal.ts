import { roleGroups, specialGroups, type Group, type GroupType, type Identity, type User } from '@redress/model';

/** A user together with what their groups allow. */
export class Principal implements Identity {
  /** The groups that the user is in whatever the entry, Public among them. */
  readonly groups: readonly Group[];
  readonly administrator: boolean;
  readonly subadministrator: boolean;
  readonly customize: boolean;
  readonly #types: ReadonlyMap<number, GroupType>;
  readonly #memberships: ReadonlySet<number>;

  /** `known` holds at least the special groups and the user's own. A listed group that is not among them grants nothing. */
  constructor(
    readonly user: User,
    known: readonly Group[],
  ) {
    const listed = new Set([specialGroups.public, ...user.groups.filter((id) => !roleGroups.includes(id))]);
    this.groups = known.filter(({ id }) => listed.has(id));
    this.#types = new Map(known.map(({ id, type }) => [id, type]));
    this.#memberships = new Set(this.groups.map(({ id }) => id));
    this.administrator = this.isIn(specialGroups.administrator);
    this.subadministrator = this.isIn(specialGroups.subadministrator);
    this.customize = this.administrator || this.isIn(specialGroups.customize);
  }

  get login(): string {
    return this.user.login;
  }

  isIn(group: number): boolean {
    return this.#memberships.has(group);
  }

  typeOf(group: number): GroupType {
    return this.#types.get(group) ?? 'none';
  }
}

/** The server itself, acting under some name with an administrator's rights. */
export function systemPrincipal(login: string): Principal {
  const id = specialGroups.administrator;
  const user: User = {
    login,
    fullName: login,
    email: '',
    licence: 'fixed',
    fullTextLicence: 'none',
    groups: [id],
    guest: false,
  };
  return new Principal(user, [{ id, names: ['Administrator'], type: 'change' }]);
}
