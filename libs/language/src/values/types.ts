import type { ScalarValue, Value, ValueType } from '@redress/model';

export type ScalarType = ScalarValue['type'];
export type TemporalType = 'time' | 'date' | 'timeOfDay';

export const isScalar = (value: Value): value is ScalarValue => value !== null && 'value' in value;

export const isNumber = (type: ValueType | undefined): type is 'integer' | 'real' | 'decimal' =>
  type === 'integer' || type === 'real' || type === 'decimal';

export const isTemporal = (type: ValueType | undefined): type is TemporalType =>
  type === 'time' || type === 'date' || type === 'timeOfDay';

/** The other types are text wherever they are used as one value: an attachment is its name. */
export const scalarTypeOf = (type: ValueType): ScalarType =>
  type === 'diary' || type === 'statusHistory' || type === 'currency' || type === 'attachment' ? 'character' : type;

/** How messages speak of each type. */
export const typeNames: Record<ValueType, string> = {
  integer: 'an integer',
  real: 'a real number',
  decimal: 'a decimal number',
  character: 'text',
  selection: 'a selection',
  time: 'a time',
  date: 'a date',
  timeOfDay: 'a time of day',
  diary: 'a diary',
  statusHistory: 'a status history',
  currency: 'a currency value',
  attachment: 'an attachment',
};
