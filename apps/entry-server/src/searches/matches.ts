import { requireAccess, searchFaults, type SchemaAccess } from '@redress/access';
import { checkQualification, operandsOf, parseQualification, type Environment, type Scope } from '@redress/language';
import {
  character,
  collecting,
  coreFields,
  error,
  isStored,
  leavesOf,
  quote,
  refusal,
  secondsNow,
  valueTypeOf,
  type Expression,
  type Field,
  type FieldRef,
  type Message,
  type Qualification,
  type Schema,
  type Search,
} from '@redress/model';
import type { Caller, Matches } from '@redress/store';
import { serverKeyword } from '../entries/server-keywords.js';

export function fieldsIn(schema: Schema, node: Qualification | Expression | undefined): Field[] {
  return [...operandsOf(node)].flatMap((operand) => {
    if (operand.kind === 'statusHistory') return schema.field(coreFields.statusHistory);
    return (operand.kind === 'field' && schema.find(operand.fieldId)) || [];
  });
}

/** Reads a qualification. Its faults, and the fields in it that the caller may not read, go to `faults`. */
export function checkedQualification(
  access: SchemaAccess,
  given: Search['qualification'],
  scope: Scope,
  faults: Message[],
): Qualification | undefined {
  const qualification = typeof given === 'string' ? parseQualification(given, scope) : given;
  const own = checkQualification(qualification, scope);
  for (const fault of own.length > 0 ? own : searchFaults(access, fieldsIn(access.schema, qualification)))
    faults.push(fault);
  return qualification;
}

/** All the entries that the caller may see. */
export function visibleEntries(caller: Caller, access: SchemaAccess): Matches {
  const { schema } = access;
  const { settings } = caller.catalog;
  const environment: Environment = {
    now: secondsNow(),
    locale: caller.locale,
    caseSensitive: settings.caseSensitive,
    field: () => null,
    keyword(keyword) {
      if (keyword === 'SCHEMA') return character(schema.name);
      return keyword === 'OPERATION' ? character('GETLIST') : serverKeyword(keyword, caller);
    },
  };
  return { scope: { schema, use: 'search' }, environment, qualification: undefined, viewer: access };
}

/** The entries that a caller's search ranges over. */
export function matchesFor(caller: Caller, access: SchemaAccess, search: Search, faults: Message[]): Matches {
  const { schema } = access;
  const { settings } = caller.catalog;
  for (const member of leavesOf(schema)) requireAccess(caller.principal, member);
  const scope: Scope = { schema, use: 'search', locale: caller.locale };
  const qualification = checkedQualification(access, search.qualification, scope, faults);
  if (!qualification && !settings.allowUnqualifiedSearches && !access.administers) {
    const text = `This server allows no search of schema ${quote(schema.name)} without a qualification.`;
    throw refusal('unqualifiedSearch', text, { schema: schema.name });
  }

  return { ...visibleEntries(caller, access), scope, qualification };
}

export function isOrdered(field: Field): boolean {
  const type = valueTypeOf(field);
  return isStored(field) && type !== 'diary' && type !== 'statusHistory';
}

/** A field to sort or group by, if the caller may. */
export function keyField(access: SchemaAccess, ref: FieldRef, faults: Message[]): Field | undefined {
  const { schema } = access;
  const field = collecting(faults, () => schema.field(ref));
  if (!field) return undefined;
  faults.push(...searchFaults(access, [field]));
  if (!isOrdered(field)) {
    const text = `The ${schema.mention(field)} holds no single stored value to sort or group by.`;
    faults.push(error('badComparison', text, schema.subject(field)));
  }
  return field;
}
