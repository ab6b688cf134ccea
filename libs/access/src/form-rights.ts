import type { Field, FieldRef, Role, Schema, SchemaRights, Values } from '@redress/model';
import { allows, nobody, rolesAtCreate, rolesNamed, rolesOn, type RoleHolder, type Roles } from './roles.js';

/**
 * How the user stands to an entry. For a stored one, give the `roles` that `getEntry` answered with, since the user may
 * be unable to read the fields that decide them. For a new one, give its values by field id, defaults included.
 */
export type Standing = Values | readonly Role[];

type Deed = 'view' | 'change' | 'create';

/** Tells a form what the server will allow, from the answer of `getSchemaAccess`. */
export class FormRights {
  readonly administers: boolean;
  readonly canDelete: boolean;
  readonly #user: RoleHolder;
  readonly #grants: ReadonlyMap<number, Record<Deed, Roles>>;

  constructor(
    readonly rights: SchemaRights,
    readonly schema: Schema,
  ) {
    this.administers = rights.administers;
    this.canDelete = rights.canDelete;
    this.#user = { login: rights.login, groupItems: new Set(rights.groupItems) };
    this.#grants = new Map(
      rights.fields.map(({ fieldId, view, change, create }) => [
        fieldId,
        { view: rolesNamed(view), change: rolesNamed(change), create: rolesNamed(create) },
      ]),
    );
  }

  /** Whether the entry exists for the user. Someone can be allowed to submit an entry that they then cannot see. */
  canSeeEntry(standing: Standing): boolean {
    const held = this.#held(standing);
    return allows(rolesNamed(this.rights.use), held) && allows(rolesNamed(this.rights.entries), held);
  }

  /** A field that the user cannot view can still be one that they can give or change, as a password is. */
  canView(field: Field | FieldRef, standing: Standing): boolean {
    return allows(this.#grant(field, 'view'), this.#held(standing));
  }

  canChange(field: Field | FieldRef, standing: Standing): boolean {
    return this.canSeeEntry(standing) && allows(this.#grant(field, 'change'), this.#held(standing));
  }

  canGiveAtCreate(field: Field | FieldRef, values: Values): boolean {
    const grant = this.#grant(field, 'create');
    return allows(grant, rolesAtCreate(this.#held(values), [{ fieldId: this.#idOf(field), grant }]));
  }

  /** Whether a search can test it, sort by it or show it, on some entries at least. */
  canSearch(field: Field | FieldRef): boolean {
    return this.#grant(field, 'view') !== nobody;
  }

  #idOf(field: Field | FieldRef): number {
    return typeof field === 'object' ? field.id : (this.schema.find(field)?.id ?? 0);
  }

  #grant(field: Field | FieldRef, deed: Deed): Roles {
    return this.#grants.get(this.#idOf(field))?.[deed] ?? nobody;
  }

  #held(standing: Standing): Roles {
    return 'get' in standing ? rolesOn(standing, this.#user) : rolesNamed(['anyone', ...standing]);
  }
}
