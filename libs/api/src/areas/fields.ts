import type {
  Choice,
  Currency,
  Field,
  FieldCalls,
  FieldDraft,
  FieldPermission,
  FieldType,
  NewField,
  Qualification,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { described, drafted, listDefinitions } from './definitions.js';
import { displays } from './displays.js';
import { fieldDefault, qualification, qualificationTree } from './expressions.js';
import { messages } from './messages.js';
import { pageResponse } from './pages.js';

const range = <Model, Wire>(bound: map.Mapping<Model, Wire>) => ({
  min: map.optional(bound),
  max: map.optional(bound),
});
const precision = map.optional(map.count);
const fullText = map.optional(map.flag);

const currencyList = map.list(map.message<Currency, wire.Currency>({ code: map.text, precision: map.count }));

const currencies: map.Mapping<readonly Currency[] | undefined, wire.Currency[]> = {
  toWire: (model) => currencyList.toWire(model ?? []),
  fromWire: (given) => (given?.length ? currencyList.fromWire(given) : undefined),
};

const typeWith = <Condition>(condition: map.Mapping<Condition, wire.Qualification>) =>
  map.oneOf<FieldType<Condition>, wire.FieldType>({
    integer: map.message(range(map.int32)),
    real: map.message({ ...range(map.finite), precision }),
    decimal: map.message({ ...range(map.decimal), precision }),
    character: map.message({
      maxLength: map.optional(map.count),
      lengthUnit: map.optionalEnum(map.enumeration(wire.LengthUnit)),
      pattern: map.optional(map.text),
      menu: map.optional(map.text),
      menuStyle: map.optionalEnum(map.enumeration(wire.MenuStyle)),
      queryMatch: map.optionalEnum(map.enumeration(wire.QueryMatch)),
      fullText,
    }),
    diary: map.message({ fullText }),
    selection: map.message({
      choices: map.list(map.message<Choice, wire.Choice>({ value: map.int32, label: map.text })),
    }),
    time: map.message({}),
    date: map.message({}),
    timeOfDay: map.message({}),
    attachment: map.message({ maxBytes: map.optional(map.count64) }),
    currency: map.message({ ...range(map.decimal), precision, allowed: currencies, functional: currencies }),
    layout: map.message({
      layout: map.enumeration(wire.LayoutKind),
      table: map.optional(
        map.message({ schema: map.text, qualification: map.optional(condition), maxRows: map.optional(map.count) }),
      ),
      column: map.optional(map.message({ table: map.count, field: map.count, length: map.optional(map.count) })),
    }),
  });

const writable = {
  option: map.enumeration(wire.FieldOption),
  createMode: map.enumeration(wire.CreateMode),
  permissions: map.list(
    map.message<FieldPermission, wire.FieldPermission>({ group: map.int32, access: map.enumeration(wire.FieldAccess) }),
  ),
  displays,
};

const origin = map.message<NonNullable<Field['origin']>, wire.FieldOrigin>({
  member: map.enumeration(wire.JoinMember),
  fieldId: map.count,
});

const field = map.message<Field, wire.Field>({
  ...described,
  ...writable,
  id: map.count,
  type: typeWith(qualificationTree),
  origin: map.optional(origin),
  default: map.optional(fieldDefault),
});

const draftParts = {
  ...drafted,
  ...writable,
  default: map.nullable(fieldDefault),
  type: typeWith<Qualification | string>(qualification),
};
export const fieldChanges = map.draft<FieldDraft, wire.FieldDraft>(wire.FieldDraft, draftParts);
export const newField = map.draft<NewField, wire.FieldDraft>(wire.FieldDraft, { ...draftParts, id: map.count, origin });

const address = { schema: map.text, field: map.fieldRef };
const answer = { field, messages };

export const fieldService = service<FieldCalls, wire.FieldServiceDefinition>(
  wire.FieldServiceDefinition,
  'admin-server',
  {
    createField: {
      request: map.message({ schema: map.text, field: newField, allowReservedId: map.option }),
      response: map.message(answer),
    },
    getField: { request: map.message(address), response: map.message(answer) },
    setField: { request: map.update(address, fieldChanges), response: map.message(answer) },
    deleteField: { request: map.message({ ...address, deleteData: map.option }), response: map.message({ messages }) },
    listFields: {
      request: map.message({ ...listDefinitions, schema: map.text }),
      response: map.message({ fields: map.list(field), ...pageResponse }),
    },
  },
);
