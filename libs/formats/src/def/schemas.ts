import {
  coreFields,
  fieldIds,
  ranges,
  systemMark,
  type Field,
  type Index,
  type ListField,
  type SchemaDefinition,
  type SchemaShape,
  type SortKey,
} from '@redress/model';
import type { Attributes } from './attributes.js';
import { schemaTypes, sortOrders } from './codes.js';
import type { Attribute } from './continuation.js';
import { overlayOmissions, readDescribed } from './described.js';
import { readView } from './displays.js';
import { Fault, Unrepresentable } from './faults.js';
import { readField, withNames } from './fields.js';
import { counts, flags, ids, integerIn, integersIn } from './numbers.js';
import { permissionIn } from './permissions.js';
import { qualificationIn } from './qualifications.js';
import { known, unpack, type Tokens } from './tokens.js';

export function readSchema(attributes: Attributes, omissions: string[]): { schema: SchemaDefinition; fields: Field[] } {
  const name = attributes.required('name').value;
  const part = attributes.peek('redress-part');
  if (part)
    throw new Fault(part.line, 'This is only a part of a schema. Export the whole to import it.', 'partialSchema');

  const shape = readShape(attributes);
  const views = countedParts(attributes, 'vui', 'num-vuis').map((view) => readView(view, omissions));
  const fields = withNames(
    countedParts(attributes, 'field', 'num-fields').map((field) => readField(field, shape.kind === 'join', omissions)),
  );
  assertCoreFields(attributes, shape, fields);
  omissions.push(...copyingOmissions(attributes), ...overlayOmissions(attributes));

  const schema = {
    shape,
    permissions: attributes.takeAll('permission').flatMap(permissionIn),
    subadministratorGroups: attributes.takeAll('schema-admin').flatMap((line) => integersIn(line, ranges.integer)),
    listFields: packedList(attributes.take('get-list-flds'), readListField),
    sort: packedList(attributes.take('sort-list'), readSortKey),
    indexes: attributes.takeAll('index').map(indexIn),
    views,
    history: attributes.integer('redress-history', flags) !== 0,
    nextFieldId: nextFreeId(attributes.integer('next-field-id', counts) ?? 0, fields),
    ...readDescribed(attributes, name),
  };
  return { schema, fields };
}

/** Files from before there were other types name none. */
function readShape(attributes: Attributes): SchemaShape {
  const kind = known(schemaTypes, attributes.integer('schema-type', counts) ?? schemaTypes.of.regular, 'schema type');
  // The server makes these itself, and an import skips them.
  if (attributes.peek(systemMark)) return { kind: 'displayOnly' };
  if (kind === 'view') throw new Unrepresentable('a table of another database as its source');
  if (kind === 'vendor') throw new Unrepresentable('a plug-in as its source');
  if (kind !== 'join') return { kind };

  const qualification = qualificationIn(attributes.take('join-query'), 'search');
  return {
    kind,
    primary: attributes.required('primary').value,
    secondary: attributes.required('secondary').value,
    outer: attributes.integer('join-option', flags) === 1,
    ...(qualification && { qualification }),
  };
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

function assertCoreFields(attributes: Attributes, { kind }: SchemaShape, fields: readonly Field[]): void {
  const needed = { regular: Object.values(coreFields), join: [coreFields.entryId], displayOnly: [], system: [] }[kind];
  const missing = needed.filter((id) => !fields.some((field) => field.id === id));
  if (missing.length === 0) return;
  const which = `${missing.length === 1 ? 'field' : 'fields'} ${missing.join(', ')}`;
  throw new Fault(attributes.line, `The schema lacks core ${which}.`, 'coreFieldMissing');
}

/** The file's own number can lie below ids that are in use. */
export function nextFreeId(given: number, fields: readonly Field[]): number {
  const free = fields.reduce((next, { id }) => Math.max(next, id + 1), Math.max(given, fieldIds.lastReserved + 1));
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

/** The first token of each setting says whether it is on. */
const copyingOmissions = (attributes: Attributes): string[] =>
  ['archive', 'audit']
    .filter((label) => attributes.peek(label)?.value.startsWith('1\\'))
    .map((label) => `Its ${label} settings have no effect.`);
