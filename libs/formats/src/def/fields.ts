import {
  coreFields,
  type Field,
  type FieldDefault,
  type FieldPermission,
  type FieldType,
  type ScalarValue,
} from '@redress/model';
import type { Attributes } from './attributes.js';
import { createModes, dataTypes, fieldAccess, fieldOptions, joinMembers, nullKeyword } from './codes.js';
import type { Attribute } from './continuation.js';
import { readDescribed } from './described.js';
import { readDisplays } from './displays.js';
import { ifReadable, ifRepresentable, within } from './faults.js';
import { readFieldType } from './field-types.js';
import { codeIn, ids, integerIn } from './numbers.js';
import { unpack } from './tokens.js';
import { keywordNumbered, keywordNumberIn, readConstant, readCurrency, scalarIn } from './values.js';

/** The name is empty if the file gives none. */
export function readField(attributes: Attributes, inJoin: boolean, omissions: string[]): Field {
  const name = attributes.text('name');
  return within('field', name, () => {
    const id = integerIn(attributes.required('id'), ids);
    const type = readFieldType(attributes, omissions);
    const createMode = attributes.take('create-mode');
    const option = codeIn(attributes.required('option'), fieldOptions);
    const fieldDefault =
      attributes.takeIf('redress-default', (attribute) => unpack(attribute, readConstant)) ??
      attributes.takeIf('default', (attribute) => defaultIn(attribute, id, type, omissions));
    const isMapped = inJoin && id !== coreFields.entryId && option !== 'displayOnly' && type.kind !== 'layout';
    return {
      id,
      type,
      option,
      createMode: createMode ? codeIn(createMode, createModes) : 'protected',
      ...(fieldDefault && { default: fieldDefault }),
      permissions: attributes.takeAll('permission').flatMap(permissionIn),
      displays: readDisplays(attributes, `field ${id}`, omissions),
      ...(isMapped && { origin: readOrigin(attributes) }),
      ...readDescribed(attributes, name),
    };
  });
}

const readOrigin = (attributes: Attributes): Field['origin'] => ({
  member: codeIn(attributes.required('mapschema'), joinMembers),
  fieldId: integerIn(attributes.required('mapfield'), ids),
});

function permissionIn(attribute: Attribute): FieldPermission[] {
  const [group, access] = unpack(attribute, (tokens) => [tokens.integer(), tokens.code(fieldAccess)] as const);
  return access === 'none' ? [] : [{ group, access }];
}

/** A default is written without its type, unless it is an amount of money. */
function defaultIn(attribute: Attribute, id: number, type: FieldType, omissions: string[]): FieldDefault | undefined {
  if (type.kind === 'currency') return currencyDefaultIn(attribute, id, omissions);
  const valueType = defaultTypeOf(type);
  if (!valueType) return undefined;

  // The entry id's default is the prefix of new ids, whatever it looks like.
  const keyword = id === coreFields.entryId ? undefined : keywordNumberIn(attribute.value);
  if (keyword === undefined) return { kind: 'value', value: scalarIn(attribute, valueType) };
  if (keyword === nullKeyword) return undefined;
  return ifRepresentable(
    () => keywordNumbered(keyword),
    (what) => {
      omissions.push(`The default of field ${id} is not used, because it is ${what}.`);
      return undefined;
    },
  );
}

/** Releases differ in how they pack it, so one that cannot be read is no sign of damage. */
function currencyDefaultIn(attribute: Attribute, id: number, omissions: string[]): FieldDefault | undefined {
  const value = ifReadable(() =>
    unpack(attribute, (tokens) => (tokens.skip(dataTypes.of.currency) ? readCurrency(tokens) : undefined)),
  );
  if (!value) omissions.push(`The default of field ${id} is not used, because it is not an amount that can be read.`);
  return value && { kind: 'value', value };
}

export function defaultTypeOf({ kind }: FieldType): ScalarValue['type'] | undefined {
  if (kind === 'attachment' || kind === 'currency' || kind === 'layout') return undefined;
  return kind === 'diary' ? 'character' : kind;
}

/** Old files give fields no names. Each takes its label, with its id if that is needed to tell it apart. */
export function withNames(fields: readonly Field[]): Field[] {
  const taken = new Set(fields.map(({ name }) => name));
  return fields.map((field) => {
    if (field.name !== '') return field;
    const label = field.displays.map((display) => display.label?.trim()).find(Boolean);
    const stem = `${label ?? 'Field'} ${field.id}`;
    let name = label ?? stem;
    for (let attempt = 1; taken.has(name); attempt++) name = attempt === 1 ? stem : `${stem} (${attempt})`;
    taken.add(name);
    return { ...field, name };
  });
}
