import { Principal } from '@redress/access';
import { addressIn } from '@redress/mail';
import {
  coreFields,
  quote,
  reservedFields,
  roleGroups,
  specialGroupNames,
  specialGroups,
  textFault,
  type Group,
  type NotifyTask,
  type User,
} from '@redress/model';
import { readAddressees, readGroups, type Addressee, type Work } from '@redress/store';
import { groupListMentions, mentionsIn, possibleMentions, type Mention } from './mentions.js';

export interface Addressing {
  /** As workflow wrote them, or item by item. */
  readonly recipients: string | readonly Mention[];
  readonly roles: NotifyTask['roles'];
}

/**
 * What a mention stands for. An address has an `owner` if it is that of exactly one user, and is `inRole` if it stands
 * in one of the entry's role fields in place of a login.
 */
export type Recipient =
  | { readonly kind: 'user'; readonly addressee: Addressee }
  | {
      readonly kind: 'address';
      readonly address: string;
      readonly owner: Addressee | undefined;
      readonly inRole?: true;
    }
  | { readonly kind: 'unknown'; readonly reason: string };

const stranger: User = {
  login: '',
  fullName: '',
  email: '',
  licence: 'read',
  fullTextLicence: 'none',
  groups: [],
  guest: true,
};

const asUser = (addressee: Addressee): Recipient => ({ kind: 'user', addressee });
const unknown = (reason: string): Recipient[] => [{ kind: 'unknown', reason }];

/** Whom the entry names for Submitter, Assignee or Assignee Group. Undefined for any other group. */
function roleHolders(group: number, { roles }: Addressing): Mention[] | undefined {
  const value = (field: number) => roles.find(({ id }) => id === field)?.text ?? '';
  const loginIn = (field: number): Mention[] => (value(field) === '' ? [] : [{ kind: 'login', login: value(field) }]);
  switch (group) {
    case specialGroups.submitter:
      return loginIn(coreFields.submitter);
    case specialGroups.assignee:
      return loginIn(coreFields.assignedTo);
    case specialGroups.assigneeGroup:
      // A role in this field would name itself.
      return groupListMentions(value(reservedFields.assigneeGroup)).filter(
        (mention) => mention.kind !== 'group' || !roleGroups.includes(mention.id),
      );
    default:
      return undefined;
  }
}

function file<Key>(index: Map<Key, Addressee[]>, key: Key, addressee: Addressee): void {
  const filed = index.get(key);
  if (filed) filed.push(addressee);
  else index.set(key, [addressee]);
}

/** The groups, and those of the users whom some notifications could be for. */
export class AddressBook {
  readonly #groups: ReadonlyMap<number, Group>;
  readonly #groupIds = new Map<string, number>();
  readonly #users = new Map<string, Addressee>();
  readonly #members = new Map<number, Addressee[]>();
  readonly #owners = new Map<string, Addressee[]>();
  readonly #principals = new Map<User, Principal>();

  private constructor(groups: readonly Group[]) {
    this.#groups = new Map(groups.map((group) => [group.id, group]));
    for (const { id } of groups) this.#groupIds.set(String(id), id);
    for (const { id, names } of groups) for (const name of names) this.#groupIds.set(name, id);
  }

  static async read(work: Work, addressings: readonly Addressing[]): Promise<AddressBook> {
    const book = new AddressBook(await readGroups(work));
    for (const addressee of await readAddressees(work, book.#wantedBy(addressings))) book.#add(addressee);
    return book;
  }

  /** In the order of mention. A user can come more than once. */
  recipientsOf(addressing: Addressing): Recipient[] {
    const { recipients } = addressing;
    const isName = (text: string) => this.#users.has(text) || this.#groupIds.has(text);
    const mentions = typeof recipients === 'string' ? mentionsIn(recipients, isName) : recipients;
    const distinct = new Map(mentions.map((mention) => [JSON.stringify(mention), mention]));
    return [...distinct.values()].flatMap((mention) => this.#resolve(mention, addressing));
  }

  /** Someone who is no user has the rights of Public. */
  principalOf(user: User = stranger): Principal {
    let principal = this.#principals.get(user);
    if (!principal) {
      const ids = new Set([...specialGroupNames.keys(), ...user.groups]);
      principal = new Principal(
        user,
        [...ids].flatMap((id) => this.#groups.get(id) ?? []),
      );
      this.#principals.set(user, principal);
    }
    return principal;
  }

  #wantedBy(addressings: readonly Addressing[]) {
    const logins = new Set<string>();
    const groups = new Set<number>();
    const want = (mention: Mention, addressing: Addressing) => {
      if (mention.kind !== 'group') logins.add(mention.kind === 'name' ? mention.name : mention.login);
      const group = mention.kind === 'name' ? this.#groupIds.get(mention.name) : mention.kind === 'group' && mention.id;
      if (typeof group !== 'number') return;
      const holders = roleHolders(group, addressing);
      if (holders) for (const holder of holders) want(holder, addressing);
      else groups.add(group);
    };
    for (const addressing of addressings) {
      const { recipients } = addressing;
      const mentions = typeof recipients === 'string' ? possibleMentions(recipients) : recipients;
      for (const mention of mentions) want(mention, addressing);
    }
    const storable = [...logins].filter((name) => textFault(name) === undefined);
    const addresses = storable.flatMap((name) => addressIn(name) ?? []);
    return { logins: storable, addresses, groups: [...groups], everyone: groups.has(specialGroups.public) };
  }

  #add(addressee: Addressee): void {
    const { login, email, groups } = addressee.user;
    this.#users.set(login, addressee);
    file(this.#owners, email.trim().toLowerCase(), addressee);
    for (const group of new Set([specialGroups.public, ...groups])) file(this.#members, group, addressee);
  }

  #resolve(mention: Mention, addressing: Addressing): Recipient[] {
    if (mention.kind === 'group') return this.#membersOf(mention.id, addressing);

    const name = mention.kind === 'name' ? mention.name : mention.login;
    const addressee = this.#users.get(name);
    if (addressee) return [asUser(addressee)];
    const group = mention.kind === 'name' ? this.#groupIds.get(name) : undefined;
    if (group !== undefined) return this.#membersOf(group, addressing);
    const address = addressIn(name);
    if (address !== undefined) return this.#behind(address);
    return unknown(`There is no ${mention.kind === 'name' ? 'user or group' : 'user'} ${quote(name)}.`);
  }

  #membersOf(group: number, addressing: Addressing): Recipient[] {
    const holders = roleHolders(group, addressing);
    if (holders) {
      return holders
        .flatMap((holder) => this.#resolve(holder, addressing))
        .map((recipient) => (recipient.kind === 'address' ? { ...recipient, inRole: true } : recipient));
    }
    if (!this.#groups.has(group)) return unknown(`There is no group with the id ${group}.`);
    return (this.#members.get(group) ?? []).map(asUser);
  }

  #behind(address: string): Recipient[] {
    const owners = this.#owners.get(address.toLowerCase()) ?? [];
    if (owners.length > 0 && owners.every(({ disabled }) => disabled)) return [];
    return [{ kind: 'address', address, owner: owners.length === 1 ? owners[0] : undefined }];
  }
}
