import { compileExpression, convertForField, type Environment } from '@redress/language';
import { coreFields, type Field, type Keyword, type Schema, type Value } from '@redress/model';

/** What a keyword means as the value of a field. */
export function keywordForField(keyword: Keyword, field: Field, schema: Schema, environment: Environment): Value {
  if (keyword === 'DEFAULT') return defaultForField(field, schema, environment);
  const value = compileExpression({ kind: 'keyword', keyword }, { schema, use: 'assignment' })(environment);
  return convertForField(value, schema, field, environment.locale);
}

export function defaultForField(field: Field, schema: Schema, environment: Environment): Value {
  // The default of the entry id is the prefix of ids, not a value.
  if (!field.default || field.id === coreFields.entryId) return null;
  return field.default.kind === 'keyword'
    ? keywordForField(field.default.keyword, field, schema, environment)
    : convertForField(field.default.value, schema, field, environment.locale);
}
