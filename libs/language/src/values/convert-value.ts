import { character, quote, refusal, type Value, type ValueType } from '@redress/model';
import type { Clock } from '../scope.js';
import { tryConvert } from './convert.js';
import { notOfType } from './field-values.js';
import { formatValue, isoText } from './format.js';
import { isScalar, scalarTypeOf } from './types.js';

/** Converts as the arguments of functions are: a fraction is dropped, and blank text is null unless text is wanted. */
export function convertValue(value: Value, type: ValueType, clock: Clock): Value {
  if (value === null || value.type === type) return value;
  const given = isScalar(value) ? value : character(formatValue(value, undefined, clock.locale));
  const to = scalarTypeOf(type);
  const converted = tryConvert(given, to, clock, { truncate: true });
  if (converted !== undefined) return converted;
  throw refusal('wrongType', `The value ${quote(isoText(given))} ${notOfType(to, clock.locale)}.`);
}
