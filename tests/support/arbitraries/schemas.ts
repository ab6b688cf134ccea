import { layoutKinds } from '@redress/model';
import fc from 'fast-check';
import { among, answer, decimal, finite, flag, int, kind, on, page, shape, size, some, text, time } from './basics.js';
import { described, displays, drafted, listing, properties, retained, sort } from './definitions.js';
import { condition, literal, qualification } from './expressions.js';

const origin = shape({ member: among('primary', 'secondary'), fieldId: size });
const schemaParts = (field, test) => ({
  shape: fc.oneof(
    kind('regular'),
    kind('displayOnly'),
    kind('join', { primary: text, secondary: text, outer: flag }, { qualification: test }),
  ),
  permissions: some(shape({ group: int, hidden: flag })),
  subadministratorGroups: some(int),
  listFields: some(shape({ field, width: size, separator: text })),
  sort: sort(field),
  indexes: some(shape({ fields: some(field), unique: flag })),
  views: some(shape({ id: int, name: text, label: text, properties, retained })),
  history: flag,
});
const schema = shape({ ...described, ...schemaParts(size, condition), nextFieldId: size }, { fileTime: time });
const schemaDraft = shape({}, { ...drafted, ...schemaParts(text, qualification) });

const currencies = fc.array(shape({ code: text, precision: size }), { minLength: 1, maxLength: 3 });
const fieldParts = {
  type: fc.oneof(
    kind('integer', {}, { min: int, max: int }),
    kind('real', {}, { min: finite, max: finite, precision: size }),
    kind('decimal', {}, { min: decimal, max: decimal, precision: size }),
    kind(
      'character',
      {},
      {
        ...{ maxLength: size, lengthUnit: among('characters', 'bytes'), pattern: text, menu: text, fullText: flag },
        ...{ menuStyle: among('append', 'overwrite'), queryMatch: among('anywhere', 'leading', 'equal') },
      },
    ),
    kind('diary', {}, { fullText: flag }),
    kind('selection', { choices: some(shape({ value: int, label: text })) }),
    shape({ kind: among('time', 'date', 'timeOfDay') }),
    kind('currency', {}, { min: decimal, max: decimal, precision: size, allowed: currencies, functional: currencies }),
    kind('attachment', {}, { maxBytes: fc.maxSafeNat() }),
    kind(
      'layout',
      { layout: among(...layoutKinds) },
      {
        table: shape({ schema: text }, { qualification: condition, maxRows: size }),
        column: shape({ table: size, field: size }, { length: size }),
      },
    ),
  ),
  option: among('required', 'optional', 'system', 'displayOnly'),
  createMode: among('open', 'protected'),
  permissions: some(shape({ group: int, access: among('view', 'change') })),
  displays,
};
const field = shape({ ...described, ...fieldParts, id: size }, { default: literal, origin });
const fieldDraft = { ...drafted, ...fieldParts, default: fc.option(literal) };
const newField = shape({}, { ...fieldDraft, id: size, origin });

export const calls = {
  createSchema: [shape({ schema: schemaDraft, fields: some(newField) }, { allowReservedIds: on }), answer({ schema })],
  getSchema: [shape({ name: text }), answer({ schema, revision: among('a1') })],
  editSchema: [
    shape(
      {
        ...{ name: text, changes: schemaDraft, createFields: some(newField), deleteFields: some(text) },
        setFields: some(shape({ field: text, changes: shape({}, fieldDraft) })),
      },
      { deleteData: on, allowReservedIds: on, revision: among('a1') },
    ),
    answer({ schema }),
  ],
  setSchema: [shape({ name: text, changes: schemaDraft }), answer({ schema })],
  deleteSchema: [shape({ name: text }, { deleteEntries: on }), answer()],
  listSchemas: [shape({}, { ...listing, includeHidden: on }), page({ schemas: some(schema) })],
  createField: [shape({ schema: text, field: newField }, { allowReservedId: on }), answer({ field })],
  getField: [shape({ schema: text, field: text }), answer({ field })],
  setField: [shape({ schema: text, field: text, changes: shape({}, fieldDraft) }), answer({ field })],
  deleteField: [shape({ schema: text, field: text }, { deleteData: on }), answer()],
  listFields: [shape({ schema: text }, listing), page({ fields: some(field) })],
};
