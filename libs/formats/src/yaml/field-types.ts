import { isDeepStrictEqual } from 'node:util';
import {
  layoutKinds,
  quote,
  type Choice,
  type Currency,
  type FieldType,
  type LayoutKind,
  type LayoutType,
} from '@redress/model';
import { z } from 'zod';
import { faultAt, readEach } from './faults.js';
import { converted, inline, list, pairs, type Form } from './forms.js';
import { search } from './formulas.js';
import { fieldName } from './names.js';
import { valueAt } from './nodes.js';
import { aimedAt, type Place } from './place.js';
import { fixed, object, optional, record, required, type Part } from './records.js';
import { count, decimal, flag, integer, real, text, wholeNumber, word } from './scalars.js';

type Of<Kind> = Extract<FieldType, { kind: Kind }>;

const labels = list(text);
const numbered = inline(pairs(text, integer));

/** A list of labels that count from 0, or labels with their numbers. */
const choices: Form<readonly Choice[]> = {
  shape: z.union([labels.shape, numbered.shape]),
  read: (node, place) =>
    node.kind === 'list' && node.items[0]?.kind !== 'mapping'
      ? labels.read(node, place).map((label, value) => ({ value, label }))
      : numbered.read(node, place).map(([label, value]) => ({ value, label })),
  write: (all, place) =>
    all.every(({ value }, at) => value === at)
      ? all.map(({ label }) => label)
      : numbered.write(
          all.map(({ label, value }) => [label, value]),
          place,
        ),
};

const currencies = converted(
  inline(pairs(text, count)),
  (entries): readonly Currency[] => entries.map(([code, precision]) => ({ code, precision })),
  (items) => items.map(({ code, precision }) => [code, precision] as const),
);

const table = object<NonNullable<LayoutType['table']>>(
  { schema: required(text), qualification: optional(search, 'where'), maxRows: optional(count) },
  { qualification: ({ schema }, place) => aimedAt(place, schema) },
);

function inTable({ table: id }: { table?: number }, place: Place): Place {
  const type = place.own.find(id ?? 0)?.type;
  return aimedAt(place, type?.kind === 'layout' ? type.table?.schema : undefined);
}

const column = inline(
  object<NonNullable<LayoutType['column']>>(
    { table: required(fieldName), field: required(fieldName), length: optional(count) },
    { field: inTable },
  ),
);

const layout = (kind: LayoutKind) =>
  record<LayoutType>({ kind: fixed('layout'), layout: fixed(kind), table: optional(table), column: optional(column) });

const precision = optional(count);
const amounts = { min: optional(decimal), max: optional(decimal), precision };

const dataTypes: { readonly [Kind in Exclude<FieldType['kind'], 'layout'>]: Part<Of<Kind>> } = {
  character: record<Of<'character'>>({
    kind: fixed('character'),
    maxLength: optional(count),
    lengthUnit: optional(word('characters', 'bytes')),
    pattern: optional(text),
    menu: optional(text),
    menuStyle: optional(word('append', 'overwrite')),
    queryMatch: optional(word('anywhere', 'leading', 'equal')),
    fullText: optional(flag),
  }),
  diary: record<Of<'diary'>>({ kind: fixed('diary'), fullText: optional(flag) }),
  selection: record<Of<'selection'>>({ kind: fixed('selection'), choices: required(choices) }),
  integer: record<Of<'integer'>>({ kind: fixed('integer'), min: optional(integer), max: optional(integer) }),
  real: record<Of<'real'>>({ kind: fixed('real'), min: optional(real), max: optional(real), precision }),
  decimal: record<Of<'decimal'>>({ kind: fixed('decimal'), ...amounts }),
  currency: record<Of<'currency'>>({
    kind: fixed('currency'),
    ...amounts,
    allowed: optional(currencies),
    functional: optional(currencies),
  }),
  time: fixed({ kind: 'time' }),
  date: fixed({ kind: 'date' }),
  timeOfDay: fixed({ kind: 'timeOfDay' }),
  attachment: record<Of<'attachment'>>({
    kind: fixed('attachment'),
    maxBytes: optional(wholeNumber(0, Number.MAX_SAFE_INTEGER)),
  }),
};

const types = new Map<string, Part<FieldType>>([
  ...Object.entries(dataTypes),
  ...layoutKinds.map((kind) => [kind, layout(kind)] as const),
]);
const typeName = word(...types.keys());
const keysByType = new Map([...types].map(([name, part]) => [name, Object.keys(part.shapes(''))]));
// Where types share a key, the later one takes all that the earlier does.
const limitShapes = Object.fromEntries([...types.values()].flatMap((part) => Object.entries(part.shapes(''))));
const nameOf = (type: FieldType): string => (type.kind === 'layout' ? type.layout : type.kind);

/** `type` and its limits. Without `type`, the limits change those of the field that this one is based on. */
export const fieldType: Part<FieldType> = {
  shapes: () => ({
    type: typeName.shape.optional(),
    ...Object.fromEntries(Object.entries(limitShapes).map(([key, shape]) => [key, shape.optional()])),
  }),
  read(node, place) {
    const given = valueAt(node, 'type');
    const base = given ? undefined : place.base?.type;
    const name = given ? typeName.read(given, place) : base ? nameOf(base) : '';
    const part = types.get(name);
    if (!part) throw faultAt(node.at, 'The key "type" is missing.');

    const limits = [...node.pairs.values()].filter(({ key }) => Object.hasOwn(limitShapes, String(key.value)));
    readEach(limits, ({ key }) => {
      if (keysByType.get(name)?.includes(String(key.value))) return;
      throw faultAt(key.at, `A field of type ${name} cannot have ${quote(String(key.value))}.`);
    });
    return base && limits.length === 0 ? base : Object.assign({}, base, part.read(node, place, ''));
  },
  write(type, place) {
    if (isDeepStrictEqual(type, place.base?.type)) return [];
    return [['type', nameOf(type)], ...(types.get(nameOf(type))?.write(type, place, '') ?? [])];
  },
};
