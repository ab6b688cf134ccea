import { isDeepStrictEqual } from 'node:util';
import {
  newDescribed,
  newField,
  type Field,
  type FieldDefault,
  type FieldPermission,
  type FieldType,
  type SchemaShape,
} from '@redress/model';
import { described, helpText } from './described.js';
import { displays } from './displays.js';
import { fieldType } from './field-types.js';
import { converted, inline, pairs, type Form } from './forms.js';
import { fieldDefault } from './formulas.js';
import { fieldName, groupName } from './names.js';
import { isNull } from './nodes.js';
import { aimedAt, schemaNamed, type Place } from './place.js';
import { fixed, inheriting, object, optional, record, required, usually, type Part } from './records.js';
import { count, word } from './scalars.js';

type Origin = NonNullable<Field['origin']>;

function memberOf(shape: SchemaShape, member: Origin['member'] | undefined): string | undefined {
  return shape.kind === 'join' && member ? shape[member] : undefined;
}

const origin = optional(
  inline(
    object<Origin>(
      { member: required(word('primary', 'secondary')), fieldId: required(fieldName, 'field') },
      { fieldId: ({ member }, place) => aimedAt(place, memberOf(place.own.definition.shape, member)) },
    ),
  ),
  'from',
);

/** As much of a field as it takes to read what refers to it. */
export const fieldSketch = record<Pick<Field, 'origin' | 'type'>>({ origin, type: fieldType }, { type: withOrigin });

const permissions = converted(
  inline(pairs(groupName, word('view', 'change'))),
  (entries): readonly FieldPermission[] => entries.map(([group, access]) => ({ group, access })),
  (items) => items.map(({ group, access }) => [group, access] as const),
);

/** `null` takes away the default that a core field starts with. */
const preset: Part<FieldDefault | undefined> = {
  shapes: (name) => ({ [name]: fieldDefault.shape.optional() }),
  read(node, place, name) {
    const given = node.pairs.get(name)?.value;
    if (!given) return place.base?.default;
    return isNull(given) ? undefined : fieldDefault.read(given, place);
  },
  write: (value, place, name) =>
    isDeepStrictEqual(value, place.base?.default) ? [] : [[name, value ? fieldDefault.write(value, place) : null]],
};

const usualOption = ({ base, own }: Place): Field['option'] =>
  base?.option ?? (own.definition.shape.kind === 'displayOnly' ? 'displayOnly' : 'optional');

export const bareField = (id: number, name: string, type: FieldType): Field =>
  newField(id, newDescribed(name, { user: '', time: 0 }), type);

/** The place gives the field that is being read, with its name and id, as `field`. */
export const field: Form<Field> = object<Field>(
  {
    name: { ...fixed(''), read: (_node, place) => place.field?.name ?? '' },
    id: { ...usually(-1, count), read: (_node, place) => place.field?.id ?? 0 },
    helpText,
    origin,
    type: fieldType,
    option: inheriting(usualOption, word('required', 'optional', 'system', 'displayOnly')),
    createMode: inheriting(({ base }) => base?.createMode ?? 'protected', word('open', 'protected')),
    default: preset,
    permissions: inheriting(({ base }) => base?.permissions ?? [], permissions),
    displays: usually([], displays),
    ...described,
  },
  { type: withOrigin, default: withType },
);

/** A field of a join has the type of the member's, unless it gives one. A written one always does. */
function withOrigin({ origin: from, type }: Partial<Field>, place: Place): Place {
  if (!from) return place;
  const member = schemaNamed(place, memberOf(place.own.definition.shape, from.member));
  return { ...place, base: type ? undefined : member.find(from.fieldId) };
}

function withType({ id = 0, name = '', type }: Partial<Field>, place: Place): Place {
  return { ...place, field: type && bareField(id, name, type) };
}
