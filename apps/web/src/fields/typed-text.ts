import { convertForField, formatValue } from '@redress/language';
import { character, collecting, type Field, type Schema, type Value } from '@redress/model';
import { locale } from '../server/locale.js';

/** The value in the field's type. Undefined if it has none. */
export const fittedTo = (value: Value, schema: Schema, field: Field): Value | undefined =>
  collecting([], () => convertForField(value, schema, field, locale()));

/** What a user's text means in a field. Text that means nothing there is kept as it is. */
export function readTyped(text: string, schema: Schema, field: Field): Value {
  if (text.trim() === '') return null;
  return fittedTo(character(text), schema, field) ?? character(text);
}

/** A real keeps all its digits here, so that editing it loses none. */
export const typedText = (value: Value | undefined): string => formatValue(value ?? null, undefined, locale());
