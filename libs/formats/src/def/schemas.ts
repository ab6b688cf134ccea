import {
  coreFields,
  fieldIds,
  quote,
  ranges,
  type Field,
  type Index,
  type ListField,
  type SchemaDefinition,
  type SortKey,
} from '@redress/model';
import type { Attributes } from './attributes.js';
import { schemaTypes, sortOrders } from './codes.js';
import type { Attribute } from './continuation.js';
import { overlayOmissions, readDescribed } from './described.js';
import { readView } from './displays.js';
import { Fault } from './faults.js';
import { readField, withNames } from './fields.js';
import { counts, flags, ids, integerIn, integersIn } from './numbers.js';
import { permissionIn } from './permissions.js';
import { known, unpack, type Tokens } from './tokens.js';

/** Files from before there were other types name none. */
export const readSchemaType = (attributes: Attributes): keyof typeof schemaTypes.of =>
  known(schemaTypes, attributes.integer('schema-type', counts) ?? schemaTypes.of.regular, 'schema type');

export function readRegularSchema(
  attributes: Attributes,
  omissions: string[],
): { schema: SchemaDefinition; fields: Field[] } {
  const name = attributes.required('name').value;
  const views = countedParts(attributes, 'vui', 'num-vuis').map((part) => readView(part, omissions));
  const fields = withNames(countedParts(attributes, 'field', 'num-fields').map((part) => readField(part, omissions)));
  assertCoreFields(attributes, fields);
  omissions.push(...valuelessOmissions(fields), ...copyingOmissions(attributes), ...overlayOmissions(attributes));

  const schema = {
    permissions: attributes.takeAll('permission').flatMap(permissionIn),
    subadministratorGroups: attributes.takeAll('schema-admin').flatMap((line) => integersIn(line, ranges.integer)),
    listFields: packedList(attributes.take('get-list-flds'), readListField),
    sort: packedList(attributes.take('sort-list'), readSortKey),
    indexes: attributes.takeAll('index').map(indexIn),
    views,
    history: true,
    nextFieldId: readNextFieldId(attributes, fields),
    ...readDescribed(attributes, name),
  };
  return { schema, fields };
}

/** The parts of one kind, which must be as many as announced, each with an id of its own. */
function countedParts(attributes: Attributes, kind: string, countLabel: string): Attributes[] {
  const parts = attributes.takeCountedParts(kind, countLabel);
  const seen = new Set<number>();
  for (const part of parts) {
    const attribute = part.required('id');
    const id = integerIn(attribute);
    if (seen.has(id)) throw new Fault(attribute.line, `A second ${kind} has the id ${id}.`, 'fieldIdTaken');
    seen.add(id);
  }
  return parts;
}

function assertCoreFields(attributes: Attributes, fields: readonly Field[]): void {
  const missing = Object.values(coreFields).filter((id) => !fields.some((field) => field.id === id));
  if (missing.length === 0) return;
  const which = `${missing.length === 1 ? 'field' : 'fields'} ${missing.join(', ')}`;
  throw new Fault(attributes.line, `The schema lacks core ${which}.`, 'coreFieldMissing');
}

/** The file's own number can lie below ids that are in use. */
function readNextFieldId(attributes: Attributes, fields: readonly Field[]): number {
  const given = Math.max(attributes.integer('next-field-id', counts) ?? 0, fieldIds.lastReserved + 1);
  const free = fields.reduce((next, { id }) => Math.max(next, id + 1), given);
  return Math.min(free, fieldIds.last);
}

const packedList = <T>(attribute: Attribute | undefined, readItem: (tokens: Tokens) => T): T[] =>
  attribute ? unpack(attribute, (tokens) => tokens.list(() => readItem(tokens))) : [];

const readListField = (tokens: Tokens): ListField => ({
  field: tokens.integer(ids),
  width: tokens.integer(counts),
  separator: tokens.string(),
});

const readSortKey = (tokens: Tokens): SortKey => ({
  field: tokens.integer(ids),
  descending: tokens.code(sortOrders) === 'descending',
});

function indexIn(attribute: Attribute): Index {
  return unpack(attribute, (tokens) => {
    const count = tokens.integer(counts);
    const fields = integersIn(attribute, ids, tokens.next());
    if (fields.length !== count) {
      throw tokens.fault(`announces ${count} fields, but has ${fields.length}`, 'definitionCountMismatch');
    }
    const unique = tokens.integer(flags) === 1;
    // The newest servers add the kind of index, which is the database's business.
    if (!tokens.atEnd) tokens.integer();
    return { fields, unique };
  });
}

function valuelessOmissions(fields: readonly Field[]): string[] {
  const valueless = fields.filter(({ type }) => type.kind === 'attachment' || type.kind === 'currency');
  const names = valueless.map(({ name }) => quote(name)).join(', ');
  return names ? [`Attachment and currency fields cannot hold values yet: ${names}.`] : [];
}

/** The first token of each setting says whether it is on. */
const copyingOmissions = (attributes: Attributes): string[] =>
  ['archive', 'audit']
    .filter((label) => attributes.peek(label)?.value.startsWith('1\\'))
    .map((label) => `Its ${label} settings have no effect.`);
