import {
  coreFields,
  error,
  isPassword,
  type Field,
  type Message,
  type MessageName,
  type Settings,
  type Values,
} from '@redress/model';
import { allows, nobody, role, rolesAtCreate, type Roles } from './roles.js';
import type { SchemaAccess } from './schema-access.js';

const fault = ({ schema }: SchemaAccess, field: Field, name: MessageName, text: (mention: string) => string) =>
  error(name, text(schema.mention(field)), schema.subject(field));

/** Who may give a field a value in a new entry. */
export const createGrant = (access: SchemaAccess, field: Field): Roles =>
  field.createMode === 'open' && field.option !== 'system' ? role.anyone : access.changeGrant(field);

export const isLicensed = (access: SchemaAccess): boolean =>
  access.administers || access.principal.user.licence !== 'read';

/** Who may change a field with the user's licence. In locked mode a submitter needs none. */
export function licensedGrant(access: SchemaAccess, field: Field, { submitterMode }: Settings): Roles {
  const grant = access.changeGrant(field);
  if (isLicensed(access)) return grant;
  return submitterMode === 'locked' ? grant & role.submitter : nobody;
}

/** In locked mode nobody changes an entry's submitter, administrators and filters included. */
export const isLocked = ({ id }: Field, { submitterMode }: Settings): boolean =>
  submitterMode === 'locked' && id === coreFields.submitter;

/** Faults among the fields that a search tests, sorts by or computes on. */
export function searchFaults(access: SchemaAccess, fields: Iterable<Field>): Message[] {
  return [...new Set(fields)]
    .filter((field) => access.viewGrant(field) === nobody)
    .map((field) =>
      isPassword(field)
        ? fault(access, field, 'passwordInQualification', (it) => `A search cannot use the password in ${it}.`)
        : fault(access, field, 'noFieldAccess', (it) => `You have no access to ${it}.`),
    );
}

/** Faults among the fields given for a new entry. `values` includes the defaults. */
export function createFaults(access: SchemaAccess, given: readonly Field[], values: Values): Message[] {
  const grants = given.map((field) => ({ fieldId: field.id, grant: createGrant(access, field) }));
  const roles = rolesAtCreate(access.rolesOn(values), grants);

  return given
    .filter((field) => !allows(createGrant(access, field), roles))
    .map((field) => fault(access, field, 'noWriteAccessAtCreate', (it) => `You may not set ${it} in a new entry.`));
}

/** Faults among the fields given for an existing entry, on which the user holds `roles`. */
export function changeFaults(
  access: SchemaAccess,
  given: readonly Field[],
  roles: Roles,
  settings: Settings,
): Message[] {
  return given.flatMap((field) => {
    if (allows(licensedGrant(access, field, settings), roles)) return [];
    const grant = access.changeGrant(field);
    if (allows(grant, roles)) {
      return fault(access, field, 'noWriteAccess', (it) => `You need a write licence to change ${it}.`);
    }
    return grant === nobody
      ? fault(access, field, 'noWriteAccess', (it) => `You may not change ${it}.`)
      : fault(access, field, 'noWriteAccessOnEntry', (it) => `You may not change ${it} in this entry.`);
  });
}

export function submitterFaults(access: SchemaAccess, changed: readonly Field[], settings: Settings): Message[] {
  return changed
    .filter((field) => isLocked(field, settings))
    .map((field) => fault(access, field, 'submitterLocked', (it) => `This server locks ${it} once it is set.`));
}
