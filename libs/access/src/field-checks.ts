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
import { allows, nobody, role, type Roles } from './roles.js';
import { roleFields, type SchemaAccess } from './schema-access.js';

const fault = ({ schema }: SchemaAccess, field: Field, name: MessageName, text: (mention: string) => string) =>
  error(name, text(schema.mention(field)), schema.subject(field));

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
  const maySet = (field: Field, roles: Roles) =>
    (field.createMode === 'open' && field.option !== 'system') || allows(access.changeGrant(field), roles);

  // Nobody gains the right to name the assignee by naming themselves.
  const asSubmitter = access.rolesOn(values) & (role.anyone | role.submitter);
  const rolesEarned = given.every((field) => !roleFields.includes(field.id) || maySet(field, asSubmitter));
  const roles = rolesEarned ? access.rolesOn(values) : asSubmitter;

  return given
    .filter((field) => !maySet(field, roles))
    .map((field) => fault(access, field, 'noWriteAccessAtCreate', (it) => `You may not set ${it} in a new entry.`));
}

/** Faults among the fields given for an existing entry, on which the user holds `roles`. */
export function changeFaults(
  access: SchemaAccess,
  given: readonly Field[],
  roles: Roles,
  { submitterMode }: Settings,
): Message[] {
  const licensed = access.administers || access.principal.user.licence !== 'read';
  const usable = licensed ? roles : roles & (submitterMode === 'locked' ? role.submitter : nobody);

  return given.flatMap((field) => {
    const grant = access.changeGrant(field);
    if (allows(grant, usable)) return [];
    if (allows(grant, roles)) {
      return fault(access, field, 'noWriteAccess', (it) => `You need a write licence to change ${it}.`);
    }
    return grant === nobody
      ? fault(access, field, 'noWriteAccess', (it) => `You may not change ${it}.`)
      : fault(access, field, 'noWriteAccessOnEntry', (it) => `You may not change ${it} in this entry.`);
  });
}

/** In locked mode nobody changes an entry's submitter, administrators and filters included. */
export function submitterFaults(access: SchemaAccess, changed: readonly Field[], settings: Settings): Message[] {
  if (settings.submitterMode !== 'locked') return [];
  return changed
    .filter(({ id }) => id === coreFields.submitter)
    .map((field) => fault(access, field, 'submitterLocked', (it) => `This server locks ${it} once it is set.`));
}
