import {
  type Index,
  type Join,
  type ListField,
  type SchemaDefinition,
  type SchemaPermission,
  type SchemaShape,
  type SortKey,
} from '@redress/model';
import { z } from 'zod';
import { authorship, described, helpText } from './described.js';
import { views } from './displays.js';
import { usualNextFieldId } from './field-ids.js';
import { field } from './fields.js';
import { converted, inline, leaf, list, pairs, pairsShape, some } from './forms.js';
import { search } from './formulas.js';
import { fieldName, groupName, groupNames } from './names.js';
import { aimedAt, schemaNamed, type Authorship, type Place } from './place.js';
import { fixed, inheriting, object, oneKeyOf, optional, record, required, usually, type Part } from './records.js';
import { count, flag, text, word } from './scalars.js';

const join = object<Join>(
  {
    kind: fixed('join'),
    primary: required(text),
    secondary: required(text),
    outer: usually(false, flag),
    qualification: optional(search, 'where'),
  },
  {
    qualification: ({ primary, secondary }, place) => ({
      ...aimedAt(place, secondary),
      own: schemaNamed(place, primary),
    }),
  },
);

const displayOnly = leaf(
  'true',
  z.literal(true),
  () => ({ kind: 'displayOnly' }) as const,
  () => true,
);

const permissions = converted(
  inline(pairs(groupName, word('visible', 'hidden'))),
  (entries): readonly SchemaPermission[] => entries.map(([group, how]) => ({ group, hidden: how === 'hidden' })),
  (items) => items.map(({ group, hidden }) => [group, hidden ? 'hidden' : 'visible'] as const),
);

const sort = converted(
  inline(pairs(fieldName, word('ascending', 'descending'))),
  (entries): readonly SortKey[] => entries.map(([id, way]) => ({ field: id, descending: way === 'descending' })),
  (items) => items.map((key) => [key.field, key.descending ? 'descending' : 'ascending'] as const),
);

const index = object<Index>({ fields: required(some(fieldName)), unique: usually(false, flag) });
const listField = object<ListField>({
  field: required(fieldName),
  width: required(count),
  separator: usually(' ', text),
});

/** Fields that the install has already have not moved its next id. */
function nextFieldId({ own, context }: Place): number {
  const before = context.catalog.findSchema(own.name);
  const isKnown = before && context.stamp && own.fields.every(({ id }) => before.find(id));
  return isKnown ? before.definition.nextFieldId : usualNextFieldId(own.fields);
}

/** What a schema's document says about all its fields. */
export interface FieldNotes {
  /** Core fields that the schema does not have. */
  readonly withoutFields: readonly number[];
  /** For fields that do not say who made them, if that is not as for the schema. */
  readonly fieldsMade?: Partial<Authorship>;
}

export const fieldNotes = record<FieldNotes>({
  withoutFields: usually([], some(count)),
  fieldsMade: optional(inline(object(authorship))),
});

/** The keys about fields, which `schema-documents.ts` reads and writes. */
export const fieldKeys: Part<undefined> = {
  ...fixed(undefined),
  shapes: () => ({ fields: pairsShape(field.shape.nullable()).optional(), ...fieldNotes.shapes('') }),
};

export const schemaDefinition = record<SchemaDefinition>({
  name: required(text, 'schema'),
  helpText,
  shape: oneKeyOf<SchemaShape>(
    { join: ['join', join], displayOnly: ['displayOnly', displayOnly] },
    { kind: 'regular' },
  ),
  permissions: usually([], permissions),
  subadministratorGroups: usually([], groupNames, 'subadministrators'),
  history: usually(true, flag),
  indexes: usually([], list(inline(index))),
  listFields: usually([], list(inline(listField))),
  sort: usually([], sort),
  views: usually([], views),
  nextFieldId: inheriting(nextFieldId, count),
  ...described,
});
