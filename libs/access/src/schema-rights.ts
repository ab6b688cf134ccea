import {
  joinMembers,
  originOf,
  type Field,
  type JoinMember,
  type Role,
  type SchemaRights,
  type Settings,
} from '@redress/model';
import { createGrant, isLicensed, isLocked, licensedGrant } from './field-checks.js';
import { allows, implies, namesOfRoles, nobody, role, roleOfField, rolesNamed, type Roles } from './roles.js';
import { accessOf, type SchemaAccess } from './schema-access.js';

/** A user's grants on a schema, narrowed by all else that the server checks: licence, submitter mode, a join's members. */
class Grants {
  readonly #members: ReadonlyMap<JoinMember, Grants>;

  constructor(
    private readonly access: SchemaAccess,
    private readonly settings: Settings,
  ) {
    const { members } = access.schema;
    this.#members = new Map(
      members &&
        joinMembers.map((member) => [member, new Grants(accessOf(access.principal, members[member]), settings)]),
    );
  }

  get entries(): Roles {
    const { usable, rowGrant, schema } = this.access;
    const { shape } = schema.definition;
    const outer = shape.kind === 'join' && shape.outer;
    const needed = [...this.#members].filter(([member]) => member === 'primary' || !outer);
    return usable && needed.every(([, grants]) => grants.entries !== nobody) ? rowGrant : nobody;
  }

  get canDelete(): boolean {
    return (
      this.access.administers &&
      !this.access.schema.isSystem &&
      [...this.#members.values()].every(({ canDelete }) => canDelete)
    );
  }

  view(field: Field): Roles {
    return this.#withMember(field, this.access.viewGrant(field), (grants, source) => grants.view(source));
  }

  change(field: Field): Roles {
    const { access, settings } = this;
    const own =
      field.option === 'system' || isLocked(field, settings) ? nobody : licensedGrant(access, field, settings);
    return this.#withMember(field, own, (grants, source) => grants.change(source));
  }

  /** A create on a join does not reach its members. */
  create(field: Field): Roles {
    return this.access.usable && field.option !== 'system' ? createGrant(this.access, field) : nobody;
  }

  /** Where one list of roles cannot say what both ask for, the join's own stands, so that nothing allowed is denied. */
  #withMember(field: Field, own: Roles, grantOf: (grants: Grants, source: Field) => Roles): Roles {
    if (!this.access.usable) return nobody;
    const origin = originOf(field);
    const grants = origin && this.#members.get(origin.member);
    if (!origin || !grants) return own;
    if (grants.entries === nobody) return nobody;

    const theirs = grantOf(grants, grants.access.schema.field(origin.fieldId));
    return implies(theirs, this.#shownRoles(origin.member, grants)) && implies(theirs, own) ? theirs : own;
  }

  /** The roles on a member's entry that the user then also holds on the join's. */
  #shownRoles(member: JoinMember, grants: Grants): Roles {
    let shown = nobody;
    for (const [id, held] of roleOfField) {
      const origin = this.access.schema.find(id)?.origin;
      if (origin?.member !== member || origin.fieldId !== id) continue;
      if (implies(held, grants.view(grants.access.schema.field(id)))) shown |= held;
    }
    return shown;
  }
}

/** Where anyone may, the answer does not tell which other roles have a permission too. */
const listed = (grant: Roles): Role[] => (allows(grant, role.anyone) ? ['anyone'] : namesOfRoles(grant));

/** What `getSchemaAccess` answers. */
export function schemaRights(access: SchemaAccess, settings: Settings): SchemaRights {
  const grants = new Grants(access, settings);
  return {
    login: access.principal.login,
    administers: access.administers,
    use: listed(access.schemaGrant),
    entries: listed(grants.entries),
    canDelete: grants.canDelete,
    groupItems: [...access.groupItems],
    readLicence: !isLicensed(access),
    submitterLocked: settings.submitterMode === 'locked',
    fields: access.schema.fields.map((field) => ({
      fieldId: field.id,
      view: listed(grants.view(field)),
      change: listed(grants.change(field)),
      create: listed(grants.create(field)),
    })),
  };
}

const decisive = new WeakMap<SchemaAccess, { settings: Settings; roles: Roles }>();

/** The roles on which some right of the user's on a stored entry depends. */
function decisiveRoles(access: SchemaAccess, settings: Settings): Roles {
  const known = decisive.get(access);
  if (known?.settings === settings) return known.roles;
  const { use, entries, fields } = schemaRights(access, settings);
  const roles = rolesNamed([use, entries, ...fields.flatMap(({ view, change }) => [view, change])].flat());
  decisive.set(access, { settings, roles });
  return roles;
}

/** The roles that a user may be told that they hold: those that they could find out by reading, or by trying. */
export function disclosedRoles(access: SchemaAccess, held: Roles, settings: Settings): Role[] {
  let known = role.anyone | decisiveRoles(access, settings);
  for (const [id, given] of roleOfField) {
    const field = access.schema.find(id);
    if (field && !access.principal.user.guest && access.reads(field, held)) known |= given;
  }
  return namesOfRoles(held & known);
}
