import type { Field, FieldRef } from './field.js';
import type { Schema } from './schema.js';

/** How well an entry matches a full-text search. No schema has this field, but a list can show it and sort by it. */
export const weightField: Field = {
  id: 99,
  name: 'WEIGHT',
  type: { kind: 'integer' },
  option: 'system',
  createMode: 'protected',
  permissions: [],
  displays: [],
  ...{ helpText: '', owner: '', changeDiary: [], lastChangedBy: '', modifiedTime: 0, retained: [] },
};

/** A schema's own field of the same name comes first. */
export const namesWeight = (schema: Schema, ref: FieldRef): boolean =>
  [String(weightField.id), weightField.name].includes(String(ref)) && !schema.find(ref);
