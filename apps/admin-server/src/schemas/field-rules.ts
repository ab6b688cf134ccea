import { checkLimits, checkPattern, convertDefault, isCurrencyCode } from '@redress/language';
import {
  builtInSchemas,
  characterCount,
  choicesOf,
  collecting,
  coreFields,
  error,
  fieldIds,
  isBuiltIn,
  isCore,
  isPassword,
  limits,
  nameFaults,
  quote,
  ranges,
  reservedFields,
  stockCoreFields,
  stockDirectorySchemas,
  textIn,
  valueTypeOf,
  type CurrencyType,
  type Field,
  type FieldType,
  type Message,
  type MessageName,
  type Schema,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { repeated } from '../definitions/names.js';
import { tableFlaws } from './tables.js';

type Fault = [name: MessageName, text: string];

const anyStamp = { user: '', time: 0 };
const stockCore = new Map(stockCoreFields(anyStamp).map((field) => [field.id, field]));
const stockDirectory = new Map(stockDirectorySchemas(anyStamp).map((schema) => [schema.id, schema]));
const textOnly: readonly number[] = [reservedFields.password, reservedFields.groupList, reservedFields.assigneeGroup];
const shortestEntryId = 5;

const asMessages = (schema: Schema, field: Field, faults: (Fault | false | undefined)[]): Message[] =>
  faults.flatMap((fault) =>
    fault ? error(fault[0], `The ${schema.mention(field)} ${fault[1]}.`, schema.subject(field)) : [],
  );

/** The field as an install starts with it, if the server relies on it being there. */
export const builtInField = (schema: Schema, fieldId: number): Field | undefined =>
  stockDirectory.get(schema.id)?.find(fieldId);

export function fieldFaults(schema: Schema, field: Field, before: Field | undefined): Message[] {
  const { id, type } = field;
  const kindOf = (it: FieldType) => (it.kind === 'layout' ? it.layout : it.kind);
  const faults = asMessages(schema, field, [
    (!Number.isInteger(id) || id < 1 || id > fieldIds.last) && [
      'badDefinition',
      `needs an id from 1 to ${fieldIds.last}`,
    ],
    before &&
      kindOf(before.type) !== kindOf(type) && ['wrongType', `is of type ${kindOf(before.type)}, which cannot change`],
    textOnly.includes(id) &&
      type.kind !== 'character' && ['wrongType', `has the id ${id}, which is for a character field`],
    isPassword(field) && field.default && ['badDefinition', 'is a password, and cannot have a default'],
    ...typeFaults(type),
    ...(type.kind === 'currency' ? currencyFaults(type) : []),
    ...(isCore(field) && schema.isRegular ? coreFaults(field) : []),
    isBuiltIn(schema) && builtInFault(schema, field),
  ]);
  const labels = choicesOf(field).flatMap(({ label }) => nameFaults(label, `a choice in ${schema.mention(field)}`));
  const pattern = type.kind === 'character' && type.pattern ? checkPattern(type.pattern) : undefined;
  return [
    ...faults,
    ...labels,
    ...asMessages(schema, field, [pattern && ['badPattern', `has a bad pattern. ${pattern.text.replace(/\.$/, '')}`]]),
  ];
}

function typeFaults(type: FieldType): (Fault | false)[] {
  const isCount = (it: number | undefined, most: number) =>
    it === undefined || (Number.isInteger(it) && it >= 0 && it <= most);
  switch (type.kind) {
    case 'integer':
    case 'real':
    case 'decimal':
    case 'currency': {
      const bounds = [type.min, type.max].flatMap((it) => it ?? []);
      const isBound = (it: number | string) =>
        typeof it === 'string' ? /^-?\d{1,100}(\.\d{1,100})?$/.test(it) : Number.isFinite(it);
      return [
        !bounds.every(isBound) && ['badDefinition', 'has a limit that is not a plain number'],
        Number(type.min) > Number(type.max) && [
          'badDefinition',
          `has a minimum, ${type.min ?? ''}, above its maximum, ${type.max ?? ''}`,
        ],
        type.kind !== 'integer' &&
          !isCount(type.precision, ranges.decimalDigits) && [
            'badDefinition',
            `needs a precision from 0 to ${ranges.decimalDigits}`,
          ],
      ];
    }
    case 'character':
      return [
        !isCount(type.maxLength, ranges.integer.max) && ['badDefinition', 'has a length that is not a whole number'],
      ];
    case 'selection': {
      const [value] = repeated(type.choices.map((choice) => choice.value));
      const [label] = repeated(type.choices.map((choice) => choice.label));
      const fits = (it: number) => Number.isInteger(it) && it >= ranges.integer.min && it <= ranges.integer.max;
      return [
        type.choices.length === 0 && ['badDefinition', 'is a selection, and needs at least one choice'],
        !type.choices.every((choice) => fits(choice.value)) && [
          'badDefinition',
          'has a choice whose number is out of range',
        ],
        value !== undefined && ['repeatedChoice', `has two choices with the number ${value}`],
        label !== undefined && ['repeatedChoice', `has two choices named ${quote(label)}`],
      ];
    }
    case 'layout':
      return [
        !!type.table && type.layout !== 'table' && ['badDefinition', 'is no table, so it cannot list a schema'],
        !!type.column && type.layout !== 'column' && ['badDefinition', 'is no column, so it cannot belong to a table'],
      ];
    default:
      return [];
  }
}

function currencyFaults({ allowed = [], functional = [] }: CurrencyType): (Fault | false)[] {
  return [allowed, functional].flatMap((currencies) => [
    ...repeated(currencies.map(({ code }) => code)).map((code): Fault => [
      'badDefinition',
      `lists the currency ${quote(code)} twice`,
    ]),
    ...currencies.map(({ code, precision }): Fault | false => {
      if (!isCurrencyCode(code))
        return ['badDefinition', `has the currency ${quote(code)}, which is not three capitals`];
      const fits = Number.isInteger(precision) && precision >= 0 && precision <= ranges.decimalDigits;
      return !fits && ['badDefinition', `needs a precision from 0 to ${ranges.decimalDigits} for ${code}`];
    }),
  ]);
}

function coreFaults(field: Field): (Fault | false)[] {
  const { id, type, option } = field;
  const stock = stockCore.get(id);
  const fixedOption = stock?.option === 'system' || id === coreFields.status;
  const faults: (Fault | false)[] = [
    type.kind !== stock?.type.kind && ['wrongType', `is a core field, whose type is ${stock?.type.kind ?? ''}`],
    (fixedOption ? option !== stock?.option : option !== 'required' && option !== 'optional') && [
      'badDefinition',
      `is a core field, and cannot have the option ${option}`,
    ],
  ];
  if (id === coreFields.entryId && type.kind === 'character') {
    const length = type.maxLength ?? 0;
    const prefix = field.default?.kind === 'value' ? textIn(field.default.value) : undefined;
    faults.push(
      (length < shortestEntryId || length > limits.entryIdLength) && [
        'badCoreLength',
        `needs a length from ${shortestEntryId} to ${limits.entryIdLength}`,
      ],
      field.default !== undefined &&
        (prefix === undefined || characterCount(prefix) >= length) && [
          'badDefinition',
          'takes as its default a prefix for entry ids, which must be text that leaves room for a number',
        ],
    );
  }
  return faults;
}

function builtInFault(schema: Schema, field: Field): Fault | false {
  const stock = builtInField(schema, field.id);
  if (!stock || (isCore(field) && (field.id !== coreFields.status || schema.id !== builtInSchemas.user))) return false;
  const keepsChoices = choicesOf(stock).every(({ value }) => choicesOf(field).some((choice) => choice.value === value));
  const keepsOption = field.option === 'required' || (field.option === 'optional' && stock.option === 'optional');
  return !(keepsChoices && keepsOption) && ['builtInKept', 'is built in, and must keep its option and its choices'];
}

export function fieldFlaws(schema: Schema, field: Field, { groups, draft }: Edit): Message[] {
  const { id, type } = field;
  const isName = schema.isRegular && id !== coreFields.statusHistory && isCore(field) && type.kind === 'character';
  const flaws = asMessages(schema, field, [
    type.kind === 'character' &&
      !!type.menu &&
      !draft.named('menu').find(type.menu) && ['noSuchMenu', `has the menu ${quote(type.menu)}, which does not exist`],
    schema.isRegular && id === coreFields.status && !field.default && ['statusNeedsDefault', 'needs a default'],
    isName &&
      !(type.maxLength && type.maxLength <= limits.indexedTextLength) && [
        'badCoreLength',
        `is a core field, and needs a length from 1 to ${limits.indexedTextLength}`,
      ],
    ...repeated(field.permissions.map(({ group }) => group)).map((group): Fault => [
      'badDefinition',
      `has two permissions for group ${group}`,
    ]),
    ...field.permissions.map(({ group, access }): Fault | false => {
      const known = groups.get(group);
      if (!known) return ['noSuchGroup', `has a permission for group ${group}, which does not exist`];
      const exceeds = known.type === 'none' || (known.type === 'view' && access === 'change');
      return (
        exceeds && [
          'exceedsGroupType',
          `gives ${access} access to group ${quote(known.names.join())}, whose type is ${known.type}`,
        ]
      );
    }),
  ]);

  const preset = field.default;
  if (preset && id !== coreFields.entryId && valueTypeOf(field)) {
    const converted = collecting(flaws, () => convertDefault(preset, schema, field, { zone: 'UTC' }));
    const outside = converted?.kind === 'value' ? checkLimits(converted.value, schema, field) : undefined;
    if (outside) flaws.push(outside);
  }
  return [...flaws, ...tableFlaws(schema, field, draft)];
}
