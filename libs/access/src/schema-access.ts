import {
  coreFields,
  isBuiltIn,
  isPassword,
  loginItem,
  quote,
  refusal,
  type Field,
  type Schema,
  type Values,
} from '@redress/model';
import type { Principal } from './principal.js';
import { allows, nobody, role, roleOfGroup, rolesOn, type Roles } from './roles.js';

/** What one user may do with one schema. */
export class SchemaAccess {
  /** Administrators, and subadministrators of this schema, have every right on its definitions and entries. */
  readonly administers: boolean;
  /** Who may use the schema at all. */
  readonly schemaGrant: Roles;
  /** The items of an Assignee Group value that take in this user. */
  readonly groupItems: ReadonlySet<string>;
  readonly #view = new Map<number, Roles>();
  readonly #change = new Map<number, Roles>();

  constructor(
    readonly principal: Principal,
    readonly schema: Schema,
  ) {
    const { permissions, subadministratorGroups } = schema.definition;
    // Whoever administers the User schema could make themselves an administrator.
    const delegated = !isBuiltIn(schema) && subadministratorGroups.some((group) => principal.isIn(group));
    this.administers = principal.administrator || (principal.subadministrator && delegated);
    this.schemaGrant = this.#grantOf(permissions);
    this.groupItems = new Set([...principal.groups.map(({ id }) => String(id)), loginItem(principal.login)]);

    for (const field of schema.fields) {
      const viewers = field.permissions.filter(({ group }) => principal.typeOf(group) !== 'none');
      const changers = viewers.filter(
        ({ group, access }) => access === 'change' && principal.typeOf(group) === 'change',
      );
      this.#view.set(field.id, isPassword(field) ? nobody : this.#grantOf(viewers));
      this.#change.set(field.id, principal.user.guest ? nobody : this.#grantOf(changers));
    }
  }

  get usable(): boolean {
    return this.schemaGrant !== nobody;
  }

  get visible(): boolean {
    return this.#grantOf(this.schema.definition.permissions.filter(({ hidden }) => !hidden)) !== nobody;
  }

  /** An entry exists for those who may read its id, and for nobody else. */
  get rowGrant(): Roles {
    return this.#view.get(coreFields.entryId) ?? nobody;
  }

  viewGrant(field: Field): Roles {
    return this.#view.get(field.id) ?? nobody;
  }

  changeGrant(field: Field): Roles {
    return this.#change.get(field.id) ?? nobody;
  }

  rolesOn(values: Values): Roles {
    return rolesOn(values, { login: this.principal.login, groupItems: this.groupItems });
  }

  seesEntry(roles: Roles): boolean {
    return allows(this.schemaGrant, roles) && allows(this.rowGrant, roles);
  }

  reads(field: Field, roles: Roles): boolean {
    return this.seesEntry(roles) && allows(this.viewGrant(field), roles);
  }

  #grantOf(permissions: readonly { readonly group: number }[]): Roles {
    if (this.administers) return role.anyone;
    let grant = nobody;
    for (const { group } of permissions) {
      if (this.principal.isIn(group)) grant |= role.anyone;
      // A guest can give any name, so a name proves nothing about them.
      else if (!this.principal.user.guest) grant |= roleOfGroup.get(group) ?? nobody;
    }
    return grant;
  }
}

const cache = new WeakMap<Principal, WeakMap<Schema, SchemaAccess>>();

export function accessOf(principal: Principal, schema: Schema): SchemaAccess {
  let bySchema = cache.get(principal);
  if (!bySchema) cache.set(principal, (bySchema = new WeakMap()));
  let access = bySchema.get(schema);
  if (!access) bySchema.set(schema, (access = new SchemaAccess(principal, schema)));
  return access;
}

/** The user's access to a schema, or a refusal if they have none. */
export function requireAccess(principal: Principal, schema: Schema): SchemaAccess {
  const access = accessOf(principal, schema);
  if (access.usable) return access;
  throw refusal('noSchemaAccess', `You have no access to schema ${quote(schema.name)}.`, { schema: schema.name });
}
