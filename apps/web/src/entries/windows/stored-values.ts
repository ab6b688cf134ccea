import type { Entry, Field, InputValues, Schema, Value, Values } from '@redress/model';
import { fittedTo } from '../../fields/typed-text.js';

export const allById = { fields: 'all', keyById: true } as const;

export const valuesOf = ({ values }: Entry): Values => new Map([...values].map(([id, value]) => [Number(id), value]));

export const inputsOf = (values: Values): InputValues => new Map([...values].map(([id, value]) => [`${id}`, value]));

export const valuesWhere = (values: Values, schema: Schema, keep: (field: Field, value: Value) => boolean): Values =>
  new Map(
    [...values].filter(([id, value]) => {
      const field = schema.find(id);
      return field && keep(field, value);
    }),
  );

export const valuesToText = (values: Values): string => JSON.stringify(Object.fromEntries(values));

/** The schema can have changed since, and the text be anything. What no longer fits its field is dropped. */
export function valuesFromText(text: string, schema: Schema): Values {
  const values = new Map<number, Value>();
  for (const [id, value] of entriesIn(text)) {
    const field = schema.find(id);
    if (field && fits(value, schema, field)) values.set(field.id, value);
  }
  return values;
}

function entriesIn(text: string): [string, unknown][] {
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === 'object' && json ? Object.entries(json) : [];
  } catch {
    return [];
  }
}

const looksLikeValue = (json: unknown): json is Value => typeof json === 'object' && (!json || 'type' in json);

/** Text fits any field, since it can be what someone had typed so far. */
function fits(json: unknown, schema: Schema, field: Field): json is Value {
  if (!looksLikeValue(json)) return false;
  try {
    return json?.type === 'character' ? typeof json.value === 'string' : fittedTo(json, schema, field) !== undefined;
  } catch {
    return false;
  }
}
