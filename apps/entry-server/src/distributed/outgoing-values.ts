import { compileExpression, formatValue, labelled, parseExpression } from '@redress/language';
import {
  character,
  coreFields,
  isDistributedField,
  isPassword,
  type Delivery,
  type Expression,
  type FieldMap,
  type Schema,
  type StoredEntry,
  type Value,
} from '@redress/model';
import { filesOfEntry } from '@redress/store';
import type { EntryCall } from '../entries/entry-call.js';

function evaluator(call: EntryCall, schema: Schema, entry: StoredEntry) {
  const environment = call.begin(schema, 'get', entry);
  return (expression: Expression): Value => {
    if (expression.kind !== 'field') return compileExpression(expression, { schema, use: 'assignment' })(environment);
    // A field by itself keeps its type, so a diary goes as its items and a file as a file.
    const field = schema.field(expression.fieldId);
    return labelled(schema, field, entry.values.get(field.id) ?? null);
  };
}

/** An entry's values, by the receiver's ids or names. Passwords and fields 300 to 317 stay at home. */
export async function outgoingValues(call: EntryCall, schema: Schema, entry: StoredEntry, map: FieldMap) {
  const values = new Map<string, Value>();
  if (map.kind === 'custom') {
    const valueOf = evaluator(call, schema, entry);
    for (const { target, value } of map.rules) values.set(String(target), valueOf(value));
  } else {
    for (const field of schema.storedFields) {
      if (isPassword(field) || isDistributedField(field.id) || field.id === coreFields.entryId) continue;
      const value = entry.values.get(field.id) ?? null;
      if (map.kind === 'sameIds') values.set(String(field.id), value);
      else values.set(field.name, labelled(schema, field, value));
    }
  }

  const attached = [...values].flatMap(([key, value]) => (value?.type === 'attachment' ? { key, value } : []));
  const files = attached.length > 0 ? await filesOfEntry(call.work, { schemaId: schema.id, entryId: entry.id }) : [];
  for (const { key, value } of attached) {
    const origin = files.find(({ contentId }) => contentId === value.contentId)?.origin;
    values.set(key, { ...value, contentId: origin ?? value.contentId });
  }
  return values;
}

const firstMatchValue = 1000;

/** Only the receiver can read the qualification. The entry's values go beside it, so that none can change its shape. */
export function outgoingMatch(
  call: EntryCall,
  schema: Schema,
  entry: StoredEntry,
  qualification: string | undefined,
): Pick<Delivery, 'match' | 'matchValues'> {
  const matchValues = new Map<string, Value>();
  const match = qualification?.replace(/"[^"]*"|'[^']*'|(?:\$[^$]*\$)+/g, (token) => {
    if (!token.startsWith('$') || token.toUpperCase() === '$NULL$') return token;
    const value = evaluator(call, schema, entry)(parseExpression(token, { schema, use: 'assignment' }));
    const key = String(firstMatchValue + matchValues.size);
    if (value?.type === 'selection' && value.label !== undefined) matchValues.set(key, character(value.label));
    else if (value === null || 'value' in value) matchValues.set(key, value);
    else matchValues.set(key, character(formatValue(value, undefined, call.caller.locale)));
    return `$${key}$`;
  });
  return { match, matchValues };
}
